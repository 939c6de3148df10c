package io.treemass.bench;

import io.treemass.bench.UntidyInventory.Gap;
import io.treemass.bench.UntidyInventory.Row;
import io.treemass.jobs.Config;
import io.treemass.jobs.Result;
import io.treemass.tables.BadInputException;
import io.treemass.tables.ProblemCode;
import io.treemass.tables.Visits;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The {@link Laws} for the ways in which a survey is run and written down: with a list of plots,
 * over two years, or with names for its visits.
 *
 * @param plain a change with all further tables, from a sheet of years and no list
 */
record SurveyLaws(LawCase sample, Result plain, Breaches breaches) {
  private static final String LIST = "predict.plots.file";
  private static final String YEAR = "year";
  private static final String SERIES = "series.csv";

  /** The alphabet has them in another order than time. */
  private static final List<String> NAMES = List.of("Start", "Midterm", "Endline");

  /** A plot that was visited every time, and never had a tree. */
  private static final int TREELESS = 99;

  /** With these, a skipped plot's trees may not be known again, or the list has another stratum. */
  private static final Set<Gap> CANNOT_SHOW_A_SKIP =
      Set.of(Gap.IDENTIFIERS, Gap.ABSENT_PLOTS, Gap.CHANGING_STRATA);

  void check(Laws.Law law) {
    if (law == Laws.Law.SPELLING_DOES_NOT_MATTER) {
      checkList();
      checkNames();
      checkSurveysOfTwoYears();
    } else if (law == Laws.Law.A_CHANGE_IS_A_DIFFERENCE) {
      checkOneTurn();
      checkSkippedPlots();
      checkSwappedNames();
    }
  }

  private UntidyInventory inventory() {
    return sample.inventory;
  }

  private List<Map<String, String>> sheet(BiConsumer<Row, Map<String, String>> edit) {
    List<Map<String, String>> sheet = new ArrayList<>();
    for (Row row : inventory().rows()) {
      Map<String, String> cells = row.cells();
      edit.accept(row, cells);
      sheet.add(cells);
    }
    return sheet;
  }

  /** Returns each plot's last row, which has its present stratum. */
  private List<Row> plots() {
    return List.copyOf(
        inventory().rows().stream()
            .collect(Collectors.toMap(Row::plot, row -> row, (first, last) -> last, TreeMap::new))
            .values());
  }

  private static Map<String, String> withoutTree(Row row) {
    Map<String, String> cells = row.cells();
    cells.keySet().retainAll(List.of("stratum", "plot"));
    cells.put("area (ha)", Double.isNaN(row.area()) ? "" : "0.05");
    return cells;
  }

  private static Map<String, String> with(Map<String, String> cells, String header, Object cell) {
    Map<String, String> all = new LinkedHashMap<>(cells);
    all.put(header, String.valueOf(cell));
    return all;
  }

  private Path list() {
    return sample.write(plots().stream().map(SurveyLaws::withoutTree).toList());
  }

  /** A listed plot without rows is as a row without a tree, unless it is said to be skipped. */
  private void checkList() {
    int last = inventory().last();
    Map<String, String> treeless = with(withoutTree(plots().get(0)), "plot", TREELESS);
    List<Map<String, String>> marked = sheet((row, cells) -> {});
    List<Map<String, String>> list = new ArrayList<>(List.of(treeless));
    List<Map<String, String>> skipping = new ArrayList<>();
    inventory().years().forEach(year -> marked.add(with(treeless, YEAR, year)));
    for (Row plot : plots()) {
      list.add(withoutTree(plot));
      skipping.add(with(withoutTree(plot), "remark", plot.year() < last ? "not visited" : ""));
      if (plot.year() < last) {
        marked.add(with(withoutTree(plot), YEAR, last));
      }
    }
    Config change = sample.withChange(sample.stock());
    run(sample.change(marked, last, inventory().lastButOne()))
        .ifPresent(rows -> agree("a list", rows, change.with(LIST, sample.write(list))));
    agree("a list with skipped plots", plain, change.with(LIST, sample.write(skipping)));
  }

  private String name(int year) {
    return NAMES.get(NAMES.size() - inventory().years().size() + inventory().years().indexOf(year));
  }

