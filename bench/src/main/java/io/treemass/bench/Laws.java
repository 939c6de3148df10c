package io.treemass.bench;

import static io.treemass.bench.LawCase.means;
import static io.treemass.bench.LawCase.number;
import static io.treemass.bench.LawCase.rows;

import io.treemass.bench.UntidyInventory.Course;
import io.treemass.bench.UntidyInventory.Gap;
import io.treemass.bench.UntidyInventory.Row;
import io.treemass.bench.UntidyInventory.Spelling;
import io.treemass.jobs.Config;
import io.treemass.jobs.Result;
import io.treemass.model.Execution;
import io.treemass.report.Table;
import io.treemass.tables.BadInputException;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.Visits;
import io.treemass.tables.Words;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.rng.sampling.ListSampler;

/** The laws that every prediction obeys, checked on random untidy inventories. */
final class Laws {
  private static final int INVENTORIES = 1000;

  private static final String TOTALS = "totals.csv";
  private static final String CHANGE = "change.csv";
  private static final String WHERE = "predict.trees.where";

  private final LawCase sample;
  private final UntidyInventory inventory;
  private final Config stock;
  private final Config change;
  private final Result both;
  private final Breaches breaches = new Breaches();

  /** The laws, in their order. */
  enum Law {
    A_CUT_CHANGES_NO_TREE,
    PARTS_ADD_UP,
    A_CHANGE_IS_A_DIFFERENCE,
    SPELLING_DOES_NOT_MATTER,
    WHAT_IS_PRINTED_WAS_USED,
    EVERY_ROW_COUNTS
  }

  private Laws(LawCase sample, Config stock, Result both) {
    this.sample = sample;
    this.stock = stock;
    this.both = both;
    inventory = sample.inventory;
    change = sample.withChange(stock);
  }

  static void run(Consumer<Object> out) {
    List<Optional<Map<Law, List<String>>>> all =
        Execution.withSeed(0)
            .map(Integer.getInteger("treemass.inventories", INVENTORIES), Laws::breaches);
    List<Map<Law, List<String>>> predicted = all.stream().flatMap(Optional::stream).toList();
    Table table = Table.of("law", "inventories", "broken_in");
    for (Law law : Law.values()) {
      List<String> first =
          predicted.stream()
              .flatMap(each -> each.getOrDefault(law, List.of()).stream().limit(1))
              .toList();
      first.stream().limit(5).forEach(out);
      table.row(law.name().toLowerCase(Locale.ROOT), predicted.size(), first.size());
    }
    out.accept(table);
    out.accept(
        all.size()
            - predicted.size()
            + " more were refused, as their model needs heights that they lack.");
  }

