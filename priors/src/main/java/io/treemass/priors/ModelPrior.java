package io.treemass.priors;

import io.treemass.model.BiomassModel;
import io.treemass.model.Covariance;
import io.treemass.model.ModelSpec;
import io.treemass.model.RandomEffects;
import io.treemass.model.Statistics;
import io.treemass.model.formula.Formula;
import io.treemass.tables.BadInputException;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.StatUtils;

/** Turns any biomass model into the prior of a new calibration. */
public final class ModelPrior {
  /** The parameter that a site effect adds: a factor on the whole equation. */
  private static final String SITE = "site";

  /** A residual sd that came without an error, as a recovered one does, is no surer than this. */
  private static final double LEAST_SIGMA_SPREAD = 0.2;

  private ModelPrior() {}

  /**
   * Approximates the model's uncertainty by a joint normal, on the log scale for factors and for
   * skewed parameters, where their curved ridges are straight.
   *
   * @param widening multiplies every sd; 1 for more trees of the same kind
   * @param siteSd the sd of the log of a new factor on the whole equation; 0 for none
   */
  public static Recipe of(BiomassModel model, double widening, double siteSd) {
    if (!(widening >= 1) || !(siteSd >= 0)) {
      throw new BadInputException("\"widen\" must be at least 1, and \"site_sd\" at least 0.");
    }
    List<String> names =
        model.covariance().names().stream()
            .filter(name -> model.covariance().sd(name) > 0)
            .toList();
    Priors priors =
        names.isEmpty() ? Priors.none() : Priors.none().with(joint(model, names, widening));
    for (Map.Entry<String, Double> rest :
        model.means().entrySet().stream()
            .filter(entry -> !names.contains(entry.getKey()))
            .toList()) {
      double spread =
          widening * Math.max(LEAST_SIGMA_SPREAD, Math.sqrt(0.5 / model.degreesOfFreedom()));
      boolean estimatedSd =
          rest.getKey().equals(ModelSpec.SIGMA) && model.draws().isEmpty() && rest.getValue() > 0;
      priors =
          estimatedSd
              ? priors.with(
                  ModelSpec.SIGMA,
                  Prior.lognormal(Math.log(rest.getValue() * model.sdFactor()), spread))
              : priors.withFixed(rest.getKey(), rest.getValue());
    }
    List<String> notes =
        new ArrayList<>(
            List.of(
                "the prior is a model made by "
                    + model.provenance().method()
                    + " from "
                    + Words.count(model.provenance().trees(), "tree")
                    + (widening > 1 ? ", widened " + Words.number(widening) + " times" : "")));
    ModelSpec spec = asMedian(model);
    if (siteSd > 0) {
      String site = model.means().containsKey(SITE) ? SITE + model.means().size() : SITE;
      spec = spec.withEquation(Formula.compose("_1 * _2", Formula.name(site), spec.equation()));
      priors = priors.with(site, Prior.lognormal(0, siteSd));
      notes.add(
          "the factor '"
              + site
              + "' lets this site differ from the equation by about "
              + Words.percent(siteSd));
    } else if (model.randomEffects().isEmpty()) {
      notes.add(
          "the new trees are taken to be like the old; for another site or species add --site-sd"
              + " 0.2, or --widen");
    }
    return new Recipe(spec, priors.withOrigin(PriorOrigin.of(model)), notes);
  }

  /** Calibration takes the equation as the median, so a correction that it holds comes out. */
  private static ModelSpec asMedian(BiomassModel model) {
    ModelSpec spec = model.spec();
    if (model.correction().isEmpty() || !model.residualSd().names().isEmpty()) {
      return spec;
    }
    double sd =
        model.residualSd().evaluate(TreeTable.of("any tree", 1))[0] * spec.scale().logOfBase();
    return spec.withEquation(
        Formula.compose(
                "_1 + _2",
                Formula.of(spec.shift()),
                spec.equation()
                    .less(spec.shift())
                    .times(model.correction().get() / Math.exp(sd * sd / 2)))
            .simplify());
  }

  private static JointNormal joint(BiomassModel model, List<String> names, double widening) {
    List<String> logged = names.stream().filter(name -> suitsLogScale(model, name)).toList();
    double[] means;
    RealMatrix matrix;
    if (model.draws().isPresent()) {
      List<double[]> columns =
          names.stream()
              .map(
                  name ->
                      DoubleStream.of(model.draws().get().pooled(name))
                          .map(value -> logged.contains(name) ? Math.log(value) : value)
                          .toArray())
              .toList();
      means = columns.stream().mapToDouble(Statistics::mean).toArray();
      matrix = Covariance.ofSample(names, columns).matrix();
    } else {
      means =
          names.stream()
              .mapToDouble(
                  name -> logged.contains(name) ? Math.log(model.mean(name)) : model.mean(name))
              .toArray();
      RealMatrix slopes =
          MatrixUtils.createRealDiagonalMatrix(
              names.stream()
                  .mapToDouble(name -> logged.contains(name) ? 1 / model.mean(name) : 1)
                  .toArray());
      // The new trees are a new group, so they also differ as groups do.
      RealMatrix total =
          model
              .covariance()
              .select(names)
              .matrix()
              .add(
                  model
                      .randomEffects()
                      .map(RandomEffects::covariance)
                      .orElse(Covariance.none())
                      .select(names)
                      .matrix());
      matrix = slopes.multiply(total).multiply(slopes);
    }
    JointNormal joint =
        JointNormal.of(
            means, Covariance.of(names, matrix.scalarMultiply(widening * widening)), logged);
    joint =
        names.contains(ModelSpec.PLOT_CORRELATION)
            ? joint.between(ModelSpec.PLOT_CORRELATION, 0, 1)
            : joint;
    return model.spec().hasStudentResiduals() && names.contains(ModelSpec.NU)
        ? joint.between(ModelSpec.NU, 2, Double.POSITIVE_INFINITY)
        : joint;
  }

  private static boolean suitsLogScale(BiomassModel model, String name) {
    Optional<double[]> draws = model.draws().map(all -> all.pooled(name));
    if (!(draws.map(StatUtils::min).orElse(model.mean(name)) > 0)
        || name.equals(ModelSpec.PLOT_CORRELATION)) {
      return false;
    }
    boolean factor =
        Stream.of(model.spec().expandedEquation(), model.spec().expandedSd())
            .anyMatch(
                formula ->
                    formula.names().contains(name)
                        && formula.fix(Map.of(name, 0.0)).simplify().equals(Formula.of(0)));
    return factor
        || draws
            .filter(
                values ->
                    Statistics.mean(values) - Statistics.median(values)
                        > 0.05 * Statistics.sd(values))
            .isPresent();
  }
}
