package io.treemass.jobs.internal.inventory;

import io.treemass.jobs.internal.inputs.FelledParts;
import io.treemass.jobs.internal.inputs.KnowledgeBlock;
import io.treemass.jobs.internal.inputs.ModelsBlock;
import io.treemass.jobs.internal.inputs.TreesBlock;
import io.treemass.jobs.internal.inputs.WorldBlock;
import io.treemass.jobs.internal.options.JobConfig;
import io.treemass.jobs.internal.results.Findings;
import io.treemass.model.Execution;
import io.treemass.model.json.Setting;
import io.treemass.prediction.ModelChoice;
import io.treemass.priors.Stem;
import io.treemass.priors.World;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.Plausibility;
import io.treemass.tables.PlotScope;
import io.treemass.tables.Problem;
import io.treemass.tables.SheetView;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Visits;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One attempt to read and check a config's table as its job would, with all that was seen on the
 * way.
 */
public final class TableTrial {
  private static final int MOST_STRATA = 200;
  private static final String STRATUM = Variable.STRATUM.key();

  private final JobConfig config;
  private final Findings findings = new Findings();
  private Optional<SheetView> sheet = Optional.empty();
  private Optional<Problem> problem = Optional.empty();
  private Optional<TreeTable> names = Optional.empty();
  private List<String> account = List.of();
  private List<String> visits = List.of();
  private List<String> strata = List.of();

  private TableTrial(JobConfig config) {
    this.config = config;
  }

  /** Tries the table under a key, for a command. */
  public static TableTrial of(JobConfig config, String key, String command) {
    TableTrial trial = new TableTrial(config);
    try {
      Setting block = config.root();
      for (String part : key.split("\\.", -1)) {
        block = block.get(part);
      }
      boolean predicts = List.of("predict", "plan").contains(command);
      if (key.equals("predict.plots")) {
        trial.plain(block, List.of(Variable.PLOT), Variable.AREA);
        PlotScope.withWholeAreas(trial.names.orElseThrow());
      } else if (key.equals(KnowledgeBlock.MEASURED)) {
        trial.plain(block, List.of());
        trial.account =
            trial
                .findings
                .take(KnowledgeBlock.usable(trial.names.orElseThrow()))
                .account(List.of());
      } else if (command.equals("priors-fit")) {
        trial.plain(block, List.of());
      } else if (key.startsWith("predict.")
          || predicts
          || (command.equals("recover") && config.at("predict.trees").isMissingNode())) {
        trial.standing(block, predicts);
      } else if (command.equals("recover")) {
        trial.plain(block, List.of(), Variable.D, Variable.H);
      } else {
        // A model of the config's own may read anything.
        trial.plain(block, List.of(), Variable.D, Variable.BASAL_D, Variable.H, Variable.AGB);
        if (!config.has("model")) {
          trial.requireSize(command.equals("calibrate"));
        }
        trial.requireMass(command.equals("calibrate"));
      }
    } catch (BadInputException e) {
      trial.problem = Optional.of(e.problem());
    }
    return trial;
  }

  private TreeTable whole(Setting block, boolean inventory) {
    TreeTable whole =
        findings.take(
            TreesBlock.whole(
                block, config, inventory, Optional.of(seen -> sheet = Optional.of(seen))));
    visits = VisitTables.attempt(() -> Visits.names(whole)).orElse(List.of());
    return whole;
  }

  private void plain(Setting block, List<Variable> needed, Variable... checked) {
    TreeTable trees = findings.take(TreesBlock.rowsOf(whole(block, false), block));
    needed.forEach(each -> trees.text(each.key()));
    findings.notices(
        Plausibility.notices(
            trees, Stream.of(checked).map(Variable::key).filter(trees::has).toList()));
    account = trees.account(List.of());
    names = Optional.of(trees);
  }

