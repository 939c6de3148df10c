package io.treemass.jobs.internal.inputs;

import io.treemass.jobs.internal.options.JobConfig;
import io.treemass.jobs.internal.results.Findings;
import io.treemass.jobs.internal.results.Phase;
import io.treemass.jobs.internal.results.Reported;
import io.treemass.model.BiomassModel;
import io.treemass.model.json.Setting;
import io.treemass.prediction.ErrorBudget;
import io.treemass.prediction.ErrorSource;
import io.treemass.prediction.InventoryPrediction;
import io.treemass.prediction.ModelChoice;
import io.treemass.prediction.PredictionSettings;
import io.treemass.prediction.Predictor;
import io.treemass.prediction.SecondOpinion;
import io.treemass.prediction.WeightedSum;
import io.treemass.priors.Measuring;
import io.treemass.priors.SiteError;
import io.treemass.priors.SiteErrors;
import io.treemass.priors.Zone;
import io.treemass.priors.ZoneChoice;
import io.treemass.report.PlanSection;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.TextFile;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Words;
import io.treemass.validation.FellingPlan;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Reads the top-level keys that the site error depends on, and words what follows from it. */
public final class SiteBlock {

  private static final long MOST_BYTES = 16 << 20;
  private static final List<Integer> OFFERED = List.of(5, 10);
  private static final int MOST_PLAN_DRAWS = 1000;
  private static final int MOST_TREES_FOR_PLAN = 10_000;

  private SiteBlock() {}

  /** Adds the config's zone and site errors to some settings. */
  public static Reported<PredictionSettings> settings(PredictionSettings plain, JobConfig config) {
    Findings findings = new Findings();
    PredictionSettings settings =
        config.root().apply("zone", plain, (before, value) -> before.withZone(Zone.read(value)));
    return findings.with(
        findings.take(errors(config)).map(settings::withSiteErrors).orElse(settings));
  }

  static Reported<Optional<SiteErrors>> errors(JobConfig config) {
    Findings findings = new Findings();
    return findings.with(
        config
            .root()
            .find("site_errors")
            .map(config::path)
            .map(findings::input)
            .map(
                file ->
                    SiteErrors.read(
                        Setting.parse(TextFile.read(file, MOST_BYTES), file.toString()))));
  }

  /** Returns the zone of some trees. */
  public static Reported<ZoneChoice> zone(
      TreeTable trees, List<BiomassModel> models, JobConfig config) {
    Findings findings = new Findings();
    return findings.with(
        ZoneChoice.of(
            config.root().find("zone").map(Zone::read),
            trees,
            models,
            findings.take(errors(config)).orElseGet(SiteErrors::shipped)));
  }

  /** Returns the error that a model has where some trees grow. */
  static Reported<SiteError> measured(BiomassModel model, TreeTable trees, JobConfig config) {
    Findings findings = new Findings();
    SiteErrors errors = findings.take(errors(config)).orElseGet(SiteErrors::shipped);
    ZoneChoice zone = zone(trees, List.of(model), config).value();
    zone.notice().filter(unused -> !model.variesBySite()).ifPresent(findings::notice);
    return findings.with(errors.find(model, zone.zone()).error());
  }

  /** Says what felling local trees would gain, if the site is the largest source of error. */
  public static Findings fellingAdvice(
      Predictor predictor,
      InventoryPrediction sums,
      Optional<ErrorBudget> budget,
      boolean ofChange) {
    Findings findings = new Findings();

    if (!budget
        .map(each -> each.entries().get(0).source() == ErrorSource.SITE)
        .orElseGet(() -> sums.siteShare() > 0.5)) {
      return findings;
    }
    Predictor quicker =
        predictor.with(
            predictor
                .settings()
                .withDraws(Math.min(predictor.settings().draws(), MOST_PLAN_DRAWS)));
    WeightedSum whole = sums.weightedSum();
    FellingPlan plan;
    try {
      plan =
          Phase.PLANNING.timed(
              () ->
                  FellingPlan.of(
                      quicker,
                      whole.sample(MOST_TREES_FOR_PLAN),
                      OFFERED,
                      Measuring.CORE,
                      Measuring.VOLUME));
    } catch (BadInputException e) {
      return findings.note(
          NoticeCode.FELL_LOCAL_TREES.of(
              "The site error is the largest, and weighing a few local trees would reduce it. By"
                  + " how much could not be worked out: "
                  + e.problem().text()));
    }
    Function<FellingPlan.Choice, String> half =
        choice -> Words.plusMinus(plan.mean(), choice.width());
    Notice notice =
        NoticeCode.FELL_LOCAL_TREES.of(
            (ofChange
                    ? "The site error is the largest in the change, and more plots do not reduce"
                        + " it. It is about the same share of the change as of the stock, whose "
                    : "The site error is the largest, and more plots do not reduce it. The ")
                + PlanSection.subject(plan, whole)
                + " is now known to about "
                + half.apply(plan.options().get(0))
                + ", without the errors of sampling plots and of any factors for roots or carbon."
                + " Weighing "
                + OFFERED.get(0)
                + " local trees, each from another stand, should make that "
                + half.apply(plan.best(OFFERED.get(0)))
                + ", and "
                + OFFERED.get(1)
                + " trees "
                + half.apply(plan.best(OFFERED.get(1)))
                + "."
                + PlanSection.withoutFelling(plan, OFFERED.get(1))
                + " treemass plan says which sizes to fell, and "
                + howToCalibrate(predictor.models()));
    if (budget.isEmpty()) {
      findings.stress(notice.text());
    }
    return findings.note(notice).answer(report -> report.paragraph(notice.text()));
  }

  private static String howToCalibrate(ModelChoice models) {
    if (models.systems().stream().noneMatch(SecondOpinion::appliesTo)
        && models.systems().get(0).components().get(0).hierarchy().isPresent()) {
      return "treemass calibrate uses their weights, of whatever species.";
    }
    return "treemass calibrate uses their weights"
        + (models.systems().stream().anyMatch(system -> system.quantities().size() > 1)
            ? ", with a model of the whole mass as its prior."
            : ", with this model as its prior.");
  }
}
