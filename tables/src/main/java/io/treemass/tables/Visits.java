package io.treemass.tables;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the censuses in one table, and chooses among them. */
public final class Visits {
  /** Stands for each plot's most recent visit. */
  public static final String LATEST = "latest";

  /** Stands for the visit before that. */
  public static final String PREVIOUS = "previous";

  private static final String NUMBER = "(id|no|nr|num|number)?";
  private static final Pattern CENSUS =
      Pattern.compile(
          "(plot|visit|census|survey|inventory|inv|meas|measurement|campaign|cycle)?(visit|visita|visite|census|censo|survey|inventory|inventur|inventaire|inventario|campaign|campagne|campanha|campana|cycle|period|periode|periodo|round|occasion|ocasiao|measurement|remeasurement|medicao|medicion|aufnahme|messung|event)"
              + NUMBER
              + "|(visit|census|survey|inventory|inv|meas|measurement|campaign|sample|sampling|aufnahme)?(year|yr|jahr|annee|ano|anio)");
  private static final Pattern DATE =
      Pattern.compile(
          "(visit|census|survey|inventory|inv|meas|measurement|campaign|exact|sample|aufnahme)?(date|datum|fecha|data|time)");
  private static final Pattern ANY = Pattern.compile(CENSUS.pattern() + "|" + DATE.pattern());
  private static final Pattern PART_OF_PLOT =
      Pattern.compile(".*(stem|fuste|tallo|tige|bole|sub|quad).*");
  private static final Pattern YEAR =
      Pattern.compile(
          "(?<![\\d.,])((?:19|20)\\d\\d)(?:[01]\\d[0-3]\\d)?(?!\\d)|\\d\\d?\\.\\d\\d?\\.((?:19|20)\\d\\d)");
  private static final int MOST_VISITS = 60;

  /**
   * Rows of one identifier are of one tree if their diameters typically differ by less than this,
   * on the log scale.
   */
  private static final double SAME_TREE = 0.3;

  private final TreeTable trees;
  private final IntUnaryOperator plots;

  private Visits(TreeTable trees) {
    this.trees = trees;
    plots = Hints.plots(trees);
  }

  /**
   * Returns the rows of one visit: by its value, by the year in that, or each plot's {@link
   * #LATEST} or {@link #PREVIOUS}.
   */
  public static TreeTable choose(TreeTable table, String visit) {
    Visits visits = new Visits(table);
    Optional<String> found = visits.column();
    List<String> columns =
        Stream.concat(found.stream(), Hints.of(table, Role.VISIT, ANY).stream())
            .distinct()
            .toList();
    if (columns.isEmpty()) {
      throw new BadInputException(
          table.name()
              + ": no column tells visits apart. Name it, as in "
              + Remedy.flag(Role.VISIT.key(), "HEADER")
              + ".");
    } else if (visit.equals(LATEST) || visit.equals(PREVIOUS)) {
      String column = columns.get(0);
      IntPredicate last = visits.latest(column);
      Visits left =
          visit.equals(LATEST) ? visits : new Visits(visits.keep(column, last.negate(), visit));
      return left.keep(column, left.latest(column), visit);
    }
    for (String column : columns) {
      List<String> cells = Hints.text(table, column);
      Set<String> matching = new HashSet<>(cells);
      matching.removeIf(
          cell ->
              !cell.equalsIgnoreCase(visit)
                  && !year(cell).equals(visit)
                  && !cell.equals(visit + ".0"));
      if (!matching.isEmpty()) {
        IntPredicate chosen = i -> matching.contains(cells.get(i));
        if (visit.matches("\\d{4}")
            && visits.days(column).filter(days -> days.isCutBy(chosen)).isPresent()) {
          throw new BadInputException(
              table.name()
                  + ": some plots were measured over the turn of the year, so "
                  + visit
                  + " would take only a part of them. Give --visit "
                  + LATEST
                  + " or --visit "
                  + PREVIOUS
                  + ", or add a column census.");
        }
        return visits.keep(column, chosen, visit);
      }
    }
    throw new BadInputException(
        table.name()
            + ": there is no visit "
            + Words.quote(visit)
            + ". "
            + visits.offer(columns.get(0), true));
  }

  /** Whether a column is that of the visits, or is headed as one. */
  public static boolean isVisit(TreeTable table, String column) {
    String own = Role.VISIT.key();
    return ANY.matcher(Header.squeeze(column)).matches()
        || (table.has(own) && table.header(own).equals(column));
  }

  private TreeTable keep(String column, IntPredicate test, String visit) {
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
    boolean dates = isDate(column);
    Optional<FieldDays> rounds =
        days(column).filter(unused -> hasRounds(column) && !spansYears(cells));
    if (rounds.isPresent()) {
      return rounds.get().inLastRound();
    }
    Map<String, Double> order = new HashMap<>();
    cells.stream()
        .filter(cell -> !cell.isEmpty())
        .distinct()
        .forEach(cell -> order.put(cell, order(cell, column)));
    ToDoubleFunction<Integer> time =
        i -> order.getOrDefault(cells.get(i), Double.NEGATIVE_INFINITY);
    Map<Integer, Double> last = new HashMap<>();
    IntStream.range(0, trees.size())
        .forEach(i -> last.merge(plots.applyAsInt(i), time.applyAsDouble(i), Math::max));
    // A census may run over the turn of a year, unless trees were measured in both.
    double slack =
        dates
                && !repeatsBetween(
                    IntStream.range(0, trees.size())
                        .filter(
                            i ->
                                time.applyAsDouble(i)
                                    >= last.getOrDefault(plots.applyAsInt(i), 0.0) - 1)
                        .toArray(),
                    cells)
            ? 1
            : 0;
    return i -> time.applyAsDouble(i) >= last.getOrDefault(plots.applyAsInt(i), 0.0) - slack;
  }

