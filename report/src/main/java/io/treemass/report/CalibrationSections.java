package io.treemass.report;

import io.treemass.mcmc.Calibration;
import io.treemass.mcmc.CalibrationResult;
import io.treemass.mcmc.ChainStatistics;
import io.treemass.mcmc.Chains;
import io.treemass.mcmc.ParameterSummary;
import io.treemass.mcmc.PriorChecks;
import io.treemass.model.BiomassModel;
import io.treemass.model.Execution;
import io.treemass.model.Origin;
import io.treemass.prediction.PredictionSettings;
import io.treemass.prediction.Predictor;
import io.treemass.priors.PriorSource;
import io.treemass.priors.WorldModel;
import io.treemass.report.internal.draw.Numbers;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The parts of a report that describe a calibration. */
public final class CalibrationSections {
  private static final int MOST_PARAMETERS = 60;

  private final CalibrationResult result;
  private final Predictor predictor;
  private final Map<String, TreeTable> typical;
  private final Function<String, PriorSource> origins;
  private final BiomassModel first;

  /** The felled trees are predicted only if a report is wanted, and then once. */
  private final Map<String, FitFigures> fits = new HashMap<>();

  private CalibrationSections(
      CalibrationResult result,
      Predictor predictor,
      Map<String, TreeTable> typical,
      Function<String, PriorSource> origins) {
    this.result = result;
    this.predictor = predictor;
    this.typical = typical;
    this.origins = origins;
    first = result.system().components().get(0);
  }

  private FitFigures fit(String quantity) {
    return fits.computeIfAbsent(
        quantity,
        unused ->
            new FitFigures(
                predictor, quantity, Objects.requireNonNull(result.felled().get(quantity))));
  }

  /** Prepares the sections, with a predictor of the calibrated model. */
  public static CalibrationSections of(
      Calibration calibration, PriorChecks checks, Predictor predictor) {
    CalibrationResult result =
        CalibrationResult.of(calibration, checks, Execution.withSeed(Execution.DEFAULT_SEED));
    return of(result, predictor, result.felled(), name -> PriorSource.UNKNOWN);
  }

  /**
   * Prepares the sections of any calibration.
   *
   * @param typical by quantity, trees of the sizes to draw the model for
   * @param origins says where a parameter's prior is from
   */
  public static CalibrationSections of(
      CalibrationResult result,
      Predictor predictor,
      Map<String, TreeTable> typical,
      Function<String, PriorSource> origins) {
    return new CalibrationSections(result, predictor, typical, origins);
  }

  /** Returns what the trees did to each parameter, as the report shows it. */
  public Table findings() {
    Table table =
        Table.of(
            "parameter",
            "learnt_percent",
            "prior_sensitivity",
            "likelihood_sensitivity",
            "shift",
            "reading");
    result
        .findings()
        .forEach(
            each ->
                table.row(
                    each.parameter(),
                    100 * each.learnt(),
                    each.priorSensitivity(),
                    each.likelihoodSensitivity(),
                    each.shift(),
                    each.reading()));
    return table;
  }

  /**
   * Returns each felled tree's leave-one-out result. It is also {@code loo.csv}.
   *
   * @deprecated Use {@code Result.table("loo.csv")} of the job, which has the file's current
   *     columns.
   */
  @Deprecated(since = "0.2.0")
  public Table leaveOneOut() {
    Table table = Table.of("sheet row", "elpd_loo", "pareto_k");
    result
        .leaveOneOut()
        .forEach(
            (quantity, all) -> {
              TreeTable trees = Objects.requireNonNull(result.felled().get(quantity));
              IntStream.range(0, all.size())
                  .forEach(i -> table.row(trees.row(i), all.get(i).elpd(), all.get(i).paretoK()));
            });
    return table;
  }

  /** Returns each parameter's posterior and diagnostics, beside its prior. */
  public Table summary() {
    Table table = parameters(result.chains(), "prior", this::prior);
    fixed().forEach((name, value) -> table.row(name, value, 0, "", "", "", "", "", "fixed"));
    return table;
  }

