package io.treemass.mcmc;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.treemass.mcmc.internal.world.WorldChain;
import io.treemass.mcmc.internal.world.WorldData;
import io.treemass.mcmc.internal.world.WorldDraws;
import io.treemass.mcmc.internal.world.WorldEstimates;
import io.treemass.model.BiomassModel;
import io.treemass.model.Draws;
import io.treemass.model.Execution;
import io.treemass.model.Hierarchy;
import io.treemass.model.Provenance;
import io.treemass.model.Range;
import io.treemass.model.json.JsonText;
import io.treemass.model.json.Setting;
import io.treemass.priors.Basis;
import io.treemass.priors.JoinedCurves;
import io.treemass.priors.Lineage;
import io.treemass.priors.SmallBasis;
import io.treemass.priors.Stem;
import io.treemass.priors.Taper;
import io.treemass.priors.World;
import io.treemass.priors.WorldScope;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * A {@link World} prior, fitted to many studies' felled trees.
 *
 * @param summaries by quantity and basis, the posterior and diagnostics of the estimates that
 *     matter most
 */
public record WorldFit(World world, Map<String, List<ParameterSummary>> summaries) {
  /** The sweeps of each chain that the library's prior has. */
  public static final int USUAL_SWEEPS = 4000;

  /**
   * Only means are shipped, so the limits are those that Vehtari et al. (2021) give as the least,
   * not those for intervals.
   */
  private static final double RHAT_LIMIT = 1.05;

  private static final int LEAST_ESS = 100;

  private static final int CHAINS = 4;
  private static final int KEPT = 200;
  private static final int LEAST_STUDIES = 5;

  private record Part(WorldData data, WorldDraws draws) {}

  /**
   * Fits some quantities, of which the first must be agb. Any other that too few studies have is
   * left out.
   *
   * @param felled with study, plot, species, family, zone, d, h, density and the quantities. With
   *     basal_d too, the prior gets curves for small stems.
   */
  public static WorldFit run(
      TreeTable felled, List<String> quantities, int sweeps, Execution execution) {
    List<Lineage> lineages = Lineage.of(felled, genus -> Optional.empty());
    TreeTable records =
        withoutNumbers(felled.keep(i -> !lineages.get(i).isNotWoody(), "they are not trees"));
    Map<String, String> families = families(records);
    Optional<Taper> taper = Taper.fit(records);
    Map<String, List<ParameterSummary>> summaries = new LinkedHashMap<>();
    Map<String, Part> withHeights = new LinkedHashMap<>();
    List<BiomassModel> models = new ArrayList<>();
    IntConsumer done =
        execution
            .progress()
            .counter("Fitting the world prior", (taper.isPresent() ? 5L : 2L) * quantities.size());
    for (String quantity : quantities) {
      ObjectNode content = JsonText.object().put(WorldScope.ACCEPTED_NAMES, true);
      BiFunction<WorldData, ObjectNode, Part> fit =
          (data, block) -> {
            String name = quantity + " from " + data.basis;
            WorldDraws draws = sample(data, quantity, sweeps, name, execution);
            summaries.put(name, summaries(draws));
            block
                .withObjectProperty("curves")
                .set(data.basis, new WorldEstimates(data, draws).json());
            done.accept(1);
            return new Part(data, draws);
          };
      List<WorldData> bases =
          Stream.of(Basis.DIAMETER, Basis.HEIGHT)
              .map(basis -> WorldData.ofTrees(records, quantity, basis, families))
              .filter(WorldFit::hasStudiesEnough)
              .toList();
      bases.forEach(data -> withHeights.put(quantity, fit.apply(data, content)));
      List<WorldData> small =
          taper.stream()
              .flatMap(
                  each ->
                      Stream.of(SmallBasis.values())
                          .map(
                              basis ->
                                  WorldData.ofSmallStems(records, quantity, basis, each, families)))
              .toList();
      boolean withSmall =
          bases.size() == 2
              && !small.isEmpty()
              && small.stream().allMatch(WorldFit::hasStudiesEnough);
      if (withSmall) {
        ObjectNode block =
            content.putObject(JoinedCurves.KEY).set(JoinedCurves.TAPER, taper.orElseThrow().json());
        Part withBoth = small.stream().map(data -> fit.apply(data, block)).toList().get(1);
        block.put(
            JoinedCurves.WITH_TREES,
            correlationOfStudies(withBoth, Objects.requireNonNull(withHeights.get(quantity))));
      }
      if (!bases.isEmpty()) {
        BiomassModel model = model(quantity, content, bases, withHeights, converged(summaries));
        models.add(
            withSmall
                ? model.withRanges(
                    withSmallStems(model.ranges(), records.complete(List.of(quantity))))
                : model);
      } else if (models.isEmpty()) {
        throw new BadInputException(
            "a world prior needs "
                + LEAST_STUDIES
                + " or more studies with "
                + quantity
                + ". Add the public tables to your own.");
      }
    }
    List<String> names = List.copyOf(withHeights.keySet());
    List<Part> parts = List.copyOf(withHeights.values());
    double[][] correlations =
        parts.stream()
            .map(a -> parts.stream().mapToDouble(b -> correlation(a, b, false)).toArray())
            .toArray(double[][]::new);
    return new WorldFit(
        World.of(models, names, MatrixUtils.createRealMatrix(correlations)), summaries);
  }

