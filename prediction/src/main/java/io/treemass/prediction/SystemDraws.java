package io.treemass.prediction;

import io.treemass.model.BiomassModel;
import io.treemass.model.Covariance;
import io.treemass.model.Execution;
import io.treemass.model.ModelSpec;
import io.treemass.model.ModelSystem;
import io.treemass.model.Statistics;
import io.treemass.tables.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.statistics.distribution.NormalDistribution;

/** A system of models made ready for simulation. */
final class SystemDraws {
  final ModelSystem system;
  final List<ComponentDraws> components;

  /** Turns independent residuals into those of one tree's components. */
  final double[][] residualRoot;

  /**
   * Evenly spaced quantiles of each component's residual, in random order. Every tree's own
   * interval uses them, so equal trees get equal bounds and the Monte Carlo error is small.
   */
  final double[][] stratifiedResiduals;

  SystemDraws(ModelSystem system, int count, Execution execution) {
    this.system = system;
    Map<String, double[]> joint =
        system
            .covariance()
            .map(
                covariance ->
                    NormalDraws.matching(
                        covariance, count, execution.random("system " + covariance.json(), 0)))
            .orElse(Map.of());
    components =
        system.components().stream()
            .map(model -> new ComponentDraws(model, joint, count, execution))
            .toList();
    Covariance correlation = system.residualCorrelation();
    residualRoot =
        (correlation.isDefinite() ? correlation.cholesky() : correlation.root()).getData();
    stratifiedResiduals = new double[components.size()][count];
    NormalDraws.mix(
        residualRoot,
        IntStream.range(0, components.size())
            .mapToObj(i -> NormalDraws.stratified(count, execution.random("residual order", i)))
            .toArray(double[][]::new),
        stratifiedResiduals);
    for (int i = 0; i < components.size(); i++) {
      if (system.components().get(i).spec().hasStudentResiduals()) {
        toStudent(stratifiedResiduals[i], components.get(i).parameter(ModelSpec.NU));
      }
    }
  }

  private static void toStudent(double[] normals, double[] nu) {
    if (!(StatUtils.min(nu) > 2)) {
      throw new BadInputException(
          "the model's " + ModelSpec.NU + " must be above 2. Make the model again.");
    }
    Arrays.setAll(
        normals,
        k ->
            Statistics.studentQuantile(
                    NormalDistribution.of(0, 1).cumulativeProbability(normals[k]), nu[k])
                * Math.sqrt((nu[k] - 2) / nu[k]));
  }

  /** Returns the positions of the components that make up a quantity. */
  int[] parts(String quantity) {
    return system.totals().getOrDefault(quantity, List.of(quantity)).stream()
        .mapToInt(system.responses()::indexOf)
        .toArray();
  }

  /** Returns the models of the components that make up a quantity. */
  List<BiomassModel> models(String quantity) {
    return IntStream.of(parts(quantity)).mapToObj(system.components()::get).toList();
  }
}
