package io.treemass.model.formula;

import io.treemass.tables.BadInputException;
import io.treemass.tables.Groups;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * What a condition says of plots, as opposed to their trees. It is evaluated with everything about
 * the tree unknown, in three-valued logic, and a plot stays unless the result is certainly false.
 */
final class PlotCondition {
  private static final String PLOT = Variable.PLOT.key();
  private static final Pattern PLACE = Pattern.compile("(?i)plot|stratum|study|site|stand");
  private static final Pattern VISIT =
      Pattern.compile(
          "(?i)(visit|census|survey|inventory|inv|meas|measurement|campaign|cycle)?["
              + " _.]?(visit|census|survey|inventory|campaign|cycle|year|yr|date|jahr|annee|ano)["
              + " _.]?(id|no|nr|number)?");
  private static final Pattern OF_TREE =
      Pattern.compile(
          "(?i).*(status|alive|dead|live|vital|health|damage|species|spcd|taxon|tree|stem|tag|girth).*|sp["
              + " _.]?(code|id)");

  /** Of the known variables, these alone can describe a whole plot. */
  private static final Set<Variable> OF_STAND =
      Set.of(Variable.AGE, Variable.AREA, Variable.LATITUDE);

  private final Formula condition;
  private final TreeTable trees;
  private final TreeTable all;
  private final Groups plots;

  PlotCondition(Formula condition, TreeTable trees) {
    this.condition = condition;
    this.trees = trees;
    all = trees.asRead();
    plots = Groups.by(all, PLOT);
  }

  /** Returns the rows whose plots stay in the sample. */
  TreeTable surveyed() {
    List<String> visits =
        all.columns().stream().filter(all::canRead).filter(VISIT.asMatchPredicate()).toList();
    TreeTable before = trees.surveyed();
    return before.keep(
        mayHold(before, columns(name -> visits.contains(name) || describesPlot(name, visits))), "");
  }

  /** A visit removes no plot from a list: a listed plot without trees at that visit is empty. */
  TreeTable listed(TreeTable list) {
    List<String> lasting = columns(name -> describesPlot(name, List.of()));
    IntPredicate rowStays = mayHold(all, lasting);
    Map<String, Boolean> stays = new HashMap<>();
    for (int plot = 0; plot < plots.count(); plot++) {
      stays.put(plots.key(plot), IntStream.of(plots.members(plot)).anyMatch(rowStays));
    }
    List<String> shown = lasting.stream().filter(list::canRead).toList();
    IntPredicate listedStays = mayHold(list, shown);
    Groups listed = Groups.by(list, PLOT);
    IntFunction<String> key =
        row -> listed.of(row) == Groups.NONE ? "" : listed.key(listed.of(row));
    TreeTable kept =
        list.keep(
            row -> stays.getOrDefault(key.apply(row), listedStays.test(row)),
            "they do not meet \"" + condition + "\"");
    List<String> undecided =
        IntStream.range(0, list.size())
            .filter(listedStays)
            .mapToObj(key)
            .filter(plot -> !plot.isEmpty() && !stays.containsKey(plot))
            .toList();
    if (shown.size() < lasting.size() && stays.containsValue(false) && !undecided.isEmpty()) {
      throw new BadInputException(
          list.name()
              + ": the plots "
              + Words.list(undecided, 5)
              + " have no trees, so nothing shows whether they meet \""
              + condition
              + "\". Add "
              + Words.list(lasting.stream().filter(name -> !shown.contains(name)).toList(), 5)
              + " to this list, or give it a \"where\" of its own.");
    }
    return kept;
  }

  private List<String> columns(Predicate<String> test) {
    return condition.names().stream().filter(test).toList();
  }

  /** A column of no known meaning describes the plot if it never differs within one at a visit. */
  private boolean describesPlot(String name, List<String> visits) {
    if (PLACE.matcher(name).matches()) {
      return true;
    } else if (OF_TREE.matcher(name).matches()
        || Variable.named(name).filter(variable -> !OF_STAND.contains(variable)).isPresent()) {
      return false;
    }
    List<String> values = all.text(name);
    List<List<String>> occasions = visits.stream().map(all::text).toList();
    Map<List<Object>, String> first = new HashMap<>();
    boolean repeats = false;
    for (int row = 0; row < all.size(); row++) {
      if (plots.of(row) == Groups.NONE || values.get(row).isEmpty()) {
        continue;
      }
      List<Object> key = new ArrayList<>(List.of(plots.of(row)));
      for (List<String> occasion : occasions) {
        key.add(occasion.get(row));
      }
      String earlier = first.putIfAbsent(key, values.get(row));
      if (earlier != null && !earlier.equals(values.get(row))) {
        return false;
      }
      repeats |= earlier != null;
    }
    return repeats;
  }

  /** A row that lacks one of the known columns passes only if the condition holds without it. */
  private IntPredicate mayHold(TreeTable table, List<String> known) {
    Map<String, double[]> data = new HashMap<>();
    BitSet lacking = new BitSet();
    for (Expression.Input input : condition.inputs()) {
      double[] values = new double[table.size()];
      Arrays.fill(values, Double.NaN);
      if (known.contains(input.name())) {
        double[] read = new Formula(input).evaluate(table);
        System.arraycopy(read, 0, values, 0, values.length);
        IntStream.range(0, values.length)
            .filter(i -> Double.isNaN(values[i]))
            .forEach(lacking::set);
      }
      data.put(input.key(), values);
    }
    Evaluator evaluator = Evaluator.of(List.of(condition), table.size(), data, List.of());
    evaluator.evaluate(new double[0]);
    double[] holds = evaluator.result(0);
    return i -> Double.isNaN(holds[i]) ? !lacking.get(i) : holds[i] != 0;
  }
}