  private String prior(String name) {
    return Optional.ofNullable(result.priors().get(name))
        .map(
            prior ->
                first.hierarchy().isPresent() ? MethodsSection.inShort(prior) : prior.toString())
        .orElse("");
  }

  private Map<String, Double> fixed() {
    Map<String, Double> fixed =
        new LinkedHashMap<>(first.hierarchy().isPresent() ? Map.of() : first.means());
    fixed.keySet().removeAll(result.chains().draws().names());
    return fixed;
  }

  private boolean isPriorOnly() {
    return result.findings().isEmpty() || first.origin().route() == Origin.Route.PRIORS;
  }

  private FactorSection factors() {
    return new FactorSection(result.factors(), origins, isPriorOnly());
  }

  /** States the density and the expansion, if the user's own knowledge of them has counted. */
  public Optional<String> factorsInWords() {
    return factors().inWords();
  }

  private ChainFigures chainFigures() {
    return ChainFigures.of(result.chains(), result.priors(), result.system());
  }

  private String named(String figure, String quantity) {
    return result.felled().size() > 1 ? figure + "-" + quantity : figure;
  }

  /** Whether all its trees follow one curve, which a band can show. */
  private boolean hasOneCurve() {
    return WorldModel.of(first).map(world -> world.calibratedTaxa().size() <= 1).orElse(true);
  }

  /** Returns each parameter's posterior and diagnostics. */
  public static Table parameters(Calibration calibration) {
    Table table = parameters(calibration.chains(), "prior", calibration.priors()::describe);
    calibration
        .priors()
        .fixed()
        .forEach((name, value) -> table.row(name, value, 0, "", "", "", "", "", "fixed"));
    return table;
  }

  static Table parameters(Chains chains, String priorHeader, Function<String, Object> prior) {
    Table table =
        Table.of(
            "parameter",
            "mean",
            "sd",
            "2.5 %",
            "97.5 %",
            "R-hat",
            "bulk ESS",
            "tail ESS",
            priorHeader);
    for (ParameterSummary each : chains.summaries()) {
      table.row(
          each.name(),
          each.mean(),
          each.sd(),
          each.lower(),
          each.upper(),
          each.rhat(),
          Math.rint(each.essBulk()),
          Math.rint(each.essTail()),
          prior.apply(each.name()));
    }
    return table;
  }

  /** Returns how each chain moved. */
  public static Table moves(Chains chains) {
    Table table =
        Table.of(
            "chain",
            "warm-up steps",
            "independence moves (%)",
            "of those accepted (%)",
            "random-walk moves accepted (%)");
    for (int i = 0; i < chains.statistics().size(); i++) {
      ChainStatistics chain = chains.statistics().get(i);
      table.row(
          i + 1,
          chain.warmupSteps(),
          Math.rint(100 * chain.independenceShare()),
          Math.rint(100 * chain.independenceAcceptance()),
          Math.rint(100 * chain.walkAcceptance()));
    }
    return table;
  }

  /** Adds what failed, if the chains have not converged. */
  public void addFailure(Report report) {
    if (!result.chains().converged()) {
      SamplerSection.addFailure(report, result.chains(), chainFigures());
    }
  }

