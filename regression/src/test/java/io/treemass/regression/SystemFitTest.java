package io.treemass.regression;

import static io.treemass.regression.Reference.EUCALYPTS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.Covariance;
import io.treemass.model.Execution;
import io.treemass.model.ModelFile;
import io.treemass.model.ModelSpec;
import io.treemass.model.ModelSystem;
import io.treemass.model.Statistics;
import io.treemass.model.formula.Formula;
import io.treemass.model.json.Setting;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Unit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.junit.jupiter.api.Test;

class SystemFitTest {
  private static Candidate component(String response, String equation, String sd) {
    return Candidate.of(
        ModelSpec.of(response, equation)
            .withSd(sd)
            .withDefinition("x", Formula.parse("d^2 * h"))
            .withUnit("d", Unit.M)
            .withUnit("age", Unit.MONTHS));
  }

  @Test
  void agreesWithSystemfit() {
    TreeTable trees = EUCALYPTS.with("wood", Formula.parse("stem + roots").evaluate(EUCALYPTS));
    SystemFit fit =
        SystemFit.run(
            List.of(
                component("stem", "a + (b + c*age) * x", "sigma * x^0.87"),
                component("roots", "a + b * x", "sigma * x^0.46")),
            Map.of("wood", List.of("stem", "roots")),
            Set.of(),
            trees);
    ModelSystem system = ModelFile.readSystem(Setting.of(ModelFile.json(fit.system()), "saved"));
    Covariance joint = system.covariance().orElseThrow();
    assertEquals(List.of("stem.a", "stem.b", "c", "roots.a", "roots.b"), joint.names());
    Additivity sum = fit.additivity().get(0);
    Reference.assertAgrees(
        "system",
        1e-6,
        Stream.of(
                joint.names().stream()
                    .mapToDouble(
                        name ->
                            system.components().get(name.startsWith("roots") ? 1 : 0).mean(name)),
                joint.names().stream().mapToDouble(joint::sd),
                DoubleStream.of(
                    joint.get("stem.b", "roots.b"),
                    system.residualCorrelation().get("stem", "roots"),
                    sum.meanPercent(),
                    sum.p()))
            .flatMapToDouble(part -> part)
            .toArray());
  }

  /**
   * Saint-André's Table 2, from automatic starting values. The 13 parameters of one sample are not
   * independent, so 60 samples give the coverage an sd of about 1.2 %.
   */
  @Test
  void intervalsHoldTheParametersOfSimulatedSamples() {
    List<Candidate> forms =
        List.of(
            component("stem", "s0 + (s1 + s2*age) * x", "10.6 * x^0.87"),
            component("branches", "(b0 + b1 * exp(b2*age)) * x", "2.4 * x^0.57"),
            component("foliage", "f0 + (f1 + f2*age + f3 * exp(f4*age)) * x", "0.5 * x^0.21"),
            component("roots", "r0 * x^r1", "3.4 * x^0.46"));
    Map<String, Double> truth =
        new HashMap<>(
            Map.of(
                "s0", 0.22, "s1", 132.4, "s2", 0.27, "b0", 7.78, "b1", 1224.1, "b2", -0.18, "r0",
                38.1, "r1", 0.62));
    truth.putAll(Map.of("f0", 0.6, "f1", 5.26, "f2", -0.024, "f3", 565.1, "f4", -0.15));
    Execution execution = Execution.withSeed(1);
    double coverage =
        execution
            .map(
                60,
                sample -> {
                  ContinuousSampler normal =
                      ZigguratSampler.NormalizedGaussian.of(execution.random("sample", sample));
                  TreeTable trees = EUCALYPTS;
                  for (Candidate form : forms) {
                    TreeTable noisy = trees.with("z", normal.samples(trees.size()).toArray());
                    trees =
                        trees.with(
                            form.spec().response(),
                            Formula.compose(
                                    "max(0, _1 + z * _2)",
                                    form.spec().expandedEquation(),
                                    form.spec().expandedSd())
                                .evaluate(noisy, truth));
                  }
                  ModelSystem system =
                      SystemFit.run(
                              forms.stream()
                                  .map(form -> Candidate.of(form.spec().withSd("sigma * x^k")))
                                  .toList(),
                              Map.of(),
                              Set.of(),
                              trees)
                          .system();
                  return system.components().stream()
                      .flatMap(
                          model ->
                              model.covariance().names().stream()
                                  .map(
                                      name ->
                                          Math.abs(model.mean(name) - truth.get(name))
                                              < Statistics.studentQuantile(
                                                      0.975, model.degreesOfFreedom())
                                                  * model.covariance().sd(name)))
                      .mapToDouble(held -> held ? 100 : 0)
                      .average()
                      .orElseThrow();
                })
            .stream()
            .mapToDouble(Double::doubleValue)
            .average()
            .orElseThrow();
    assertTrue(coverage >= 90 && coverage <= 98, "coverage " + coverage);
  }
}