  private static boolean hasStudiesEnough(WorldData data) {
    return data.groups(WorldData.Level.STUDY).count() >= LEAST_STUDIES;
  }

  private static List<ParameterSummary> summaries(WorldDraws draws) {
    Map<String, double[]> traces = new LinkedHashMap<>();
    draws.traces.forEach(
        (key, values) ->
            traces.put(key, values.stream().mapToDouble(Double::doubleValue).toArray()));
    return traces.keySet().stream()
        .map(key -> ParameterSummary.of(Draws.of(traces, CHAINS), key))
        .toList();
  }

  private static Map<String, Range> withSmallStems(Map<String, Range> ofTrees, TreeTable plants) {
    Map<String, Range> ranges = new LinkedHashMap<>(ofTrees);
    for (String name : Stem.SIZES) {
      DoubleSummaryStatistics sizes =
          DoubleStream.of(plants.numbers(name)).filter(size -> size > 0).summaryStatistics();
      ranges.put(
          name,
          new Range(
              name.equals(Variable.BASAL_D.key()) ? WorldData.THINNEST : sizes.getMin(),
              sizes.getMax()));
    }
    return ranges;
  }

  /**
   * Returns the correlation, over the studies that have both, of what a study adds to its small
   * stems and to its other trees. It is zero if few have both.
   */
  private static double correlationOfStudies(Part small, Part trees) {
    BiFunction<Part, Predicate<Stem>, Map<String, Double>> means =
        (part, test) -> {
          IntFunction<Stem> stems = Stem.in(part.data.trees);
          return IntStream.range(0, part.data.trees.size())
              .filter(i -> test.test(stems.apply(i)))
              .boxed()
              .collect(
                  Collectors.groupingBy(
                      part.data.trees.text(Variable.STUDY.key())::get,
                      TreeMap::new,
                      Collectors.averagingDouble(i -> part.draws.ofStudy[i])));
        };
    Map<String, Double> ofTrees = means.apply(trees, stem -> true);
    SimpleRegression pairs = new SimpleRegression();
    means
        .apply(small, Stem::isSmall)
        .forEach(
            (study, mean) ->
                Optional.ofNullable(ofTrees.get(study))
                    .ifPresent(other -> pairs.addData(mean, other)));
    return pairs.getN() >= 4L * LEAST_STUDIES && pairs.getR() > 0
        ? WorldEstimates.rounded(pairs.getR())
        : 0;
  }

  /** One study's "Ficus sp. 1" is not another's, nor a user's, so it counts as an unnamed Ficus. */
  private static TreeTable withoutNumbers(TreeTable records) {
    String species = Variable.SPECIES.key();
    return records.with(
        species,
        records.text(species).stream().map(name -> name.replaceAll("\\d+", " ").strip()).toList());
  }

  /**
   * Returns the family of each genus that the wood densities do not know, by its first record that
   * has one.
   */
  private static Map<String, String> families(TreeTable records) {
    Map<String, String> families = new TreeMap<>();
    Lineage.of(records, genus -> Optional.empty()).stream()
        .filter(each -> each.hasFamily() && !each.genus().isEmpty())
        .forEach(each -> families.putIfAbsent(each.genus(), each.family()));
    return families;
  }