  /** Adds the model's band, and the calibrated parameters with their meanings. */
  public void addAnswer(Report report) {
    String quantity = first.spec().response();
    Optional<TreeTable> sizes = Optional.ofNullable(typical.get(quantity));
    if (hasOneCurve() && result.felled().containsKey(quantity)) {
      fit(quantity).band().ifPresent(report::figure);
    } else if (hasOneCurve() && sizes.isPresent()) {
      TypicalTrees.axis(predictor.system(), sizes.get())
          .ifPresent(
              axis ->
                  report.figure(
                      CalibrationFigures.band(
                          predictor,
                          quantity,
                          TypicalTrees.along(axis, predictor.system(), sizes.get()),
                          sizes.get())));
    }
    factors().add(report);
    UnaryOperator<String> meaning = ParameterMeanings.of(first, sizes);
    Table table =
        Table.of("parameter", "mean", "95 % interval", "what it is", "prior").rightAligned(2);
    List<ParameterSummary> all = result.chains().summaries();
    all.stream()
        .limit(MOST_PARAMETERS)
        .forEach(
            each ->
                table.row(
                    each.name(),
                    each.mean(),
                    Numbers.between(each.lower(), each.upper()),
                    meaning.apply(each.name()),
                    prior(each.name())));
    fixed().forEach((name, value) -> table.row(name, value, "", meaning.apply(name), "fixed"));
    report.heading(isPriorOnly() ? "The parameters" : "Calibrated parameters").table(table);
    if (all.size() > MOST_PARAMETERS) {
      report.paragraph("summary.csv has all " + Words.grouped(all.size()) + ".");
    }
    Map<String, List<String>> bySource = new LinkedHashMap<>();
    result
        .priors()
        .keySet()
        .forEach(
            name ->
                bySource
                    .computeIfAbsent(origins.apply(name).text(), unused -> new ArrayList<>())
                    .add(name));
    bySource.remove("");
    report.list(
        "Where the priors are from",
        bySource.entrySet().stream()
            .map(each -> Words.list(each.getValue(), 12) + ": from " + each.getKey() + ".")
            .toList());
  }

  /** Adds the figures that show whether to trust the answer. */
  public void addEvidence(Report report, Execution execution) {
    if (!result.felled().isEmpty()) {
      report.heading("Does the model fit the felled trees?");
    }
    result
        .felled()
        .forEach(
            (quantity, trees) -> {
              report.figure(fit(quantity).observedAgainstPredicted(true));
              if (first.hierarchy().isEmpty()) {
                Map<String, Double> medians = fixed();
                result.priors().forEach((name, prior) -> medians.put(name, prior.quantile(0.5)));
                report.figure(fit(quantity).residuals(medians));
              }
              report.figure(
                  CalibrationFigures.posteriorPredictive(
                      named("posterior-predictive", quantity), predictor, quantity, trees));
            });
    ChainFigures chains = chainFigures();
    if (!isPriorOnly()) {
      report
          .heading("What did the trees add to the priors?")
          .paragraph(
              "Learnt is the share of the prior's variance that the trees removed. A sensitivity"
                  + " above 0.05 means that a stronger or weaker prior, or likelihood, would move"
                  + " the parameter. A shift beyond 3 is a conflict.")
          .table(findings())
          .figure(chains.densities());
      result
          .felled()
          .forEach((quantity, trees) -> addSingleTrees(report, quantity, trees, execution));
      SamplerSection.addEvidence(report, result.chains(), chains);
    }
    report.heading("The model in full");
    result.system().components().forEach(model -> ModelSection.add(report, model));
  }

  private void addSingleTrees(
      Report report, String quantity, TreeTable trees, Execution execution) {
    PredictionSettings settings = predictor.settings().massesOnly().withDraws(2000);
    Supplier<Predictor> before =
        () ->
            Predictor.of(
                result.before().get(),
                WorldModel.of(first)
                    .flatMap(WorldModel::zone)
                    .map(settings::withZone)
                    .orElse(settings),
                execution);
    Optional<String> axis = TypicalTrees.axis(predictor.system(), trees);
    if (axis.isPresent()) {
      report.figure(
          CalibrationFigures.priorPredictive(
              named("prior-predictive", quantity),
              before,
              quantity,
              trees,
              axis.filter(unused -> first.hierarchy().isEmpty())));
    }
    report.figure(
        CalibrationFigures.influence(
            named("influence", quantity),
            Objects.requireNonNull(result.leaveOneOut().get(quantity)),
            trees));
  }
}
