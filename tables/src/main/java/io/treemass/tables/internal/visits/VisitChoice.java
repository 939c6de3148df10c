package io.treemass.tables.internal.visits;

import io.treemass.tables.BadInputException;
import io.treemass.tables.ProblemCode;
import io.treemass.tables.Remedy;
import io.treemass.tables.Words;
import io.treemass.tables.internal.columns.Hints;
import io.treemass.tables.internal.columns.Table;
import io.treemass.tables.internal.plots.Grouping;
import io.treemass.tables.internal.plots.PlotSpelling;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Chooses the rows of one visit, of the visit before it, or of each visit in turn. */
public final class VisitChoice {
  /** Stands for each plot's most recent visit. */
  public static final String LATEST = "latest";

  /** Stands for the visit before that. */
  public static final String PREVIOUS = "previous";

  private final Table trees;
  private final IntUnaryOperator plots;
  private final VisitColumn finder;

  private VisitChoice(Table trees) {
    this.trees = trees;
    plots = Grouping.plotNumbers(trees);
    finder = new VisitColumn(trees, plots);
  }

  /**
   * Returns the rows of one visit: by its value, by the year in that, or each plot's {@link
   * #LATEST} or {@link #PREVIOUS}.
   */
  public static Table choose(Table rows, String visit) {
    Table table = inUse(rows, visit);
    VisitChoice visits = new VisitChoice(table);
    List<String> columns = visits.finder.columns();
    if (visit.equals(LATEST) || visit.equals(PREVIOUS)) {
      String column = columns.get(0);
      IntPredicate last = visits.latest(column);
      VisitChoice left =
          visit.equals(LATEST)
              ? visits
              : new VisitChoice(visits.keep(column, last.negate(), visit));
      return left.keep(column, left.latest(column), visit);
    }
    for (String column : columns) {
      List<String> cells = Hints.text(table, column);
      Set<String> matching = new HashSet<>(cells);
      matching.removeIf(cell -> !names(visit, cell));
      if (!matching.isEmpty()) {
        IntPredicate chosen = i -> matching.contains(cells.get(i));
        if (visit.matches("\\d{4}")) {
          visits.finder.days(column).ifPresent(days -> visits.requireWhole(days, chosen, visit));
        }
        return visits.keep(column, chosen, visit);
      }
    }
    throw table.ask(
        ProblemCode.NO_SUCH_VISIT,
        "there is no visit "
            + Words.quote(visit)
            + " under "
            + Words.quote(table.header(columns.get(0)))
            + ".",
        visits.finder.offer(
            columns.get(0), VisitColumn.VISIT, visits.finder.isOrdered(columns.get(0))));
  }

  /**
   * Returns the rows of the visit that another is to be compared with. {@link #PREVIOUS} is each
   * plot's last before its rows at that other visit. Any other name is as in {@link #choose}.
   */
  public static Table before(Table rows, String visit, String since) {
    try {
      return earlier(rows, visit, since);
    } catch (BadInputException e) {
      boolean ofSince =
          e.problem().remedies().stream()
              .flatMap(each -> each.values().stream())
              .anyMatch(value -> value.option().equals(VisitColumn.VISIT));
      throw ofSince
          ? new BadInputException(
              ProblemCode.NO_EARLIER_VISIT.of(e.problem().text(), earlierChoices(rows, visit)), e)
          : e;
    }
  }

  /** Offers the visits that a present one can really be compared with. */
  public static List<Remedy> earlierChoices(Table rows, String visit) {
    VisitColumn finder = new VisitChoice(rows).finder;
    Table present = choose(rows, visit);
    return finder.offer(finder.columns().get(0), VisitColumn.SINCE, true).stream()
        .filter(
            each -> {
              try {
                VisitOrder.require(earlier(rows, visit, each.values().get(0).text()), present);
                return true;
              } catch (BadInputException notEarlier) {
                return false;
              }
            })
        .toList();
  }