  /** The latest rows come first, so that the order of rows does not give that of the visits. */
  private Config dated(IntFunction<Object> label, int visit, int since) {
    List<Map<String, String>> sheet =
        sheet(
            (row, cells) -> {
              cells.remove(YEAR);
              cells.put("visit", String.valueOf(label.apply(row.year())));
              cells.put("date", LocalDate.of(row.year(), 6, 1).plusDays(row.plot()).toString());
            });
    Collections.reverse(sheet);
    return sample.change(sheet, label.apply(visit), label.apply(since));
  }

  private void checkNames() {
    int last = inventory().last();
    int before = inventory().lastButOne();
    run(dated(year -> year, last, before))
        .ifPresent(years -> agree("named visits", years, dated(this::name, last, before)));
  }

  private void checkSwappedNames() {
    try {
      sample
          .run(dated(this::name, inventory().lastButOne(), inventory().last()))
          .ifPresent(wrong -> breaches.add("swapped names of visits are not refused"));
    } catch (BadInputException e) {
      if (e.problem().code() != ProblemCode.NO_EARLIER_VISIT) {
        throw e;
      }
    }
  }

  /** Half of each stratum's plots are measured a year after the others. */
  private static int yearInTurn(Row row) {
    return row.year() + row.plot() / 2 % 2;
  }

  private List<Map<String, String>> inTurns() {
    return sheet((row, cells) -> cells.put(YEAR, String.valueOf(yearInTurn(row))));
  }

  private void checkSurveysOfTwoYears() {
    // A plot that missed a survey has other latest visits.
    if (!inventory().has(Gap.ABSENT_PLOTS)) {
      agree(
          "surveys of two years",
          plain,
          sample.change(inTurns(), Visits.LATEST, Visits.PREVIOUS).with(LIST, list()));
    }
  }

  /** A list does not make losses of the plots that are measured in the other year. */
  private void checkOneTurn() {
    if (!inventory().has(Gap.ABSENT_PLOTS)
        && sample.canPredict(inventory().rows(), SurveyLaws::yearInTurn)) {
      Config turn = sample.change(inTurns(), inventory().last(), inventory().lastButOne());
      run(turn).ifPresent(alone -> agree("one turn of a list", alone, turn.with(LIST, list())));
    }
  }

  /**
   * Nor does it make a loss of the first plot, whose tidy trees are all there again at the next
   * visit.
   */
  private void checkSkippedPlots() {
    List<Integer> years = inventory().years();
    Predicate<Row> isTidy = row -> row.tree().matches("[1-" + UntidyInventory.SPECIES.size() + "]");
    List<Row> rows =
        inventory().rows().stream()
            .filter(row -> row.plot() > 1 || (row.year() != years.get(1) && isTidy.test(row)))
            .toList();
    if (years.size() > 2
        && Collections.disjoint(inventory().gaps(), CANNOT_SHOW_A_SKIP)
        && sample.canPredict(rows)) {
      Config middle =
          sample.change(rows.stream().map(Row::cells).toList(), years.get(1), years.get(0));
      run(middle)
          .ifPresent(alone -> agree("a skipped plot on a list", alone, middle.with(LIST, list())));
    }
  }

  private Optional<Result> run(Config change) {
    return sample.run(sample.withAllTables(change));
  }

  private void agree(String what, Result expected, Config change) {
    Map<String, Double> wanted = means(expected);
    Map<String, Double> found = run(change).map(SurveyLaws::means).orElse(Map.of());
    wanted.forEach(
        (key, mean) ->
            breaches.equal(
                what + ", " + key, mean, found.getOrDefault(key, Double.NaN), Breaches.SEARCH));
  }

  /**
   * Returns the means of all tables. The visits of a series go by their places, not their names.
   */
  private static Map<String, Double> means(Result result) {
    List<String> visits =
        Stream.of(SERIES)
            .filter(result.tables()::containsKey)
            .flatMap(file -> LawCase.rows(result, file).stream())
            .map(row -> String.valueOf(row.get("visit")))
            .distinct()
            .toList();
    Map<String, Double> all = new TreeMap<>();
    for (String file :
        Stream.concat(Stream.of("totals.csv", "change.csv"), MonitoringLaws.parted(result).stream())
            .toList()) {
      LawCase.means(result, file)
          .forEach(
              (key, mean) -> {
                String[] parts = key.split(" ", 2);
                all.put(
                    file
                        + " "
                        + (file.equals(SERIES) ? visits.indexOf(parts[0]) + " " + parts[1] : key),
                    mean);
              });
    }
    return all;
  }
}
