package io.treemass.jobs;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.tables.BadInputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ListSampler;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.api.Test;

/**
 * Random inventories whose headers say nothing, but for the plot's and the diameter's, give the
 * right total or a question that offers it.
 */
class RandomHeadersTest extends AnsweringRuns {
  private static final List<List<String>> STATES =
      List.of(
          List.of("L", "D"),
          List.of("1", "2"),
          List.of("0", "1"),
          List.of("A", "DS"),
          List.of("", "x"),
          List.of("alive", "dead"),
          List.of("N", "Y"),
          List.of("V", "M"));
  private static final double AREA = 0.05;
  private static final int PLOTS = 4;

  private record Tree(int site, int plot, double d, double second, boolean dead, int count) {}

  /** A table, and its mass per hectare. */
  private record Case(String text, double total) {}

  private static Case random(UniformRandomProvider random) {
    int sites = random.nextInt(3) == 0 ? 3 : 1;
    boolean forked = random.nextInt(3) == 0;
    boolean nested = random.nextInt(3) == 0;
    boolean dying = random.nextBoolean();
    boolean tallied = !dying && random.nextInt(3) == 0;
    List<Tree> trees = new ArrayList<>();
    for (int i = 0; i < 12 * PLOTS * sites; i++) {
      double d = Math.rint(random.nextDouble(100, 450)) / 10;
      trees.add(
          new Tree(
              i / (12 * PLOTS),
              i / 12 % PLOTS,
              d,
              forked && !nested && random.nextInt(4) == 0
                  ? Math.rint(d * random.nextDouble(5, 10)) / 10
                  : 0,
              dying && random.nextInt(6) == 0,
              tallied && random.nextInt(6) == 0 ? 2 : 1));
    }
    List<String> states = STATES.get(random.nextInt(STATES.size()));
    ToDoubleFunction<Tree> area = tree -> nested && tree.d < 20 ? 0.01 : AREA;
    List<Function<Tree, Object>> others = new ArrayList<>();
    Map.<String, Function<Tree, Object>>of(
            "site",
            tree -> "S" + tree.site,
            "status",
            tree -> states.get(tree.dead ? 1 : 0),
            "area",
            tree -> 10_000 * area.applyAsDouble(tree),
            "count",
            Tree::count,
            "x",
            tree -> Math.rint(random.nextDouble(1000)) / 10,
            "crew",
            tree -> "team " + tree.plot % 2)
        .entrySet()
        .stream()
        .sorted(Map.Entry.comparingByKey())
        .filter(each -> !each.getKey().equals("area") || nested)
        .forEach(each -> others.add(each.getValue()));
    ListSampler.shuffle(random, others);
    others.add(0, tree -> tree.second > 0 ? tree.second : "");
    String header =
        IntStream.range(0, others.size())
            .mapToObj(i -> "q" + (char) ('g' + random.nextInt(5)) + i)
            .collect(Collectors.joining(",", "plot,dbh (cm),", "\n"));
    return new Case(
        trees.stream()
            .map(
                tree ->
                    others.stream()
                        .map(cell -> cell.apply(tree).toString())
                        .collect(Collectors.joining(",", tree.plot + "," + tree.d + ",", "")))
            .collect(Collectors.joining("\n", header, "\n")),
        trees.stream()
                .filter(tree -> !tree.dead)
                .mapToDouble(
                    tree -> tree.count * mass(tree.d, tree.second) / area.applyAsDouble(tree))
                .sum()
            / (PLOTS * sites)
            / 1000);
  }

  /**
   * Whether some answers lead to the total. Readings that are only noted may each move it by 2 %.
   */
  private boolean reaches(Invocation call, double total) {
    try {
      Run run = run(call.job());
      return Math.abs(run.total("agb_per_ha", "mean") / total - 1) < 0.025;
    } catch (BadInputException question) {
      return call.resolve(question.problem().choices()).stream()
          .anyMatch(choice -> reaches(call.with(choice), total));
    }
  }

  @Test
  void totalIsRightOrOffered() throws IOException {
    UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(1L);
    for (int trial = 0; trial < 60; trial++) {
      Case table = random(random);
      assertTrue(
          reaches(
              predicting(sheet(table.text), "area", "0.05", "no-tree-table", "true"), table.total),
          table.text);
    }
  }
}