  private static WorldDraws sample(
      WorldData data, String quantity, int sweeps, String name, Execution execution) {
    double variability =
        Stream.of(Variable.AGB, Variable.STEM).map(Variable::key).anyMatch(quantity::equals)
            ? 1
            : 2.5;
    int every = Math.max(1, sweeps * 4 / 5 / KEPT);
    return execution
        .map(
            CHAINS,
            index -> {
              WorldChain chain = new WorldChain(data, variability, execution.random(name, index));
              WorldDraws draws = new WorldDraws(data, CHAINS * KEPT);
              IntStream.range(0, Math.max(KEPT / 2, sweeps - every * KEPT))
                  .forEach(unused -> chain.sweep());
              for (int kept = 0; kept < KEPT; kept++) {
                IntStream.range(0, every).forEach(unused -> chain.sweep());
                draws.add(chain);
              }
              return draws;
            })
        .stream()
        .reduce(WorldDraws::merge)
        .orElseThrow();
  }

  private static BiomassModel model(
      String quantity,
      ObjectNode content,
      List<WorldData> bases,
      Map<String, Part> parts,
      boolean converged) {
    Part own = Objects.requireNonNull(parts.get(quantity));
    content.put("with_mass", correlation(own, parts.values().iterator().next(), true));
    ObjectNode families = content.putObject("families");
    bases.get(0).lineages.stream()
        .filter(each -> each.hasFamily() && !each.genus().isEmpty())
        .sorted(Comparator.comparing(Lineage::genus))
        .forEach(each -> families.put(each.genus(), each.family()));
    Map<String, Range> ranges =
        new LinkedHashMap<>(Range.of(bases.get(0).trees, List.of(Variable.D.key())));
    Range.of(own.data.trees, (bases.size() > 1 ? Basis.HEIGHT : Basis.DIAMETER).predictors())
        .forEach(ranges::putIfAbsent);
    Provenance origin =
        new Provenance(
            World.NAME,
            bases.get(0).trees.size(),
            converged,
            JsonText.object().put("studies", bases.get(0).groups(WorldData.Level.STUDY).count()));
    return World.model(quantity, Hierarchy.of(Setting.of(content, "the world prior")), origin)
        .withRanges(ranges);
  }

  /**
   * Returns the correlation between two quantities, over the trees that have both: of their
   * residuals, or of all their effects.
   */
  private static double correlation(Part first, Part second, boolean ofEffects) {
    Map<Integer, Integer> positions = new HashMap<>();
    IntStream.range(0, second.data.trees.size())
        .forEach(i -> positions.put(second.data.trees.row(i), i));
    ToDoubleBiFunction<WorldDraws, Integer> value =
        (draws, i) -> ofEffects ? draws.ofTaxon[i] + draws.ofStudy[i] : draws.residuals[i];
    SimpleRegression pairs = new SimpleRegression();
    for (int[] cell : first.data.members(WorldData.Level.CELL)) {
      // An effect counts once, however many trees show it.
      IntStream.of(cell)
          .filter(i -> positions.containsKey(first.data.trees.row(i)))
          .limit(ofEffects ? 1 : cell.length)
          .forEach(
              i ->
                  pairs.addData(
                      value.applyAsDouble(first.draws, i),
                      value.applyAsDouble(
                          second.draws, positions.getOrDefault(first.data.trees.row(i), 0))));
    }
    return first.equals(second)
        ? 1
        : Double.isFinite(pairs.getR()) ? WorldEstimates.rounded(pairs.getR()) : 0;
  }

  private static boolean converged(Map<String, List<ParameterSummary>> summaries) {
    return summaries.values().stream().flatMap(List::stream).allMatch(WorldFit::passes);
  }

  private static boolean passes(ParameterSummary summary) {
    return summary.rhat() < RHAT_LIMIT && summary.essBulk() >= LEAST_ESS;
  }

  /** Says which estimates have not converged, if any. */
  public Optional<Notice> doubt() {
    List<String> failed =
        summaries.entrySet().stream()
            .flatMap(
                part ->
                    part.getValue().stream()
                        .filter(each -> !passes(each))
                        .map(
                            each ->
                                each.name()
                                    + " of "
                                    + part.getKey()
                                    + " (R-hat "
                                    + Words.number(each.rhat(), 3)
                                    + ", ESS "
                                    + Words.number(each.essBulk(), 2)
                                    + ")"))
            .toList();
    return failed.isEmpty()
        ? Optional.empty()
        : Optional.of(
            NoticeCode.NOT_CONVERGED.of(
                "The world prior has not converged: R-hat must be below "
                    + RHAT_LIMIT
                    + " and the effective sample size at least "
                    + LEAST_ESS
                    + ", which fails for "
                    + Words.list(failed, 6)
                    + ". Raise \"sweeps\" under \"fit\"."));
  }
}
