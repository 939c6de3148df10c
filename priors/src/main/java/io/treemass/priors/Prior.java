package io.treemass.priors;

import io.treemass.tables.BadInputException;
import io.treemass.tables.Words;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.statistics.distribution.ContinuousDistribution;

/** The prior of one parameter, optionally truncated. Arguments mean what they mean in R. */
public final class Prior {
  private final Family family;
  private final Map<String, Double> arguments;
  private final Family.Shape shape;
  private final double lower;
  private final double upper;
  private final double below;
  private final double above;
  private final double mass;
  private final double logNormaliser;

  Prior(Family family, Map<String, Double> arguments, double from, double to) {
    this.family = family;
    this.arguments = arguments;
    shape = family.shape(arguments);
    ContinuousDistribution standard = shape.standard();
    lower = Math.max(from, shape.restore(standard.getSupportLowerBound()));
    upper = Math.min(to, shape.restore(standard.getSupportUpperBound()));
    mass =
        lower < upper
            ? standard.probability(shape.standardise(lower), shape.standardise(upper))
            : 0;
    if (!(mass > 0)) {
      throw new BadInputException(
          "the prior has no probability between its bounds "
              + Words.number(from)
              + " and "
              + Words.number(to)
              + ". Correct the bounds.");
    }
    below = standard.cumulativeProbability(shape.standardise(lower));
    above = standard.survivalProbability(shape.standardise(upper));
    logNormaliser = Math.log(mass) + Math.log(shape.scale());
  }

  private static Prior of(Family family, double... values) {
    Map<String, Double> arguments = new LinkedHashMap<>();
    IntStream.range(0, values.length)
        .forEach(i -> arguments.put(family.arguments().get(i), values[i]));
    return new Prior(family, arguments, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /** Returns a normal prior. */
  public static Prior normal(double mean, double sd) {
    return of(Family.NORMAL, mean, sd);
  }

  /** Returns a lognormal prior from the mean and sd of the logarithm. */
  public static Prior lognormal(double meanlog, double sdlog) {
    return of(Family.LOGNORMAL, meanlog, sdlog);
  }

  /** Returns a uniform prior. */
  public static Prior uniform(double lower, double upper) {
    return of(Family.UNIFORM, lower, upper);
  }

  /** Returns a gamma prior, whose mean is shape / rate. */
  public static Prior gamma(double shape, double rate) {
    return of(Family.GAMMA, shape, rate);
  }

  /** Returns a beta prior. */
  public static Prior beta(double shape1, double shape2) {
    return of(Family.BETA, shape1, shape2);
  }

  /** Returns the prior of location + scale * T, where T is Student-t. */
  public static Prior studentT(double df, double location, double scale) {
    return of(Family.STUDENT_T, df, location, scale);
  }

  /** Returns the prior of shift + W, where W is Weibull. */
  public static Prior weibull(double shape, double scale, double shift) {
    return of(Family.WEIBULL, shape, scale, shift);
  }

  /** Returns this prior truncated to an interval. Either end may be infinite. */
  public Prior between(double from, double to) {
    return new Prior(family, arguments, Math.max(lower, from), Math.min(upper, to));
  }

  /** Returns the lower end of the support. */
  public double lower() {
    return lower;
  }

  /** Returns the upper end of the support. */
  public double upper() {
    return upper;
  }

  /** Returns the normalised log density, minus infinity outside the support. */
  public double logDensity(double value) {
    return value >= lower && value <= upper
        ? shape.standard().logDensity(shape.standardise(value)) - logNormaliser
        : Double.NEGATIVE_INFINITY;
  }

  /** Returns the probability of a value no larger than this one. */
  public double cumulative(double value) {
    return value <= lower
        ? 0
        : Math.min(
            1,
            shape
                    .standard()
                    .probability(
                        shape.standardise(lower), shape.standardise(Math.min(value, upper)))
                / mass);
  }

  /** Returns the quantile. It is found from the nearer tail, so a far truncation stays precise. */
  public double quantile(double probability) {
    double fromBelow = below + probability * mass;
    double standardised =
        fromBelow <= 0.5
            ? shape.standard().inverseCumulativeProbability(fromBelow)
            : shape.standard().inverseSurvivalProbability(above + (1 - probability) * mass);
    return Math.max(lower, Math.min(upper, shape.restore(standardised)));
  }

  /** Draws one value. */
  public double sample(UniformRandomProvider random) {
    return quantile(Math.max(Double.MIN_NORMAL, random.nextDouble()));
  }

  /** Returns the arguments, and the bounds where they cut the distribution short. */
  Map<String, Double> settings() {
    Map<String, Double> settings = new LinkedHashMap<>(arguments);
    if (lower > shape.restore(shape.standard().getSupportLowerBound())) {
      settings.put("lower", lower);
    }
    if (upper < shape.restore(shape.standard().getSupportUpperBound())) {
      settings.put("upper", upper);
    }
    return settings;
  }

  Family family() {
    return family;
  }

  /** Describes the prior: "normal(mean 400, sd 50, lower 0)". */
  @Override
  public String toString() {
    return settings().entrySet().stream()
        .map(entry -> entry.getKey() + " " + Words.number(entry.getValue()))
        .collect(Collectors.joining(", ", family + "(", ")"));
  }
}
