package io.treemass.jobs.internal.inventory;

import io.treemass.jobs.internal.inputs.ModelsBlock;
import io.treemass.jobs.internal.options.JobConfig;
import io.treemass.jobs.internal.results.Findings;
import io.treemass.jobs.internal.results.Phase;
import io.treemass.model.BiomassModel;
import io.treemass.model.Provenance;
import io.treemass.model.json.JsonText;
import io.treemass.model.json.Setting;
import io.treemass.priors.Kinship;
import io.treemass.priors.Taxa;
import io.treemass.regression.HeightModel;
import io.treemass.tables.Groups;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds each visit's curve for the heights that were not measured: the one that a config names, or
 * one fitted to all of the visit's trees, or else that of the nearest visit that has enough
 * heights.
 */
final class HeightCurves {
  private static final String D = Variable.D.key();
  private static final String H = Variable.H.key();

  /** So many trees usually show that a large table has heights enough. */
  private static final int FIRST_TRIED = 1000;

  final Findings findings = new Findings();

  /** Whether missing heights are filled in at all. */
  final boolean wanted;

  private final VisitTables tables;
  private final Optional<BiomassModel> named;
  private final boolean fitted;
  private final boolean ofTreesAlone;
  private final Set<String> plots;
  private final Map<Integer, HeightModel> fits = new HashMap<>();
  private final Map<Integer, TreeTable> treeLike = new HashMap<>();

  /** Takes whether any model reads heights, and whether only the world prior does. */
  HeightCurves(VisitTables tables, JobConfig config, boolean read, boolean ofTreesAlone) {
    this.ofTreesAlone = ofTreesAlone;
    this.tables = tables;
    Optional<Setting> choice = config.block("predict").find("heights").filter(unused -> read);
    named =
        choice
            .filter(value -> !value.isFlag())
            .map(file -> findings.take(ModelsBlock.open(file, config)).components().get(0));
    wanted = named.isPresent() || choice.map(Setting::flag).orElse(read);
    fitted =
        wanted
            && named.isEmpty()
            && tables.asked().stream()
                .map(TreeTable::withTreesCutOut)
                .anyMatch(HeightCurves::lacksHeights);
    plots =
        tables.asked().stream()
            .filter(unused -> fitted && tables.ofOneTable())
            .flatMap(trees -> plots(trees.surveyed()))
            .collect(Collectors.toSet());
  }

  /** Whether there would be a curve for the missing heights, if a model read them. */
  static boolean canFill(VisitTables tables, JobConfig config) {
    Optional<Setting> choice = config.block("predict").find("heights");
    return choice.filter(value -> !value.isFlag()).isPresent()
        || (choice.map(Setting::flag).orElse(true)
            && tables.visits().stream()
                .anyMatch(
                    visit ->
                        Stream.of(
                                visit.select(
                                    IntStream.range(0, Math.min(FIRST_TRIED, visit.size()))
                                        .toArray()),
                                visit)
                            .anyMatch(
                                some ->
                                    VisitTables.attempt(() -> HeightModel.measurements(some))
                                            .orElse(0)
                                        >= HeightModel.LEAST_HEIGHTS)));
  }

  private static boolean lacksHeights(TreeTable trees) {
    double[] diameters = trees.numbersIfReadable(D);
    double[] heights = trees.numbersIfReadable(H);
    return IntStream.range(0, diameters.length)
        .anyMatch(i -> diameters[i] > 0 && !(heights[i] > 0));
  }

  private static Stream<String> plots(TreeTable trees) {
    return Groups.plotsOf(trees).map(Groups::keys).orElse(Stream.of(""));
  }

  /** Returns a visit's curve. One that has none of the plots that were asked for needs none. */
  Optional<BiomassModel> of(int visit) {
    return named.or(
        () ->
            VisitTables.attempt(
                    () ->
                        source(visit)
                            .filter(
                                unused ->
                                    !tables.ofOneTable()
                                        || plots(tables.visits().get(visit))
                                            .anyMatch(plots::contains))
                            .map(this::fit))
                .flatMap(fit -> fit)
                .map(HeightModel::model));
  }

  /** Returns the curve of a visit's trees, if any of them needs it, and says what it is. */
  Optional<BiomassModel> ofAsked(TreeTable trees, Findings said) {
    boolean present = trees.equals(tables.present());
    int visit = tables.placeOf(trees);
    Optional<Integer> source = source(visit);
    if (named.isPresent() || source.isEmpty()) {
      return named;
    } else if (!lacksHeights(trees)) {
      return of(visit).map(curve -> curve.withProvenance(withoutNotices(curve)));
    } else if (source.get() != visit) {
      said.notice(
          NoticeCode.HEIGHTS_BORROWED.of(
              trees.name()
                  + ": "
                  + (present
                      ? "the present"
                      : tables.earlier().filter(trees::equals).isPresent() ? "the earlier" : "this")
                  + " visit has "
                  + Words.count(measured(visit), "measured height")
                  + ", too few for a curve, and uses the curve of the nearest visit that has"
                  + " enough."
                  + (tables.earlier().isEmpty()
                      ? ""
                      : " If trees of one diameter have grown taller in between, the change is too"
                          + " low.")));
    }
    HeightModel fit = fit(source.get());
    said.note(NoticeCode.HEIGHT_MODEL.of(fit.description()));
    return Optional.of(fit.model());
  }

  /** The doubts about a curve are of no concern to trees that all have their heights. */
  private static Provenance withoutNotices(BiomassModel curve) {
    return curve.provenance().with("notices", JsonText.array(List.<String>of()));
  }

  private Optional<Integer> source(int visit) {
    return IntStream.range(0, fitted ? tables.visits().size() : 0)
        .boxed()
        .sorted(
            Comparator.<Integer>comparingInt(other -> Math.abs(other - visit))
                .thenComparing(Comparator.reverseOrder()))
        .filter(other -> fits.containsKey(other) || measured(other) >= HeightModel.LEAST_HEIGHTS)
        .findFirst();
  }

  private int measured(int visit) {
    return HeightModel.measurements(treesOf(visit));
  }

  private HeightModel fit(int visit) {
    return fits.computeIfAbsent(
        visit, unused -> Phase.HEIGHTS.timed(() -> HeightModel.fit(treesOf(visit))));
  }

  /**
   * The height of a palm or a banana says nothing of a tree's, unless most plants are such and
   * their model may read it.
   */
  private TreeTable treesOf(int visit) {
    return treeLike.computeIfAbsent(
        visit,
        unused -> {
          TreeTable all = tables.visits().get(visit);
          List<Kinship.Name> names = Taxa.placed(all);
          TreeTable trees = all.keep(i -> !names.get(i).isNotWoody(), "they are not trees");
          return 2 * trees.size() > all.size() || (ofTreesAlone && trees.size() > 0) ? trees : all;
        });
  }
}