  private static Table earlier(Table rows, String visit, String since) {
    if (!since.equals(PREVIOUS)) {
      return choose(rows, since);
    }
    Table table = inUse(rows, visit);
    VisitChoice visits = new VisitChoice(table);
    String column = visits.finder.columns().get(0);
    VisitTimes times = visits.ordered(column);
    IntPredicate present = isAmong(table, choose(table, visit));
    Map<Integer, Double> starts = new HashMap<>();
    IntStream.range(0, table.size())
        .filter(present)
        .forEach(i -> starts.merge(visits.plots.applyAsInt(i), times.exactly(i), Math::min));
    IntPredicate earlier =
        i -> times.exactly(i) < starts.getOrDefault(visits.plots.applyAsInt(i), Double.NaN);
    VisitChoice left = new VisitChoice(visits.keep(column, earlier, since));
    IntPredicate last = isAmong(table, left.keep(column, left.latest(column), since));
    Set<Double> then =
        IntStream.range(0, table.size())
            .filter(last)
            .mapToObj(times::of)
            .collect(Collectors.toSet());
    if (then.isEmpty()) {
      throw table.ask(
          ProblemCode.NO_EARLIER_VISIT,
          "no plot has a visit before "
              + Words.quote(visit)
              + ". Take a later one as the present visit, or ask for no change.",
          List.of());
    }
    // A plot that is not found at the present visit counts if it was measured with the others.
    IntPredicate gone =
        i -> !starts.containsKey(visits.plots.applyAsInt(i)) && then.contains(times.of(i));
    // So does one whose only visit is no later than theirs. It is then known not to be new.
    double end =
        IntStream.range(0, table.size())
            .filter(last)
            .mapToDouble(times::exactly)
            .max()
            .orElseThrow();
    Set<Integer> twice =
        IntStream.range(0, table.size())
            .filter(last)
            .map(visits.plots)
            .boxed()
            .collect(Collectors.toSet());
    IntPredicate once =
        present
            .and(i -> !twice.contains(visits.plots.applyAsInt(i)))
            .and(i -> starts.getOrDefault(visits.plots.applyAsInt(i), Double.NaN) <= end);
    VisitChoice all = new VisitChoice(visits.keep(column, last.or(gone).or(once), since));
    return all.keep(column, all.latest(column), since);
  }

  private static Table inUse(Table rows, String visit) {
    Table table = PlotIdentity.overVisits(rows);
    return visit.equals(LATEST) || visit.equals(PREVIOUS) ? CurrentPlots.of(table) : table;
  }

