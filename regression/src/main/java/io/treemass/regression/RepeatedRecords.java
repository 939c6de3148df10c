package io.treemass.regression;

import io.treemass.priors.Taxon;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds the studies and the trees that compilations list twice.
 *
 * <p>Two names are one study if they share the start of the first author and the year, or if a
 * third of the smaller one's trees, and at least three, have twins in the other. Twins are trees of
 * 5 cm or more with one genus, diameter and height, whose masses differ by less than a half, as two
 * compilers' sums of the parts can. The first twin is kept, and takes what only the second has.
 */
final class RepeatedRecords {
  private static final Pattern CITATION = Pattern.compile("(\\p{L}{1,4})\\D*(\\d{4})(\\p{L}?).*");
  private static final double SMALLEST = 5;

  /** Diameters and heights are written to one decimal. */
  private static final double ROUNDING = 0.051;

  private static final int LEAST_TWINS = 3;

  private final TreeTable trees;
  private final List<String> names;
  private final List<String> genera;
  private final double[] diameters;
  private final double[] heights;
  private final double[] masses;

  /** Two records, by position, the earlier first. */
  private record Twins(int first, int second) {}

  private RepeatedRecords(TreeTable trees) {
    this.trees = trees;
    Map<String, String> spelling = new HashMap<>();
    names =
        trees.text(Variable.STUDY.key()).stream()
            .map(name -> spelling.computeIfAbsent(citation(name), unused -> name))
            .toList();
    genera =
        trees.text(Variable.SPECIES.key()).stream().map(name -> Taxon.parse(name).genus()).toList();
    diameters = trees.numbers(Variable.D.key());
    heights = trees.numbers(Variable.H.key());
    masses = trees.numbers(Variable.AGB.key());
  }

  static TreeTable merge(TreeTable trees) {
    return new RepeatedRecords(trees).merged();
  }

  private static String citation(String name) {
    // Cyrillic letters that look like Latin ones have crept into names and into suffixes of years.
    String plain =
        Normalizer.normalize(name, Normalizer.Form.NFKD)
            .replaceAll("\\p{M}", "")
            .toLowerCase(Locale.ROOT)
            .replace('а', 'a')
            .replace('б', 'b')
            .replace('к', 'k')
            .replace('о', 'o');
    return CITATION.matcher(plain).replaceFirst("$1 $2$3");
  }

  private TreeTable merged() {
    Map<String, Long> sizes =
        IntStream.range(0, trees.size())
            .filter(i -> diameters[i] >= SMALLEST)
            .mapToObj(names::get)
            .collect(Collectors.groupingBy(name -> name, Collectors.counting()));
    List<String> studies = new ArrayList<>(names);
    Map<Integer, Integer> keptFor = new TreeMap<>();
    twinsByStudies()
        .forEach(
            (pair, twins) -> {
              long distinct =
                  Math.min(
                      twins.stream().map(Twins::first).distinct().count(),
                      twins.stream().map(Twins::second).distinct().count());
              long smaller =
                  pair.stream().mapToLong(name -> sizes.getOrDefault(name, 0L)).min().orElseThrow();
              if (distinct >= LEAST_TWINS && 3 * distinct >= smaller) {
                Collections.replaceAll(
                    studies, studies.get(twins.get(0).second), studies.get(twins.get(0).first));
                twins.forEach(each -> keptFor.putIfAbsent(each.second, each.first));
              }
            });
    TreeTable merged = trees.with(Variable.STUDY.key(), studies);
    for (Variable variable : FelledRecords.measures()) {
      double[] values = trees.numbers(variable.key());
      keptFor.forEach(
          (second, first) ->
              values[first] = Double.isNaN(values[first]) ? values[second] : values[first]);
      merged = merged.with(variable.key(), values);
    }
    return merged.keep(
        i -> !keptFor.containsKey(i),
        "they repeat a tree that is listed under another study's name");
  }

  private Map<List<String>, List<Twins>> twinsByStudies() {
    int[] order =
        IntStream.range(0, trees.size())
            .filter(i -> diameters[i] >= SMALLEST)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> diameters[i]))
            .mapToInt(Integer::intValue)
            .toArray();
    Map<List<String>, List<Twins>> found = new LinkedHashMap<>();
    for (int from = 0; from < order.length; from++) {
      for (int to = from + 1;
          to < order.length && diameters[order[to]] - diameters[order[from]] < ROUNDING;
          to++) {
        Twins twins = new Twins(Math.min(order[from], order[to]), Math.max(order[from], order[to]));
        if (areAlike(twins.first, twins.second)) {
          found
              .computeIfAbsent(
                  List.of(names.get(twins.first), names.get(twins.second)),
                  unused -> new ArrayList<>())
              .add(twins);
        }
      }
    }
    return found;
  }

  /**
   * Masses that agree to within a hundredth stand in for a missing height, or for a genus that was
   * renamed.
   */
  private boolean areAlike(int first, int second) {
    double height = Math.abs(heights[first] - heights[second]);
    double mass = Math.abs(Math.log(masses[first] / masses[second]));
    return (Double.isNaN(height) ? mass < 0.01 : height < ROUNDING && mass < Math.log(1.5))
        && !names.get(first).equals(names.get(second))
        && (genera.get(first).equals(genera.get(second))
            || (height < ROUNDING && mass < 0.01)
            || genera.get(first).isEmpty()
            || genera.get(second).isEmpty());
  }
}
