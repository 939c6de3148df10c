package io.treemass.jobs;

import io.treemass.jobs.internal.commands.CalibrateJob;
import io.treemass.jobs.internal.commands.Cancellation;
import io.treemass.jobs.internal.commands.CatalogueJob;
import io.treemass.jobs.internal.commands.FitJob;
import io.treemass.jobs.internal.commands.PlanJob;
import io.treemass.jobs.internal.commands.PredictJob;
import io.treemass.jobs.internal.commands.PriorsFitJob;
import io.treemass.jobs.internal.commands.RecoverJob;
import io.treemass.jobs.internal.commands.SystemFitJob;
import io.treemass.jobs.internal.commands.Task;
import io.treemass.jobs.internal.commands.ValidateJob;
import io.treemass.jobs.internal.folder.ResultsFolder;
import io.treemass.jobs.internal.inputs.SavedLayout;
import io.treemass.jobs.internal.options.JobConfig;
import io.treemass.jobs.internal.results.Build;
import io.treemass.jobs.internal.results.Findings;
import io.treemass.jobs.internal.results.Stopwatch;
import io.treemass.jobs.options.OptionCatalogue;
import io.treemass.model.Execution;
import io.treemass.prediction.Predictor;
import io.treemass.priors.WoodDensities;
import io.treemass.priors.World;
import io.treemass.report.FigureSize;
import io.treemass.report.Report;
import io.treemass.tables.BadInputException;
import io.treemass.tables.NoticeCode;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * One command of treemass, with its config. It gives the numbers that the command line gives.
 *
 * <pre>{@code
 * Result result = Job.predict(Config.read(Path.of("inventory.json"))).run();
 * result.write(Path.of("results"));
 * }</pre>
 *
 * <p>Bad input is a {@link BadInputException}, whose message is for the user.
 */
public final class Job {

  private final Task task;
  private final JobConfig config;
  private final boolean withReport;
  private final Cancellation cancellation = new Cancellation();

  private Job(Task task, JobConfig config, boolean withReport) {
    this.task = task;
    this.config = config;
    this.withReport = withReport;
  }

  /** Calibrates a model on felled trees, and predicts any standing ones. */
  public static Job calibrate(Config config) {
    return new Job(new CalibrateJob(), config.internal(), true);
  }

  /** Recovers the errors of a published equation, or of each in a table of {@code equations}. */
  public static Job recover(Config config) {
    return new Job(
        config.has("equations") ? new CatalogueJob() : new RecoverJob(), config.internal(), true);
  }

  /** Fits an equation, a mixed model or a system. */
  public static Job fit(Config config) {
    return new Job(
        config.has("components") ? new SystemFitJob() : new FitJob(), config.internal(), true);
  }

  /** Predicts trees, plots and totals. */
  public static Job predict(Config config) {
    return new Job(new PredictJob(), config.internal(), true);
  }

  /** Tests a method or a saved model on trees that it has not seen. */
  public static Job validate(Config config) {
    return new Job(new ValidateJob(), config.internal(), true);
  }

  /** Says how much more felled trees would narrow an inventory's interval. */
  public static Job plan(Config config) {
    return new Job(new PlanJob(), config.internal(), true);
  }

  /** Makes priors from data. It has no report. */
  public static Job fitPriors(Config config) {
    return new Job(new PriorsFitJob(), config.internal(), false);
  }

  /** Returns a job that does the same, but makes no report and no figures. */
  public Job withoutReport() {
    return new Job(task, config, false);
  }

  /** Returns the config's name or, if it has no file, the command's. */
  public String name() {
    return config.name().orElse(task.command());
  }

  /** Returns the version of treemass. */
  public static String version() {
    return Build.version();
  }

  /** Returns the version and, if it is known, the commit: {@code 0.2.0 (commit abc1234)}. */
  public static String versionWithCommit() {
    return Build.versionWithCommit();
  }

  /** Runs silently on all processors, and writes nothing. */
  public Result run() {
    return run(Execution.withSeed(Execution.DEFAULT_SEED));
  }

  /**
   * Runs the job, and writes nothing. A seed in the config stands in place of the execution's, so
   * that a config always repeats its run.
   *
   * @throws java.util.concurrent.CancellationException if the job is {@link #cancel cancelled}, or
   *     its thread interrupted
   */
  public Result run(Execution execution) {
    return cancellation.during(() -> compute(execution, Optional.empty()));
  }

  /**
   * Runs the job into a folder. This gives the same files as {@link Result#write}, but a folder
   * that cannot be used is refused before the work, and the trees are predicted once, not twice.
   */
  public Result run(Execution execution, Path folder) {
    return cancellation.during(
        () -> {
          try (ResultsFolder results = ResultsFolder.open(folder)) {
            results.protect(config.namedFiles());
            results.prepareFor(task.modelFiles());
            return compute(execution, Optional.of(results)).publish(results);
          }
        });
  }

  /**
   * Stops the job from another thread, and any later run of it. Earlier results stay as they were.
   */
  public void cancel() {
    cancellation.request();
  }

  private Result compute(Execution asked, Optional<ResultsFolder> folder) {
    Findings findings = new Findings();
    JobConfig whole = findings.take(SavedLayout.applied(config));
    long seed =
        config
            .root()
            .find("seed")
            .map(value -> value.whole(Long.MIN_VALUE, Long.MAX_VALUE))
            .orElse(asked.seed());
    Execution execution = new Execution(seed, asked.threads(), asked.progress());
    findings.resolve(before -> before.with("seed", seed));
    if (asked.seed() != seed && asked.seed() != Execution.DEFAULT_SEED) {
      findings.notice(
          NoticeCode.SEED_FROM_CONFIG.of(
              "The config's seed, "
                  + seed
                  + ", was used in place of the execution's. Remove it from the config to vary the"
                  + " seed."));
    }
    config.file().ifPresent(findings::input);
    // A mistake in these should cost no time.
    FigureSize.read(config.block("figures"));
    List<String> read = OptionCatalogue.keysIn("", task.optionsOf());
    config.root().entries().keySet().stream()
        .filter(key -> !read.contains(key) || task.ignored(config).contains(key))
        .forEach(
            key ->
                findings.notice(
                    NoticeCode.UNUSED_KEY.of(
                        "\"" + key + "\" in the config is not used by " + task.command() + ".")));
    Findings all =
        Stopwatch.run(
            execution.progress(), () -> findings.add(task.run(whole, execution)).streamed(folder));
    return new Result(task, config, execution, all, withReport);
  }

  /**
   * Starts to load, on a thread of its own, what most jobs need. A program that is about to run one
   * may call this first, to save time.
   */
  public static void prepare(boolean figures) {
    Thread loader =
        new Thread(
            () -> {
              World.shipped();
              WoodDensities.shipped();

              Predictor.prepare();
              if (figures) {
                Report.prepare();
              }
            },
            "loading");
    loader.setDaemon(true);
    // The job meets the same failure, and reports it.
    loader.setUncaughtExceptionHandler((thread, failure) -> {});
    loader.start();
  }
}
