package io.treemass.tables.internal.visits;

import io.treemass.tables.BadInputException;
import io.treemass.tables.ProblemCode;
import io.treemass.tables.Remedy;
import io.treemass.tables.Role;
import io.treemass.tables.Variable;
import io.treemass.tables.internal.columns.Hints;
import io.treemass.tables.internal.columns.Table;
import io.treemass.tables.internal.plots.Grouping;
import io.treemass.tables.internal.text.Header;
import io.treemass.tables.internal.text.HeaderWords;
import io.treemass.tables.internal.text.Topic;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the column that tells the visits of a table apart. */
public final class VisitColumn {

  private static final String NUMBER = "(id|no|nr|num|number)?";
  private static final Pattern CENSUS =
      Pattern.compile(
          "(plot|visit|census|survey|inventory|inv|meas|measurement|campaign|cycle)?(visit|visita|visite|census|censo|survey|inventory|inventur|inventaire|inventario|campaign|campagne|campanha|campana|cycle|period|periode|periodo|round|occasion|ocasiao|measurement|remeasurement|medicao|medicion|aufnahme|messung|event)"
              + NUMBER
              + "|(visit|census|survey|inventory|inv|meas|measurement|campaign|sample|sampling|aufnahme)?(year|yr|jahr|annee|ano|anio)");
  private static final Pattern DATE =
      Pattern.compile(
          "(visit|census|survey|inventory|inv|meas|measurement|campaign|exact|sample|aufnahme)?(date|datum|fecha|data|time)");
  static final Pattern ANY = Pattern.compile(CENSUS.pattern() + "|" + DATE.pattern());
  private static final Pattern PART_OF_PLOT =
      Pattern.compile(".*(stem|fuste|tallo|tige|bole|sub|quad).*");
  static final int MOST_VISITS = 60;

  /** The options that name the present visit and the earlier one. */
  static final String VISIT = "visit";

  static final String SINCE = "since";

  /**
   * Rows of one identifier are of one tree if their diameters typically differ by less than this,
   * on the log scale.
   */
  private static final double SAME_TREE = 0.3;

  private final Table trees;
  private final IntUnaryOperator plots;

  private VisitColumn(Table trees) {
    this(trees, Grouping.plotNumbers(trees));
  }

  VisitColumn(Table trees, IntUnaryOperator plots) {
    this.trees = trees;
    this.plots = plots;
  }

  /** Returns the columns that may tell visits apart, the likeliest first, or asks for one. */
  public List<String> columns() {
    List<String> columns =
        Stream.concat(column().stream(), Hints.of(trees, Role.VISIT, ANY).stream())
            .distinct()
            .toList();
    if (columns.isEmpty()) {
      throw trees.ask(
          ProblemCode.NO_VISIT_COLUMN,
          "no column tells visits apart. Say which does.",
          List.of(Remedy.anyColumn(Role.VISIT.key())));
    }
    return columns;
  }

  /** Returns the columns that are headed as those of visits, with any dates last. */
  static List<String> headed(Table trees) {
    return Hints.of(trees, Role.VISIT, ANY).stream()
        .sorted(Comparator.comparing(column -> isDate(trees, column)))
        .toList();
  }

  /**
   * Reads the times of some rows from the column that tells the visits of their whole table apart.
   */
  static Optional<VisitTimes> times(Table rows) {
    Optional<String> found;
    try {
      found = new VisitColumn(rows.asRead()).column();
    } catch (BadInputException ofOtherRows) {
      found = Optional.empty();
    }
    return found.map(column -> new VisitTimes(rows, column)).or(() -> VisitTimes.of(rows));
  }

  /** Whether a column is that of the visits, or is headed as one. */
  public static boolean isVisit(Table table, String column) {
    String own = Role.VISIT.key();
    return ANY.matcher(Header.squeeze(column)).matches()
        || HeaderWords.of(column).names(Role.VISIT)
        || (table.has(own) && table.header(own).equals(column));
  }

  Optional<FieldDays> days(String column) {
    return FieldDays.of(Hints.text(trees, column), plots);
  }

  /**
   * Whether the plots were measured in rounds. Where trees have identifiers, those must recur,
   * unless they only number the rows of many years.
   */
  boolean hasRounds(String column) {
    return days(column).filter(FieldDays::hasRounds).isPresent()
        && (Hints.identifier(trees).isEmpty()
            || repeatsBetween(IntStream.range(0, trees.size()).toArray(), Hints.text(trees, column))
            || new VisitColumn(trees.asRead()).hasNoLastingIds(column));
  }