  /**
   * Returns the name of the last visit: its own if a usual visit has half of the plots or more, and
   * else {@link #LATEST}.
   */
  public static String last(Table rows) {
    VisitChoice visits = new VisitChoice(PlotIdentity.overVisits(rows));
    String column = visits.finder.columns().get(0);
    VisitTimes times = visits.ordered(column);
    int[] dated = IntStream.range(0, rows.size()).filter(i -> !Double.isNaN(times.of(i))).toArray();
    int[] sizes =
        IntStream.of(dated)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    times::of, Collectors.mapping(visits.plots::applyAsInt, Collectors.toSet())))
            .values()
            .stream()
            .mapToInt(Set::size)
            .sorted()
            .toArray();
    if (times.areDates()
        || sizes.length == 0
        || 2L * sizes[sizes.length / 2]
            < IntStream.of(dated).map(visits.plots).distinct().count()) {
      return LATEST;
    }
    return Hints.text(visits.trees, column)
        .get(IntStream.of(dated).boxed().max(Comparator.comparingDouble(times::of)).orElseThrow());
  }

  /**
   * Names the visit of some rows by its value, or by its first and last year or number; nothing if
   * they have none.
   */
  public static String label(Table rows) {
    return VisitColumn.times(rows).map(VisitTimes::span).orElse("");
  }

  private static IntPredicate isAmong(Table table, Table some) {
    BitSet rows =
        IntStream.range(0, some.size())
            .map(some::row)
            .collect(BitSet::new, BitSet::set, BitSet::or);
    return i -> rows.get(table.row(i));
  }

  /**
   * Returns the rows of every visit, the earliest first. They are parted as one chosen visit is:
   * counting back from each plot's {@link #LATEST}, or by the value or year of the visits' column.
   */
  public static List<Table> all(Table rows, String visit) {
    Table table = inUse(rows, visit);
    VisitChoice visits = new VisitChoice(table);
    List<Table> all = new ArrayList<>();
    if (visit.equals(LATEST) || visit.equals(PREVIOUS)) {
      String column = visits.finder.columns().get(0);
      for (VisitChoice left = visits;
          left.trees.size() > 0 && all.size() < VisitColumn.MOST_VISITS; ) {
        IntPredicate last = left.latest(column);
        all.add(0, left.keep(column, last, visit));
        left = new VisitChoice(left.keep(column, last.negate(), visit));
      }
      return all;
    }
    String column =
        visits.finder.columns().stream()
            .filter(each -> Hints.text(table, each).stream().anyMatch(cell -> names(visit, cell)))
            .findFirst()
            .orElse(visits.finder.columns().get(0));
    List<String> cells = Hints.text(table, column);
    VisitTimes times = visits.ordered(column);
    boolean byYear = visit.matches("\\d{4}") && times.areYears();
    if (byYear) {
      visits.finder.days(column).ifPresent(days -> visits.requireWholeYears(days, times));
    }
    IntFunction<String> key =
        i ->
            byYear
                ? String.valueOf(times.of(i))
                : PlotSpelling.withoutPoint(cells.get(i)).toLowerCase(Locale.ROOT);
    return IntStream.range(0, table.size())
        .filter(i -> !cells.get(i).isEmpty())
        .boxed()
        .collect(Collectors.groupingBy(key::apply, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .sorted(Comparator.comparingDouble(each -> times.exactly(each.get(0))))
        .map(each -> table.select(each.stream().mapToInt(Integer::intValue).toArray()))
        .toList();
  }

  /** Refuses a year whose rows are only a part of some plot's round. */
  private void requireWhole(FieldDays days, IntPredicate inYear, String year) {
    if (days.isCutBy(inYear)) {
      throw trees.ask(
          ProblemCode.YEAR_CUTS_VISIT,
          "some plots were measured over the turn of the year, so "
              + year
              + " would take only some of their trees. Choose each plot's latest or previous visit,"
              + " or add a column headed census that numbers the visits.",
          Stream.of(LATEST, PREVIOUS)
              .map(name -> VisitColumn.choice(VisitColumn.VISIT, name))
              .toList());
    }
  }

  private void requireWholeYears(FieldDays days, VisitTimes times) {
    double[] years = IntStream.range(0, trees.size()).mapToDouble(times::of).toArray();
    DoubleStream.of(years)
        .filter(Double::isFinite)
        .distinct()
        .sorted()
        .forEach(year -> requireWhole(days, i -> years[i] == year, String.valueOf((int) year)));
  }

  private static boolean names(String visit, String cell) {
    return cell.equalsIgnoreCase(visit)
        || VisitTimes.year(cell).equals(visit)
        || cell.equals(visit + ".0");
  }

  private Table keep(String column, IntPredicate test, String visit) {
    List<String> cells = Hints.text(trees, column);
    return trees
        .keep(i -> !cells.get(i).isEmpty(), "they have no " + trees.header(column))
        .keep(within(cells, test), "they are not of the visit " + Words.quote(visit));
  }

  private static IntPredicate within(List<String> cells, IntPredicate test) {
    int[] filled = IntStream.range(0, cells.size()).filter(i -> !cells.get(i).isEmpty()).toArray();
    return i -> test.test(filled[i]);
  }

  private IntPredicate latest(String column) {
    List<String> cells = Hints.text(trees, column);
    boolean dates = VisitColumn.isDate(trees, column);
    Optional<FieldDays> rounds =
        finder.days(column).filter(unused -> finder.hasRounds(column) && !finder.spansYears(cells));
    if (rounds.isPresent()) {
      return rounds.get().inLastRound();
    }
    VisitTimes times = ordered(column);
    IntToDoubleFunction time = i -> cells.get(i).isEmpty() ? Double.NEGATIVE_INFINITY : times.of(i);
    Map<Integer, Double> last = new HashMap<>();
    IntStream.range(0, trees.size())
        .forEach(i -> last.merge(plots.applyAsInt(i), time.applyAsDouble(i), Math::max));
    // A census may run over the turn of a year, unless trees were measured in both.
    double slack =
        dates
                && !finder.repeatsBetween(
                    IntStream.range(0, trees.size())
                        .filter(
                            i ->
                                time.applyAsDouble(i)
                                    >= last.getOrDefault(plots.applyAsInt(i), 0.0) - 1)
                        .toArray(),
                    cells)
            ? 1
            : 0;
    IntPredicate recent =
        i -> time.applyAsDouble(i) >= last.getOrDefault(plots.applyAsInt(i), 0.0) - slack;
    return dates
        ? inLastRound(column, IntStream.range(0, trees.size()).filter(recent).toArray())
        : recent;
  }

  /** Plots that are measured more than once a year have several rounds among their recent rows. */
  private IntPredicate inLastRound(String column, int[] recent) {
    VisitColumn within = new VisitChoice(trees.select(recent)).finder;
    IntPredicate last =
        within
            .days(column)
            .filter(unused -> within.hasRounds(column))
            .map(FieldDays::inLastRound)
            .orElse(i -> true);
    return IntStream.range(0, recent.length)
            .filter(last)
            .map(i -> recent[i])
            .collect(BitSet::new, BitSet::set, BitSet::or)
        ::get;
  }

  private VisitTimes ordered(String column) {
    VisitTimes times = new VisitTimes(trees, column);
    if (!times.areOrdered()) {
      throw trees.ask(
          ProblemCode.VISITS_UNORDERED,
          "treemass cannot tell the order of the visits. Say which value of "
              + Words.quote(trees.header(column))
              + " to take. For a series of visits, number them, or give dates that put them in one"
              + " order.",
          finder.offer(column, VisitColumn.VISIT, false));
    }
    return times;
  }
}
