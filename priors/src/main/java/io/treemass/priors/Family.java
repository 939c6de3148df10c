package io.treemass.priors;

import io.treemass.tables.BadInputException;
import io.treemass.tables.Words;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.LogNormalDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.apache.commons.statistics.distribution.UniformContinuousDistribution;
import org.apache.commons.statistics.distribution.WeibullDistribution;

/** The univariate families, with their arguments under R's names. */
enum Family {
  NORMAL(List.of("mean", "sd"), List.of()),
  LOGNORMAL(List.of("meanlog", "sdlog"), List.of()),
  UNIFORM(List.of("lower", "upper"), List.of()),
  GAMMA(List.of("shape"), List.of("rate", "scale")),
  BETA(List.of("shape1", "shape2"), List.of()),
  STUDENT_T(List.of("df"), List.of("location", "scale")),
  WEIBULL(List.of("shape", "scale"), List.of("shift"));

  private static final Set<String> POSITIVE =
      Set.of("sd", "sdlog", "shape", "rate", "scale", "shape1", "shape2", "df");

  private final String required;
  private final String optional;

  /** A library distribution, stretched and then moved. */
  record Shape(ContinuousDistribution standard, double location, double scale) {
    Shape(ContinuousDistribution distribution) {
      this(distribution, 0, 1);
    }

    double standardise(double value) {
      return (value - location) / scale;
    }

    double restore(double standardised) {
      return location + scale * standardised;
    }
  }

  Family(List<String> required, List<String> optional) {
    this.required = String.join(" ", required);
    this.optional = String.join(" ", optional);
  }

  List<String> required() {
    return List.of(required.split(" ", -1));
  }

  List<String> arguments() {
    return List.of((required + " " + optional).strip().split(" ", -1));
  }

  Shape shape(Map<String, Double> arguments) {
    arguments.forEach(
        (name, value) -> {
          if (!Double.isFinite(value) || (POSITIVE.contains(name) && !(value > 0))) {
            throw new BadInputException(
                name
                    + " must be a "
                    + (POSITIVE.contains(name) ? "positive" : "finite")
                    + " number, not "
                    + Words.number(value)
                    + ". For a parameter that is known exactly, use the distribution \"fixed\".");
          }
        });
    double[] first =
        required().stream()
            .mapToDouble(name -> Objects.requireNonNull(arguments.get(name)))
            .toArray();
    return switch (this) {
      case NORMAL -> new Shape(NormalDistribution.of(first[0], first[1]));
      case LOGNORMAL -> new Shape(LogNormalDistribution.of(first[0], first[1]));
      case UNIFORM -> uniform(first[0], first[1]);
      case GAMMA -> gamma(first[0], arguments);
      case BETA -> new Shape(BetaDistribution.of(first[0], first[1]));
      case STUDENT_T ->
          new Shape(
              TDistribution.of(first[0]),
              arguments.getOrDefault("location", 0.0),
              arguments.getOrDefault("scale", 1.0));
      case WEIBULL ->
          new Shape(
              WeibullDistribution.of(first[0], first[1]), arguments.getOrDefault("shift", 0.0), 1);
    };
  }

  private static Shape uniform(double lower, double upper) {
    if (!(lower < upper && Double.isFinite(upper - lower))) {
      throw new BadInputException("lower must be less than upper. Correct the bounds.");
    }
    return new Shape(UniformContinuousDistribution.of(lower, upper));
  }

  private static Shape gamma(double shape, Map<String, Double> arguments) {
    if (arguments.containsKey("rate") == arguments.containsKey("scale")) {
      throw new BadInputException(
          "a gamma prior needs either \"rate\" or \"scale\". Give one of them.");
    }
    return new Shape(
        GammaDistribution.of(
            shape, arguments.getOrDefault("scale", 1 / arguments.getOrDefault("rate", 1.0))));
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