  private boolean hasNoLastingIds(String column) {
    List<String> cells = Hints.text(trees, column);
    return trees.canRead(Variable.PLOT.key())
        && spansYears(cells)
        && !repeatsBetween(IntStream.range(0, trees.size()).toArray(), cells);
  }

  static boolean isDate(Table trees, String column) {
    HeaderWords words = HeaderWords.of(trees.header(column));
    return DATE.matcher(Header.squeeze(trees.header(column))).matches()
        || !Collections.disjoint(words.words(), List.of("date", "datum", "fecha"))
        || (!words.has(Topic.VISIT, Topic.TIME)
            && firstValues(trees, column)
                .anyMatch(cell -> !Double.isNaN(FieldDays.day(cell, true))));
  }

  private static Stream<String> firstValues(Table trees, String column) {
    return Hints.text(trees, column).stream().limit(1000).filter(cell -> !cell.isEmpty()).limit(20);
  }

  /** Returns the column that tells several visits to a plot apart, if there are any. */
  public static Optional<String> find(Table table) {
    return new VisitColumn(table).column();
  }

  /** Offers the visits as the values of an option: that of the present visit, or of the earlier. */
  List<Remedy> offer(String column, String option, boolean ordered) {
    String relative = option.equals(VISIT) ? VisitChoice.LATEST : VisitChoice.PREVIOUS;
    return Stream.concat(
            Stream.of(relative).filter(unused -> ordered),
            names(column).stream().limit(MOST_VISITS))
        .map(name -> choice(option, name))
        .toList();
  }

  static Remedy choice(String option, String name) {
    String visit =
        switch (name) {
          case VisitChoice.LATEST -> "each plot's latest visit";
          case VisitChoice.PREVIOUS ->
              option.equals(VISIT)
                  ? "each plot's visit before its latest"
                  : "each plot's visit before";
          default -> "the visit " + name;
        };
    return Remedy.of((option.equals(VISIT) ? "Take " : "The change since ") + visit, option, name);
  }

  /** Returns the names that a table's visits go by, the latest first; none if it has only one. */
  public static List<String> names(Table table) {
    VisitColumn visits = new VisitColumn(table);
    return visits.column().map(visits::names).orElse(List.of());
  }

  private List<String> names(String column) {
    Set<String> cells = new HashSet<>(Hints.text(trees, column));
    cells.remove("");
    Set<String> years = cells.stream().map(VisitTimes::year).collect(Collectors.toSet());
    return (years.size() > 1 && !years.contains("") ? years : cells)
        .stream().sorted(Comparator.reverseOrder()).toList();
  }

  boolean isOrdered(String column) {
    return new VisitTimes(trees, column).areOrdered();
  }

  /** Returns the column that tells several visits to a plot apart, if there are any. */
  private Optional<String> column() {
    int[] all = IntStream.range(0, trees.size()).toArray();
    Predicate<String> parts =
        column -> {
          List<String> cells = Hints.text(trees, column);
          return isDate(trees, column)
              ? spansYears(cells) || hasRounds(column) || repeatsBetween(all, cells)
              : variesInPlot(cells) && !namesMethods(all, cells);
        };
    return headed(trees).stream()
        .filter(parts)
        .findFirst()
        .or(
            () ->
                Hints.isChosen(trees, Role.VISIT)
                    ? Optional.empty()
                    : unnamed(all)
                        .or(
                            () ->
                                Hints.free(trees).stream()
                                    .filter(this::holdsYears)
                                    .filter(parts)
                                    .findFirst()));
  }

  /**
   * Whether a column that is headed as that of the visits holds something else, such as letters for
   * methods.
   */
  public static boolean holdsOthers(Table table, String column) {
    return table.canRead(column)
        && firstValues(table, column).allMatch(cell -> cell.matches("\\p{L}"))
        && !headed(table).stream().findFirst().equals(Optional.of(column));
  }

  /** Single letters are no visits if each tree has only one of them. */
  private boolean namesMethods(int[] all, List<String> cells) {
    return Hints.identifier(trees).isPresent()
        && cells.stream().allMatch(cell -> cell.length() <= 1 && !cell.matches("\\d"))
        && !repeatsBetween(all, cells);
  }

