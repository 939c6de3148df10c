package io.treemass.jobs.internal.calibration;

import io.treemass.jobs.internal.fitting.ChainFiles;
import io.treemass.jobs.internal.fitting.FittedTrees;
import io.treemass.jobs.internal.fitting.Publication;
import io.treemass.jobs.internal.inputs.Marks;
import io.treemass.jobs.internal.inventory.PredictStep;
import io.treemass.jobs.internal.options.JobConfig;
import io.treemass.jobs.internal.results.Build;
import io.treemass.jobs.internal.results.CalibrationCsv;
import io.treemass.jobs.internal.results.Finding;
import io.treemass.jobs.internal.results.Findings;
import io.treemass.mcmc.CalibrationResult;
import io.treemass.mcmc.Chains;
import io.treemass.mcmc.PriorChecks;
import io.treemass.model.BiomassModel;
import io.treemass.model.Origin;
import io.treemass.model.json.Setting;
import io.treemass.prediction.ModelChoice;
import io.treemass.prediction.Predictor;
import io.treemass.priors.SiteSample;
import io.treemass.priors.Taxa;
import io.treemass.priors.WorldModel;
import io.treemass.report.CalibrationSections;
import io.treemass.report.MethodsSection;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Turns what any calibration gives into a job's files, summary and report. */
public final class CalibrationOutput {
  private final Method method;
  private final CalibrationResult result;
  private final Sheets sheets;
  private final Chains chains;

  public CalibrationOutput(Method method, CalibrationResult result, Sheets sheets) {
    this.method = method;
    this.result = result;
    this.sheets = sheets;
    chains = result.chains();
  }

  /**
   * Returns it all, with the prediction of any standing trees. Some remarks follow the parameters.
   */
  public Findings findings(PredictStep asked, Findings remarks) {
    PredictStep prediction =
        new PredictStep(
            method.forPrediction(), asked.execution(), asked.settings(), asked.tables());
    Predictor predictor = prediction.predictor(ModelChoice.of(result.system()));
    Map<String, TreeTable> typical = new LinkedHashMap<>();
    result
        .system()
        .responses()
        .forEach(
            name ->
                Optional.ofNullable(result.felled().get(name))
                    .filter(unused -> method instanceof EquationMethod)
                    .map(this::withEarlier)
                    .or(() -> method.typical(name))
                    .ifPresent(trees -> typical.put(name, trees)));
    TreeTable most =
        typical.values().stream()
            .max(Comparator.comparingInt(TreeTable::size))
            .orElseGet(sheets::typical);
    CalibrationSections sections =
        CalibrationSections.of(result, predictor, typical, method::origin);
    List<Supplier<Findings>> steps =
        List.of(
            () ->
                Publication.of(
                    predictor,
                    typical,
                    weighed(typical),
                    source() + taxa(most, isPriorOnly() ? " for " : " of ")),
            () -> prediction.predict(predictor),
            () -> fitted(predictor));
    List<Findings> uses = asked.execution().map(steps.size(), i -> steps.get(i).get());
    Findings equations = uses.get(0);
    Findings predicted = uses.get(1);
    Findings fitted = uses.get(2);
    Findings findings = new Findings();
    if (prediction.trees().isEmpty() && method instanceof WorldMethod) {
      findings.notices(
          predictor.taxonNotices(most).stream()
              .filter(notice -> notice.severity() != Notice.Severity.NOTE)
              .toList());
    }
    boolean forStan = asked.config().root().find("stan_csv").map(Setting::flag).orElse(false);
    return findings
        .model(JobConfig.MODEL_FILE, result.system())
        .add(fitted)
        .add(parameters(sections))
        .add(forStan ? ChainFiles.forStan(chains.draws()) : new Findings())
        .verdict(
            (isPriorOnly() ? "The priors alone" : "Calibration") + taxa(most, " for "),
            isPriorOnly() && chains.converged() ? "" : chains.verdict())
        .add(new Finding.Failure(sections::addFailure))
        .add(equations)
        .answer(sections::addAnswer)
        .add(remarks)
        .answer(
            report ->
                MethodsSection.addCalibration(
                    report, result, source(), most, method::origin, Build.version()))
        .add(predicted)
        .evidence(
            report ->
                sections.addEvidence(
                    report.list("Why this model", method.notes()), asked.execution()));
  }

