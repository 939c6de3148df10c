package io.treemass.jobs.internal.inputs;

import io.treemass.jobs.internal.options.JobConfig;
import io.treemass.jobs.internal.results.Findings;
import io.treemass.jobs.internal.results.Phase;
import io.treemass.jobs.internal.results.RecoveryCsv;
import io.treemass.jobs.internal.results.Reported;
import io.treemass.jobs.options.OptionCatalogue;
import io.treemass.model.BiomassModel;
import io.treemass.model.Execution;
import io.treemass.model.ModelSystem;
import io.treemass.model.Range;
import io.treemass.model.json.Setting;
import io.treemass.prediction.Inventory;
import io.treemass.prediction.ModelChoice;
import io.treemass.prediction.PredictionSettings;
import io.treemass.prediction.SecondOpinion;
import io.treemass.priors.EquationErrors;
import io.treemass.priors.Kinship;
import io.treemass.priors.Lineage;
import io.treemass.priors.SiteErrors;
import io.treemass.priors.TreeSize;
import io.treemass.priors.World;
import io.treemass.priors.Zone;
import io.treemass.recovery.Catalogue;
import io.treemass.recovery.EquationSheet;
import io.treemass.recovery.MethodResult;
import io.treemass.recovery.RecoverySettings;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Notice;
import io.treemass.tables.Problem;
import io.treemass.tables.ProblemCode;
import io.treemass.tables.Remedy;
import io.treemass.tables.SpeciesList;
import io.treemass.tables.TableSource;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Unit;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads the sheet that a config names under {@code equations}, and recovers its rows. */
public final class SheetBlock {
  public static final String KEY = "equations";

  private static final String D = Variable.D.key();
  private static final int COMPARED = 20;
  private static final Range USUAL_DIAMETERS = new Range(5, 50);

  /** A range may end at one giant, which would outweigh all other sizes. In cm. */
  private static final double LARGEST_COMPARED = 100;

  private SheetBlock() {}

  /** Reads the sheet. Codes for its species are those of the list that the trees have. */
  public static Reported<EquationSheet> read(JobConfig config) {
    Findings findings = new Findings();
    Setting block = config.block("catalogue").allow(OptionCatalogue.keysIn("catalogue"));
    TreeTable table =
        table(
            block.apply(
                "sheet",
                config.table(findings.input(config.path(config.root().get(KEY)))),
                (source, name) -> source.withSheet(name.text())));
    SiteErrors errors = findings.take(SiteBlock.errors(config)).orElseGet(SiteErrors::shipped);
    EquationSheet sheet =
        EquationSheet.of(table)
            .withColumns(
                block
                    .find("columns")
                    .map(columns -> columns.entries(Setting::text))
                    .orElse(Map.of()))
            .withForms(
                block.find("forms").map(forms -> forms.entries(Setting::text)).orElse(Map.of()))
            .withUnits(
                config
                    .block("model")
                    .find("units")
                    .map(units -> units.entries(unit -> unit.text(Unit::of)))
                    .orElse(Map.of()))
            .withOtherPlants(row -> Kinship.areNotWoody(row.taxa()))
            .assuming(
                (response, predictors) -> {
                  EquationErrors usual = errors.ofEquation(response, predictors, Zone.TEMPERATE);
                  return new EquationSheet.Usual(usual.scatter(), usual.trees());
                });
    Notice account = sheet.account();
    return findings
        .notices(table.notices())
        .notice(account)
        .understood(account.text())
        .with(sheet.withNames(findings.take(namesOfCodes(sheet, config))));
  }

  /** Asks about each unused column that seems to hold the rows' taxa or responses. */
  public static List<Problem> questions(EquationSheet sheet) {
    return sheet.questions(text -> Kinship.Name.of(text, "").isKnown());
  }

  private static TreeTable table(TableSource source) {
    try {
      return source.readAsWritten();
    } catch (BadInputException e) {
      throw new BadInputException(
          e.problem()
              .with(
                  e.problem().remedies().stream()
                      .filter(each -> each.values().get(0).option().equals("sheet"))
                      .map(
                          each ->
                              Remedy.of(
                                  each.label(), "equations-sheet", each.values().get(0).text()))
                      .toList()),
          e);
    }
  }

  private static Reported<Map<String, String>> namesOfCodes(EquationSheet sheet, JobConfig config) {
    Findings findings = new Findings();
    List<String> codes =
        sheet.rows().stream()
            .map(EquationSheet.Row::taxon)
            .distinct()
            .filter(taxon -> taxon.matches("\\S+") && !Kinship.Name.of(taxon, "").isKnown())
            .toList();
    Optional<Setting> list =
        Stream.concat(
                config.block("predict").find("trees").stream(),
                config.root().find("trees").stream())
            .filter(Setting::isObject)
            .flatMap(trees -> trees.find("species_list").stream())
            .findFirst();
    Map<String, String> names = new HashMap<>();
    if (list.isPresent() && !codes.isEmpty()) {
      try {
        List<String> latin =
            SpeciesList.apply(
                    TreeTable.of(sheet.table().name(), codes.size()).with("code", codes),
                    config.table(findings.input(config.path(list.get()))))
                .text(Variable.SPECIES.key());
        IntStream.range(0, codes.size()).forEach(i -> names.put(codes.get(i), latin.get(i)));
      } catch (BadInputException e) {
        // Names that are no codes of the list stay as they are.
        if (e.problem().code() != ProblemCode.SPECIES_CODES) {
          throw e;
        }
      }
    }
    return findings.with(names);
  }

