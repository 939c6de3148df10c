package io.treemass.regression;

import io.treemass.model.BiomassModel;
import io.treemass.model.Execution;
import io.treemass.model.ModelSpec;
import io.treemass.model.Scale;
import io.treemass.model.Statistics;
import io.treemass.priors.Basis;
import io.treemass.priors.Prior;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Groups;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** How far the trees of a plot err together, among the plots of one study. */
final class PlotCorrelations {
  private static final int LEAST_PLOTS = 4;
  private static final int LEAST_TREES = 20;
  private static final int LEAST_SAMPLES = 5;

  private PlotCorrelations() {}

  /**
   * Fits log agb with a random intercept by plot to each study's trees of a species, by REML. Each
   * gives φ = τ² / (τ² + σ²), from the variances between and within plots. The result is the beta
   * distribution with the mean and the variance of those.
   */
  static Map<Basis, Prior> withinStudies(TreeTable records, Execution execution) {
    Map<Basis, Prior> betas = new TreeMap<>();
    for (Basis basis : List.of(Basis.DIAMETER, Basis.HEIGHT)) {
      List<TreeTable> samples =
          samples(
              records
                  .complete(basis.predictors())
                  .complete(List.of(Variable.AGB.key(), Variable.PLOT.key())));
      double[] shares =
          execution.map(samples.size(), i -> share(samples.get(i), basis)).stream()
              .flatMapToDouble(OptionalDouble::stream)
              .toArray();
      double mean = Statistics.mean(shares);
      double size = mean * (1 - mean) / Statistics.variance(shares) - 1;
      if (shares.length >= LEAST_SAMPLES && size > 0) {
        betas.put(
            basis,
            Prior.beta(SiteErrorFit.rounded(mean * size), SiteErrorFit.rounded((1 - mean) * size)));
      }
    }
    return betas;
  }

  private static List<TreeTable> samples(TreeTable trees) {
    List<String> studies = trees.text(Variable.STUDY.key());
    List<String> species = trees.text(Variable.SPECIES.key());
    return IntStream.range(0, trees.size())
        .boxed()
        .collect(
            Collectors.groupingBy(
                i -> List.of(studies.get(i), species.get(i)),
                LinkedHashMap::new,
                Collectors.toList()))
        .values()
        .stream()
        .map(members -> trees.select(members.stream().mapToInt(Integer::intValue).toArray()))
        .filter(
            sample -> {
              int plots = Groups.by(sample, Variable.PLOT.key()).count();
              return plots >= LEAST_PLOTS && sample.size() >= Math.max(LEAST_TREES, 3 * plots);
            })
        .toList();
  }

  private static OptionalDouble share(TreeTable sample, Basis basis) {
    String equation =
        "exp(a + b * log(d / 20)" + (basis == Basis.HEIGHT ? " + c * log(h / 20))" : ")");
    Candidate candidate =
        Candidate.of(ModelSpec.of(Variable.AGB.key(), equation).withScale(Scale.LOG))
            .withRandom(Variable.PLOT.key(), List.of("a"));
    try {
      BiomassModel model = Fit.run(candidate, sample, Estimation.REML).model();
      double between = model.randomEffects().orElseThrow().covariance().get("a", "a");
      return OptionalDouble.of(between / (between + Math.pow(model.mean(ModelSpec.SIGMA), 2)));
    } catch (BadInputException cannotBeFitted) {
      return OptionalDouble.empty();
    }
  }
}