  private Findings fitted(Predictor predictor) {
    if (isPriorOnly() || result.felled().isEmpty()) {
      return new Findings();
    }
    Findings fitted =
        FittedTrees.of(predictor, name -> Optional.ofNullable(result.felled().get(name)));
    // A world prior also knows how far trees should scatter, so its own test names odd ones better.
    return result.notices().stream().anyMatch(each -> each.is(NoticeCode.ODD_FELLED_TREES))
        ? fitted.without(Finding.Noticed.class)
        : fitted;
  }

  /** An equation that an earlier one led to holds for the sizes of all their felled trees. */
  private TreeTable withEarlier(TreeTable latest) {
    BiomassModel model = result.system().components().get(0);
    return model
        .fallback()
        .flatMap(WorldModel::of)
        .flatMap(WorldModel::sample)
        .map(SiteSample::felled)
        .filter(all -> earlierTrees() > 0 && model.predictors().stream().allMatch(all::has))
        .map(
            all ->
                all.complete(model.predictors())
                    .with(
                        Variable.AGB.key(),
                        all.complete(model.predictors()).numbers(WorldModel.MASS)))
        .orElse(latest);
  }

  /** Returns the trees that an equation's R² is of. */
  private Map<String, TreeTable> weighed(Map<String, TreeTable> typical) {
    return method instanceof EquationMethod && !result.felled().isEmpty()
        ? typical
        : result.felled();
  }

  private int felledTrees() {
    return result.felled().values().stream().mapToInt(TreeTable::size).max().orElse(0);
  }

  /** Returns how many felled trees the model that it started from has brought with it. */
  private int earlierTrees() {
    return result.system().components().stream()
            .mapToInt(model -> Marks.of(model).size())
            .max()
            .orElseThrow()
        - felledTrees();
  }

  /** Names the species of the felled and the measured trees. */
  private String taxa(TreeTable typical, String before) {
    BiomassModel first = result.system().components().get(0);
    Stream<TreeTable> earlier =
        WorldModel.of(first).flatMap(WorldModel::sample).map(SiteSample::felled).stream();
    List<String> more =
        Stream.concat(sheets.measured().stream(), earlier)
            .flatMap(trees -> Taxa.in(trees).stream())
            .toList();
    return Publication.taxa(typical, first, more, before);
  }

  private boolean isPriorOnly() {
    return result.system().components().stream()
        .allMatch(model -> model.origin().route() != Origin.Route.CALIBRATE);
  }

  /** Names the trees that the model rests on. */
  private String source() {
    ToIntFunction<Variable> measured =
        column ->
            sheets
                .measured()
                .map(
                    trees ->
                        (int)
                            DoubleStream.of(trees.numbersIfReadable(column.key()))
                                .filter(x -> x > 0)
                                .count())
                .orElse(0);
    List<String> kinds =
        Stream.of(
                Words.count(felledTrees() + Math.max(0, earlierTrees()), "felled tree"),
                Words.count(measured.applyAsInt(Variable.DENSITY), "core"),
                Words.count(
                    method instanceof WorldMethod ? measured.applyAsInt(Variable.V) : 0,
                    "stem volume"))
            .filter(text -> !text.startsWith("0 "))
            .toList();
    return isPriorOnly() ? "the priors alone" : String.join(" and ", kinds);
  }

  private Findings parameters(CalibrationSections sections) {
    Findings findings =
        ChainFiles.of(chains)
            .say(sections.summary())
            .say(chains.statistics().isEmpty() ? "" : CalibrationSections.moves(chains))
            .say(chains.converged() ? chains.verdict() : "Not converged: do not use these results.")
            .notices(result.notices());
    sections.factorsInWords().ifPresent(findings::stress);
    return isPriorOnly()
        ? findings.notices(
            result.system().components().stream()
                .flatMap(model -> model.notices().stream())
                .toList())
        : findings
            .say(readings())
            .table("prior-checks.csv", CalibrationCsv.priorChecks(result.findings()))
            .table("loo.csv", CalibrationCsv.leaveOneOut(result));
  }

  /** Says what the trees did to the parameters, with those that fared alike on one line. */
  private String readings() {
    return result.findings().stream()
        .collect(
            Collectors.groupingBy(
                PriorChecks.Finding::reading,
                LinkedHashMap::new,
                Collectors.mapping(PriorChecks.Finding::parameter, Collectors.joining(", "))))
        .entrySet()
        .stream()
        .map(each -> each.getValue() + ": " + each.getKey())
        .collect(Collectors.joining("\n"));
  }
}