  /**
   * Recovers some rows, gives each its second opinion, and takes it back from the log scale as the
   * config says.
   */
  public static Reported<List<RecoveryCsv.Line>> recover(
      EquationSheet sheet,
      List<EquationSheet.Row> rows,
      Optional<TreeTable> inventory,
      JobConfig config,
      Execution execution) {
    Findings findings = new Findings();
    RecoverySettings settings = RecoverySettings.read(config.block("recovery"));
    UnaryOperator<BiomassModel> back = ModelsBlock.backTransformation(config);
    World world = findings.take(WorldBlock.read(config));
    List<EquationSheet.Outcome> outcomes =
        Phase.RECOVERY.timed(() -> sheet.recover(rows, inventory, settings, execution));
    return findings.with(
        Phase.SECOND_OPINION.timed(
            () ->
                execution.map(
                    outcomes.size(), i -> judged(outcomes.get(i), back, world, execution))));
  }

  private static RecoveryCsv.Line judged(
      EquationSheet.Outcome outcome,
      UnaryOperator<BiomassModel> back,
      World world,
      Execution execution) {
    Catalogue.Entry entry = outcome.entry();
    Optional<SecondOpinion> opinion =
        entry.result().flatMap(result -> opinion(result.model(), world, execution));
    List<Notice> doubts =
        opinion
            .map(SecondOpinion::notice)
            .filter(notice -> notice.severity() != Notice.Severity.NOTE)
            .stream()
            .toList();
    Catalogue.Entry judged =
        new Catalogue.Entry(
            entry.row(),
            entry.id(),
            entry.taxon(),
            entry
                .result()
                .map(result -> result.with(back.apply(result.model().withNotices(doubts)))),
            entry.scaleReason(),
            Stream.concat(entry.remarks().stream(), doubts.stream().map(Notice::text)).toList());
    return new RecoveryCsv.Line(
        new EquationSheet.Outcome(outcome.row(), judged, outcome.ranges(), outcome.problem()),
        "",
        opinion.map(SecondOpinion::ratio).orElse(Double.NaN));
  }

  /**
   * Compares an equation over its own range, for its own taxon, with a usual height and density if
   * it reads those.
   */
  private static Optional<SecondOpinion> opinion(
      BiomassModel model, World world, Execution execution) {
    String size = model.predictors().contains(D) ? D : Variable.BASAL_D.key();
    Range range = model.ranges().getOrDefault(size, USUAL_DIAMETERS);
    double[] diameters =
        new Range(range.min(), Math.min(range.max(), Math.max(LARGEST_COMPARED, 2 * range.min())))
            .grid(COMPARED);
    Map<String, double[]> usual =
        Map.of(
            size,
            diameters,
            Variable.H.key(),
            DoubleStream.of(diameters)
                .map(d -> TreeSize.MIDDLE * Math.pow(d / TreeSize.MIDDLE, TreeSize.USUAL_TAPER))
                .toArray(),
            Variable.DENSITY.key(),
            DoubleStream.of(diameters).map(d -> Lineage.USUAL_DENSITY).toArray());
    if (!model.predictors().contains(size) || !usual.keySet().containsAll(model.predictors())) {
      return Optional.empty();
    }
    TreeTable trees = TreeTable.of("the equation's range", COMPARED);
    for (String name : model.predictors()) {
      trees = trees.with(name, Objects.requireNonNull(usual.get(name)));
    }
    return SecondOpinion.of(
            ModelChoice.of(ModelSystem.of(model)),
            Inventory.of(trees),
            world,
            PredictionSettings.defaults(),
            execution)
        .stream()
        .findFirst();
  }

  /** Returns a row's model, unless it failed or must not be used. */
  public static Optional<BiomassModel> trusted(RecoveryCsv.Line line) {
    return line.outcome()
        .entry()
        .result()
        .map(MethodResult::model)
        .filter(
            model ->
                model.notices().stream()
                    .noneMatch(notice -> notice.severity() == Notice.Severity.UNTRUSTED));
  }

  /** Names some rows by the numbers that the user sees beside them. */
  public static String rows(EquationSheet sheet, List<RecoveryCsv.Line> lines) {
    return Words.rows(
        lines.stream().map(line -> sheet.table().line(line.outcome().row().position())).toList());
  }

  /**
   * Returns the error for rows of which none could be recovered, with the first one's reason and
   * remedies.
   */
  public static BadInputException nothingRecovered(
      EquationSheet sheet, List<RecoveryCsv.Line> lines) {
    EquationSheet.Outcome first = lines.get(0).outcome();
    String reason =
        first
            .problem()
            .map(Problem::text)
            .orElseGet(() -> first.entry().remarks().get(first.entry().remarks().size() - 1));
    return ProblemCode.NO_EQUATION.error(
        sheet.table().name()
            + ": none of the "
            + Words.count(lines.size(), "equation")
            + " that were tried can be used. In row "
            + sheet.table().line(first.row().position())
            + ": "
            + reason,
        first.problem().map(Problem::remedies).orElse(List.of()).stream()
            .filter(each -> List.of("form", "unit").contains(each.values().get(0).option()))
            .toArray(Remedy[]::new));
  }
}