  /** Whether a column whose header says nothing holds dates, or a few years. */
  private boolean holdsYears(String column) {
    return trees.census().layout().isEmpty()
        && HeaderWords.of(column).isSilent(Topic.TIME, Topic.VISIT)
        && !Hints.identifier(trees).equals(Optional.of(column))
        && firstValues(trees, column).findAny().isPresent()
        && firstValues(trees, column)
            .allMatch(
                cell ->
                    cell.matches("19[5-9]\\d|20[0-4]\\d")
                        || !Double.isNaN(FieldDays.day(cell, true))
                        || !Double.isNaN(FieldDays.day(cell, false)))
        && Hints.text(trees, column).stream()
                .map(VisitTimes::year)
                .distinct()
                .limit(MOST_VISITS)
                .count()
            < Math.min(MOST_VISITS, 1 + trees.size() / 2);
  }

  private boolean variesInPlot(List<String> cells) {
    Map<Integer, String> first = new HashMap<>();
    return IntStream.range(0, cells.size())
        .anyMatch(
            i ->
                !cells.get(i).isEmpty()
                    && !first
                        .computeIfAbsent(plots.applyAsInt(i), unused -> cells.get(i))
                        .equals(cells.get(i)));
  }

  /** Whether a tenth of some plot's dates lie two years or more from another tenth. */
  boolean spansYears(List<String> cells) {
    Map<String, String> years = new HashMap<>();
    Map<Integer, List<Integer>> byPlot = new HashMap<>();
    for (int i = 0; i < cells.size(); i++) {
      String year = years.computeIfAbsent(cells.get(i), VisitTimes::year);
      if (!year.isEmpty()) {
        byPlot
            .computeIfAbsent(plots.applyAsInt(i), unused -> new ArrayList<>())
            .add(Integer.valueOf(year));
      }
    }
    byPlot.values().forEach(Collections::sort);
    return byPlot.values().stream()
        .anyMatch(
            each -> each.get(each.size() - 1 - each.size() / 10) - each.get(each.size() / 10) >= 2);
  }

  /** Returns the pairs of rows that follow each other under one identifier in a plot. */
  private List<int[]> repeats(int[] positions) {
    List<int[]> pairs = new ArrayList<>();
    Hints.identifier(trees)
        .map(column -> Hints.text(trees, column))
        .ifPresent(
            ids -> {
              Map<Integer, Map<String, Integer>> last = new HashMap<>();
              for (int i : positions) {
                String id = ids.get(i);
                Integer before =
                    id.isEmpty()
                        ? null
                        : last.computeIfAbsent(plots.applyAsInt(i), unused -> new HashMap<>())
                            .put(id, i);
                if (before != null) {
                  pairs.add(new int[] {before, i});
                }
              }
            });
    return pairs;
  }

  boolean repeatsBetween(int[] positions, List<String> cells) {
    return 10
            * repeats(positions).stream()
                .filter(pair -> !cells.get(pair[0]).equals(cells.get(pair[1])))
                .count()
        > positions.length;
  }

  /**
   * Finds, whatever its header, a column of few values in which the rows of one tree all differ,
   * while its diameter stays much the same.
   */
  private Optional<String> unnamed(int[] all) {
    List<int[]> pairs = repeats(all);
    if (5 * pairs.size() < all.length || pairs.size() < 2) {
      return Optional.empty();
    }
    double[] diameters = trees.numbersIfReadable(Variable.D.key());
    double[] changes =
        pairs.stream()
            .mapToDouble(pair -> Math.abs(Math.log(diameters[pair[1]] / diameters[pair[0]])))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    if (changes.length == 0 || changes[changes.length / 2] > SAME_TREE) {
      return Optional.empty();
    }
    Set<String> measured =
        trees.columns().stream()
            .filter(name -> Variable.named(name).isPresent() && !name.equals(Variable.AGE.key()))
            .flatMap(name -> Stream.of(name, trees.header(name)))
            .collect(Collectors.toSet());
    return trees.columns().stream()
        .filter(
            name ->
                trees.canRead(name)
                    && !measured.contains(name)
                    && !trees.census().uses().containsKey(name)
                    && !PART_OF_PLOT.matcher(Header.squeeze(name)).matches())
        .filter(
            name -> {
              List<String> cells = Hints.text(trees, name);
              return cells.stream().distinct().limit(MOST_VISITS).count()
                      < Math.min(MOST_VISITS, all.length)
                  && 10
                          * pairs.stream()
                              .filter(pair -> cells.get(pair[0]).equals(cells.get(pair[1])))
                              .count()
                      < pairs.size();
            })
        .findFirst();
  }
}