  /** Returns how one inventory breaks each law; nothing if it is rightly refused. */
  static Optional<Map<Law, List<String>>> breaches(int seed) {
    try {
      Path folder = Files.createTempDirectory("laws");
      try {
        return breaches(new LawCase(seed, folder), "Inventory " + seed);
      } finally {
        try (Stream<Path> files = Files.list(folder)) {
          for (Path file : files.toList()) {
            Files.delete(file);
          }
        }
        Files.delete(folder);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Optional<Map<Law, List<String>>> breaches(LawCase sample, String name) {
    Map<Law, List<String>> found = new EnumMap<>(Law.class);
    BiConsumer<Law, String> add =
        (law, text) ->
            found
                .computeIfAbsent(law, unused -> new ArrayList<>())
                .add(name + " (" + sample + "): " + text);
    Config stock = sample.stock();
    Optional<Result> both;
    try {
      both = sample.run(sample.withAllTables(sample.withChange(stock)));
    } catch (BadInputException e) {
      add.accept(Law.A_CHANGE_IS_A_DIFFERENCE, "refused: " + e.getMessage());
      return Optional.of(found);
    }
    for (Law law : both.isEmpty() ? List.<Law>of() : List.of(Law.values())) {
      Laws laws = new Laws(sample, stock, both.orElseThrow());
      try {
        laws.check(law);
      } catch (BadInputException e) {
        laws.breaches.add("refused: " + e.getMessage());
      }
      laws.breaches.found.forEach(text -> add.accept(law, text));
    }
    return both.map(unused -> found);
  }

  private void check(Law law) {
    switch (law) {
      case A_CUT_CHANGES_NO_TREE -> checkCuts();
      case PARTS_ADD_UP -> checkParts();
      case A_CHANGE_IS_A_DIFFERENCE -> checkChange();
      case SPELLING_DOES_NOT_MATTER -> {
        checkSpellings();
        new ShapeLaws(sample, both, breaches).check();
      }
      case WHAT_IS_PRINTED_WAS_USED -> checkPrinted();
      case EVERY_ROW_COUNTS -> checkRows();
    }
    new MonitoringLaws(sample, both, breaches).check(law);
    new SurveyLaws(sample, both, breaches).check(law);
  }

  private static Map<Row, Double> trees(Result result, List<Row> written) {
    Map<Row, Double> means = new HashMap<>();
    rows(result, "trees.csv")
        .forEach(row -> means.put(written.get((int) number(row, "row") - 1), number(row, "mean")));
    return means;
  }

  private void checkCuts() {
    Map<Row, Double> whole = trees(both, inventory.rows());
    Map.of(
            "without the change", stock,
            "among large trees", stock.with(WHERE, "d >= 25"),
            "among beeches", change.with(WHERE, "species == 'Fagus sylvatica'"))
        .forEach(
            (cut, config) ->
                sample
                    .run(config)
                    .ifPresent(
                        part ->
                            breaches.agree(
                                cut, whole, trees(part, inventory.rows()), Breaches.ROUNDING)));
    List<Row> shuffled = new ArrayList<>(inventory.rows());
    ListSampler.shuffle(sample.random, shuffled);
    sample
        .run(sample.stock(shuffled, Spelling.PLAIN))
        .ifPresent(
            other ->
                breaches.agree(
                    "in another order", whole, trees(other, shuffled), Breaches.ROUNDING));
  }

  private void checkParts() {
    Map<String, Double> totals = means(both, TOTALS);
    Map<String, Double> species = new TreeMap<>();
    rows(both, "species.csv")
        .forEach(
            row -> species.merge("all " + row.get("quantity"), number(row, "mean"), Double::sum));
    breaches.agree("the sum of the species", totals, species, Breaches.ROUNDING);
    if (sample.form == LawCase.Form.SHEET) {
      breaches.equal(
          "the sum of the shares in assignments.csv",
          100,
          rows(both, "assignments.csv").stream()
              .mapToDouble(row -> number(row, "share_percent"))
              .sum(),
          Breaches.ROUNDING);
    }
    Optional<Result> large = sample.run(change.with(WHERE, "d >= 25"));
    Optional<Result> small = sample.run(change.with(WHERE, "d < 25"));
    for (String file : List.of(TOTALS, CHANGE)) {
      Map<String, Double> whole = means(both, file);
      if (large.isPresent() && small.isPresent()) {
        Map<String, Double> classes = means(large.get(), file);
        means(small.get(), file).forEach((key, mean) -> classes.merge(key, mean, Double::sum));
        // A stem that is predicted without a diameter meets neither condition.
        rows(both, file.equals(TOTALS) ? "by.csv" : "change-by.csv").stream()
            .filter(row -> "d".equals(row.get("by")) && "(blank)".equals(row.get("class")))
            .forEach(
                row ->
                    classes.merge(
                        row.get("stratum") + " " + row.get("quantity"),
                        number(row, "mean"),
                        Double::sum));
        breaches.agree("the sum of two classes in " + file, whole, classes, Breaches.ROUNDING);
      }
      Map<String, Double> strata = new TreeMap<>();
      rows(both, file).stream()
          .filter(
              row ->
                  !"all".equals(row.get("stratum"))
                      && !String.valueOf(row.get("unit")).contains("/ha"))
          .forEach(
              row -> strata.merge("all " + row.get("quantity"), number(row, "mean"), Double::sum));
      breaches.agree("the sum of the strata in " + file, whole, strata, Breaches.ROUNDING);
    }
  }

  private void checkChange() {
    Map<String, Double> changes = means(both, CHANGE);
    changes.forEach(
        (key, mean) -> {
          if (inventory.course() == Course.UNCHANGED) {
            breaches.equal("the change in " + key, 0, mean, Breaches.ROUNDING);
          } else if (inventory.course() == Course.GROWING && mean < 0) {
            breaches.add("the change in " + key + " is " + mean + ", though no tree shrank");
          }
        });
    sample
        .run(stock.with("predict.since", Visits.PREVIOUS))
        .filter(unused -> inventory.years().size() == 2 || !inventory.has(Gap.ABSENT_PLOTS))
        .ifPresent(
            other ->
                breaches.agree(
                    "since the previous visit", changes, means(other, CHANGE), Breaches.ROUNDING));
    Config earlier = stock.with("predict.trees.visit", String.valueOf(inventory.lastButOne()));
    if (!inventory.has(Gap.DIAMETERS)
        && !inventory.has(Gap.SMALL_STEMS)
        && both.notices().stream().noneMatch(each -> each.is(NoticeCode.MISSING))) {
      sample
          .run(earlier)
          .ifPresent(
              before ->
                  breaches.equal(
                      "the change",
                      differenceOfPlots(before),
                      changes.getOrDefault("all agb", Double.NaN),
                      Breaches.ROUNDING));
    }
    for (int since : List.of(inventory.lastButOne(), inventory.last())) {
      try {
        sample
            .run(earlier.with("predict.since", String.valueOf(since)))
            .ifPresent(
                wrong ->
                    breaches.add(inventory.lastButOne() + " since " + since + " is not refused"));
      } catch (BadInputException rightly) {
        // The earlier visit is not earlier.
      }
    }
  }

  /** Returns what the plots with an area at both visits have gained, by the two stocks. */
  private double differenceOfPlots(Result earlier) {
    Function<Result, Map<String, Double>> plots =
        result ->
            rows(result, "plots.csv").stream()
                .filter(row -> "agb".equals(row.get("quantity")))
                .collect(
                    Collectors.toMap(
                        row -> String.valueOf(row.get("plot")), row -> number(row, "mean")));
    Map<String, Double> before = plots.apply(earlier);
    Map<String, Double> now = plots.apply(both);
    inventory.rows().stream()
        .filter(
            row -> Double.isNaN(row.area()) && row.alive() && row.year() >= inventory.lastButOne())
        .forEach(row -> now.remove(String.valueOf(row.plot())));
    return now.entrySet().stream()
        .mapToDouble(plot -> plot.getValue() - before.getOrDefault(plot.getKey(), plot.getValue()))
        // A plot without any prediction at one of the visits is not compared.
        .filter(gain -> !Double.isNaN(gain))
        .sum();
  }

  private void checkSpellings() {
    Map<String, Config> others = new TreeMap<>();
    for (Spelling spelling : EnumSet.complementOf(EnumSet.of(Spelling.PLAIN))) {
      others.put(spelling.name(), sample.withChange(sample.stock(inventory.rows(), spelling)));
    }
    if (inventory.years().size() == 2) {
      IntFunction<List<Row>> of =
          year -> inventory.rows().stream().filter(row -> row.year() == year).toList();
      others.put(
          "two files",
          sample
              .inFile(of.apply(inventory.last()), Spelling.POINTS)
              .with(
                  "predict.earlier.file",
                  sample.write(of.apply(inventory.lastButOne()), Spelling.PLAIN)));
    }
    // A class is labelled with the name as it is written.
    others.forEach(
        (name, config) ->
            sample
                .run(sample.withAllTables(config))
                .ifPresent(
                    other ->
                        Stream.concat(
                                Stream.of(TOTALS, CHANGE),
                                MonitoringLaws.parted(both).stream()
                                    .filter(
                                        file ->
                                            !(name.equals(Spelling.OTHER_NAMES.name())
                                                && file.endsWith("by.csv"))))
                            .forEach(
                                file ->
                                    breaches.agree(
                                        name + " in " + file,
                                        means(both, file),
                                        means(other, file),
                                        Breaches.SEARCH))));
  }

  /** The values that trees.csv prints give its means, and those give the totals. */
  private void checkPrinted() {
    List<Map<String, Object>> trees =
        rows(both, "trees.csv").stream().filter(row -> number(row, "mean") >= 0).toList();
    breaches.equal(
        "the sum of trees.csv",
        means(both, TOTALS).getOrDefault("all agb", Double.NaN),
        trees.stream().mapToDouble(row -> number(row, "mean")).sum(),
        Breaches.ROUNDING);
    if (sample.form == LawCase.Form.TANGENT) {
      for (Map<String, Object> tree : trees) {
        double size =
            number(tree, "density_used")
                / 1000
                * Math.pow(number(tree, "d_used"), 2)
                * number(tree, "h_used");
        breaches.equal(
            "row " + tree.get("row"),
            0.0673 * Math.pow(size, 0.976),
            number(tree, "mean"),
            Breaches.ROUNDING);
      }
    }
  }

  /** Every living stem has a row in trees.csv, and a warning counts those without a prediction. */
  private void checkRows() {
    List<Map<String, Object>> trees = rows(both, "trees.csv");
    breaches.equal(
        "the rows of trees.csv",
        inventory.rows().stream()
            .filter(row -> row.year() == inventory.last() && row.alive())
            .mapToInt(Row::count)
            .sum(),
        trees.size(),
        0);
    long without = trees.stream().filter(row -> Double.isNaN(number(row, "mean"))).count();
    if (without > 0
        && both.notices().stream()
            .noneMatch(
                each ->
                    each.is(NoticeCode.TREES_NOT_SUMMED)
                        && each.text().startsWith(Words.count(without, "tree")))) {
      breaches.add("no warning counts the " + without + " trees without a prediction");
    }
    if (without > 0
        && both.brief().stream()
            .noneMatch(line -> line.contains(Words.grouped(without) + " of the "))) {
      breaches.add("the answer does not name the " + without + " stems without a prediction");
    }
  }
}