  /** Only the world prior does without a diameter at breast height. */
  private void requireSize(boolean calibrates) {
    TreeTable trees = names.orElseThrow();
    if (calibrates && !trees.has(Variable.D.key()) && Stem.SIZES.stream().anyMatch(trees::has)) {
      Plausibility.requireSmallStems(trees);
    } else {
      trees.text(Variable.D.key());
    }
  }

  private void requireMass(boolean calibrates) {
    TreeTable trees = names.orElseThrow();
    boolean ofMass =
        Stream.of("model", "components", "candidates", "validation", "prior_model", "equations")
            .noneMatch(config::has);
    if (ofMass && World.QUANTITIES.stream().noneMatch(trees::has)) {
      throw trees.absent(Variable.AGB.key());
    }
    List<String> weighed = ofMass && calibrates ? FelledParts.in(trees) : List.of();
    // A total beside a volume is calibrated alone, and its parts are not used.
    boolean alone =
        weighed.contains(Variable.AGB.key())
            && (weighed.size() == 1 || trees.has(Variable.V.key()));
    if (!weighed.isEmpty() && !alone) {
      FelledParts parts = findings.take(FelledParts.of(trees));
      findings.notices(Plausibility.notices(parts.trees(), parts.weighed()));
    }
  }

  private void standing(Setting block, boolean predicts) {
    boolean isEarlier = block.key().equals("predict.earlier");
    TreeTable read = whole(block, true);
    TreeTable whole =
        isEarlier
            ? VisitTables.attempt(
                    () ->
                        VisitTables.withNamesOf(PredictStep.source(config), read, block, config)
                            .value())
                .orElse(read)
            : read;
    // The earlier table is first tried alone, so that its questions do not wait for the other's.
    JobConfig own =
        isEarlier ? config.without("predict", "earlier").without("predict", "since") : config;
    VisitTables tables;
    try {
      tables = findings.take(VisitTables.read(block, own, Optional.of(whole)));
    } catch (BadInputException e) {
      if (isEarlier || config.at("predict.earlier").isMissingNode()) {
        throw e;
      }
      JobConfig alone = config.without("predict", "earlier");
      tables = findings.take(VisitTables.read(block, alone, Optional.of(whole)));
      // What is left is a fault of the earlier table, which has its own trial, or of the pair.
      if (of(config, "predict.earlier", "predict").problem.isEmpty()) {
        throw e;
      }
    }
    names =
        Optional.of(
            config.at("predict.earlier").isMissingNode() || isEarlier
                ? Visits.pooled(tables.visits())
                : tables.present());
    TreeTable surveyed = tables.present().surveyed();
    strata =
        surveyed.canRead(STRATUM)
            ? surveyed.text(STRATUM).stream()
                .filter(label -> !label.isEmpty())
                .distinct()
                .limit(MOST_STRATA)
                .toList()
            : List.of();
    ModelChoice models =
        predicts && config.block("predict").find("models").isPresent()
            ? ModelsBlock.forPrediction(
                    config,
                    Optional.of(tables.present()),
                    Execution.withSeed(Execution.DEFAULT_SEED))
                .value()
            : ModelChoice.of(WorldBlock.read(config).value().system(List.of(Variable.AGB.key())));
    if (tables.present().has(Variable.D.key()) || !config.has("model")) {
      findings.add(
          new ForestBlock(tables, own, models)
              .check(tables.ofOneTable() || config.at("predict.earlier").isMissingNode()));
    }
    account = tables.present().account(List.of());
  }

  public Optional<SheetView> sheet() {
    return sheet;
  }

  public Optional<Problem> problem() {
    return problem;
  }

  /** Returns the trees whose names count, if the reading got so far. */
  public Optional<TreeTable> names() {
    return names;
  }

  public List<String> account() {
    return account;
  }

  public List<Notice> notices() {
    // The account has the dead trees already.
    return findings.notices().stream().filter(each -> !each.is(NoticeCode.DEAD_LEFT_OUT)).toList();
  }

  public List<String> visits() {
    return visits;
  }

  public List<String> strata() {
    return strata;
  }
}
