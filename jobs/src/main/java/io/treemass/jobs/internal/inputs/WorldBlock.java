package io.treemass.jobs.internal.inputs;

import io.treemass.jobs.internal.options.JobConfig;
import io.treemass.jobs.internal.results.Findings;
import io.treemass.jobs.internal.results.Phase;
import io.treemass.jobs.internal.results.Reported;
import io.treemass.model.Execution;
import io.treemass.model.ModelSystem;
import io.treemass.model.json.Setting;
import io.treemass.prediction.Inventory;
import io.treemass.prediction.ModelChoice;
import io.treemass.prediction.PredictionSettings;
import io.treemass.prediction.SecondOpinion;
import io.treemass.priors.World;
import io.treemass.report.WorldSections;
import io.treemass.tables.Notice;
import io.treemass.tables.TextFile;
import io.treemass.tables.TreeTable;

/** Finds the world prior: the library's, or the file that a config names under {@code world}. */
public final class WorldBlock {
  public static final String KEY = World.NAME;

  private static final long MOST_BYTES = 64 << 20;

  private WorldBlock() {}

  public static Reported<World> read(JobConfig config) {
    Findings findings = new Findings();
    return findings.with(
        config
            .root()
            .find(KEY)
            .map(config::path)
            .map(findings::input)
            .map(
                file -> World.read(Setting.parse(TextFile.read(file, MOST_BYTES), file.toString())))
            .orElseGet(World::shipped));
  }

  /**
   * Returns a library entry that stands for some of the world prior's quantities, from the config's
   * own.
   */
  static Reported<ModelSystem> inPlaceOf(ModelSystem shipped, JobConfig config) {
    Findings findings = new Findings();
    return findings.with(findings.take(read(config)).system(shipped.responses()));
  }

  /** Says how each equation compares with the world prior on the trees that it is used for. */
  public static Findings secondOpinion(
      ModelChoice models,
      Inventory inventory,
      PredictionSettings settings,
      JobConfig config,
      Execution execution) {
    Findings findings = new Findings();
    if (models.systems().stream().noneMatch(SecondOpinion::appliesTo)) {
      return findings;
    }
    World world = findings.take(read(config));
    for (SecondOpinion opinion :
        Phase.SECOND_OPINION.timed(
            () -> SecondOpinion.of(models, inventory, world, settings.massesOnly(), execution))) {
      // Each equation of a sheet has had its opinion, and their sum gets one beside the answer.
      if (models.compete() && opinion.notice().severity() == Notice.Severity.NOTE) {
        continue;
      }
      findings.notice(opinion.notice()).answer(report -> WorldSections.addOpinion(report, opinion));
      if (opinion.notice().severity() == Notice.Severity.NOTE) {
        findings.say(opinion.notice().text());
      }
    }
    return findings;
  }

  /** Gives a model that was just made its second opinion, and saves any doubt in it. */
  public static Reported<ModelSystem> checked(
      ModelSystem system,
      TreeTable trees,
      PredictionSettings settings,
      JobConfig config,
      Execution execution) {
    Findings findings =
        secondOpinion(ModelChoice.of(system), Inventory.of(trees), settings, config, execution);
    return findings.with(
        new ModelSystem(
            system.components().stream()
                .map(model -> model.withNotices(findings.notices()))
                .toList(),
            system.covariance(),
            system.residualCorrelation(),
            system.totals()));
  }
}