  private double order(String cell, String column) {
    String number = year(cell).isEmpty() ? cell.replaceFirst("^\\D+", "") : year(cell);
    if (!number.matches("\\d+(\\.\\d+)?")) {
      throw new BadInputException(
          trees.name()
              + ": the visits have no order that treemass can tell. "
              + offer(column, false));
    }
    boolean shortYear =
        number.matches("\\d\\d?")
            && Header.squeeze(trees.header(column)).matches(".*(year|yr|jahr|annee|ano|anio)");
    return shortYear ? FieldDays.fullYear(Integer.parseInt(number)) : Double.parseDouble(number);
  }

  private Optional<FieldDays> days(String column) {
    return FieldDays.of(Hints.text(trees, column), plots);
  }

  /** Whether the plots were measured in rounds. Where trees have identifiers, those must recur. */
  private boolean hasRounds(String column) {
    return days(column).filter(FieldDays::hasRounds).isPresent()
        && (Hints.identifier(trees).isEmpty()
            || repeatsBetween(
                IntStream.range(0, trees.size()).toArray(), Hints.text(trees, column)));
  }

  private static String year(String cell) {
    Matcher year = YEAR.matcher(cell);
    if (year.find()) {
      return Objects.requireNonNullElse(year.group(1), year.group(2));
    }
    return cell.matches("\\d\\d?([./])\\d\\d?\\1\\d\\d")
        ? String.valueOf(FieldDays.fullYear(Integer.parseInt(cell.substring(cell.length() - 2))))
        : "";
  }

  private boolean isDate(String column) {
    return DATE.matcher(Header.squeeze(trees.header(column))).matches();
  }

  /** Asks which is meant, if the rows hold a plot or its trees at several visits. */
  static void requireOne(TreeTable table) {
    Visits visits = new Visits(table);
    visits
        .column()
        .ifPresent(
            column -> {
              throw new BadInputException(
                  table.name()
                      + ": the table holds several visits to the same "
                      + (table.has(Variable.PLOT.key()) ? "plots" : "trees")
                      + ", which must not be added up. "
                      + "If these are not visits, give "
                      + Remedy.none(Role.VISIT.key())
                      + (table.has(Variable.PLOT.key())
                          ? ", or if they are sites, "
                              + Remedy.flag(Role.SITE.key(), table.header(column))
                          : "")
                      + ". For the change, add the earlier one as --since. "
                      + visits.offer(column, true));
            });
  }

  private String offer(String column, boolean withLatest) {
    Set<String> cells = new TreeSet<>(Hints.text(trees, column));
    cells.remove("");
    Set<String> years =
        cells.stream().map(Visits::year).collect(Collectors.toCollection(TreeSet::new));
    List<String> values = List.copyOf(years.size() > 1 && !years.contains("") ? years : cells);
    List<String> choices = new ArrayList<>(withLatest ? List.of(LATEST) : List.of());
    IntStream.range(0, values.size()).forEach(i -> choices.add(values.get(values.size() - 1 - i)));
    return "Say which value of "
        + Words.quote(trees.header(column))
        + " to take (in a config, \"visit\" beside \"file\")"
        + (withLatest ? ", or each plot's latest:" : ":")
        + Remedy.lines("--visit", choices);
  }

  /** Returns the column that tells several visits to a plot apart, if there are any. */
  private Optional<String> column() {
    int[] all = IntStream.range(0, trees.size()).toArray();
    List<String> named = Hints.of(trees, Role.VISIT, ANY);
    return named.stream()
        .sorted(Comparator.comparing(this::isDate))
        .filter(
            column -> {
              List<String> cells = Hints.text(trees, column);
              return isDate(column)
                  ? spansYears(cells) || hasRounds(column) || repeatsBetween(all, cells)
                  : variesInPlot(cells);
            })
        .findFirst()
        .or(() -> Hints.isChosen(trees, Role.VISIT) ? Optional.empty() : unnamed(all));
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
  private boolean spansYears(List<String> cells) {
    Map<String, String> years = new HashMap<>();
    Map<Integer, List<Integer>> byPlot = new HashMap<>();
    for (int i = 0; i < cells.size(); i++) {
      String year = years.computeIfAbsent(cells.get(i), Visits::year);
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
              Map<String, Integer> last = new HashMap<>();
              for (int i : positions) {
                Integer before =
                    ids.get(i).isEmpty()
                        ? null
                        : last.put(plots.applyAsInt(i) + " " + ids.get(i), i);
                if (before != null) {
                  pairs.add(new int[] {before, i});
                }
              }
            });
    return pairs;
  }

  private boolean repeatsBetween(int[] positions, List<String> cells) {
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
