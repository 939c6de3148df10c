package io.treemass.prediction.internal.analysis;

import io.treemass.prediction.internal.form.Predictors;
import io.treemass.prediction.internal.form.TaxonTrees;
import io.treemass.prediction.internal.survey.Visit;
import io.treemass.priors.Basis;
import io.treemass.priors.Lineage;
import io.treemass.priors.Taxa;
import io.treemass.priors.TaxonCurve;
import io.treemass.priors.TreeSize;
import io.treemass.priors.WorldCurves;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.Remedy;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What the user should know of how a world prior read an inventory's names. */
public final class TaxonNotices {
  private static final Remedy CORRECTION =
      Remedy.toFillIn("Correct the names", "rename", "WRITTEN=RIGHT");

  private static final int MOST_NAMED = 8;

  private final TreeTable table;
  private final Predictors data;
  private final TaxonTrees taxa;
  private final Map<Lineage, List<Integer>> trees;
  private final List<Notice> notices = new ArrayList<>();

  private TaxonNotices(Visit visit, int route, Predictors model) {
    table = visit.trees;
    data = model.fallback.map(other -> other.data).orElse(model);
    taxa = data.taxa.orElseThrow();
    trees =
        IntStream.range(0, visit.size)
            .filter(
                i ->
                    visit.route(i) == route
                        && model.stem(i).isMeasured()
                        && model.of(i).taxa.isPresent()
                        && visit.hasPredictors(i, data.model.spec().response()))
            .boxed()
            .collect(
                Collectors.groupingBy(taxa.lineages::get, LinkedHashMap::new, Collectors.toList()));
  }

  public static List<Notice> of(Visit visit) {
    List<Notice> notices = new ArrayList<>();
    visit
        .routesInUse()
        .forEach(
            route -> {
              List<Predictors> ofWorld =
                  visit.data(route).stream()
                      .filter(each -> each.taxa.isPresent() || each.fallback.isPresent())
                      .toList();
              ofWorld.stream()
                  .findFirst()
                  .ifPresent(
                      first -> notices.addAll(new TaxonNotices(visit, route, first).ofNames()));
              ofWorld.stream()
                  .findFirst()
                  .flatMap(first -> offTheModel(visit, route, first))
                  .ifPresent(notices::add);
              ofWorld.forEach(
                  each -> each.taxa.flatMap(TaxonNotices::thin).ifPresent(notices::add));
            });
    ofHeightsAlone(visit).ifPresent(notices::add);
    return notices.stream().distinct().toList();
  }

  /** Among trees with diameters, a tall one without is more likely a gap than a choice. */
  private static Optional<Notice> ofHeightsAlone(Visit visit) {
    List<Integer> lines =
        IntStream.range(0, visit.size)
            .filter(
                i ->
                    visit.stem(i).isTallWithoutGirth()
                        && visit.data(visit.route(i)).get(0).of(i).taxa.isPresent()
                        && visit.hasPredictors(
                            i, visit.data(visit.route(i)).get(0).model.spec().response()))
            .mapToObj(visit.trees::line)
            .distinct()
            .toList();
    return lines.isEmpty()
            || IntStream.range(0, visit.trees.size()).noneMatch(i -> visit.stem(i).hasGirth())
        ? Optional.empty()
        : Optional.of(
            NoticeCode.HEIGHT_ALONE.of(
                visit.trees.name()
                    + ", "
                    + Words.rows(lines)
                    + ": the tree has a height but no diameter. It is predicted from the height"
                    + " alone, which can be wrong by a factor of five. Fill in the diameter if you"
                    + " can."));
  }

  /** Says if a calibration leaves the trees' own volumes unused, or follows their own densities. */
  private static Optional<Notice> offTheModel(Visit visit, int route, Predictors model) {
    ToLongFunction<IntPredicate> count =
        test ->
            IntStream.range(0, visit.size)
                .filter(i -> visit.route(i) == route && test.test(i))
                .count();
    double[] volumes = visit.trees.numbersIfReadable(Variable.V.key());
    long unused =
        count.applyAsLong(
            i ->
                volumes[i] > 0
                    && !model.of(i).model.variesBySite()
                    && model
                        .of(i)
                        .taxa
                        .map(taxa -> !(taxa.volume(i) > 0))
                        .orElse(!model.columns.containsKey(Variable.V.key())));
    long dense =
        count.applyAsLong(i -> model.fallback.isPresent() && model.fallback.get().readsDensity(i));
    if (unused > 0) {
      return Optional.of(
          NoticeCode.VOLUME_NOT_USED.of(
              "The stem volumes of "
                  + Words.count(unused, "tree")
                  + " are not used. To use volumes, calibrate on felled trees of this species that"
                  + " have them, or give some trees with volumes as measured standing trees. Where"
                  + " there are several visits, every tree needs one."));
    }
    return Optional.of(dense)
        .filter(trees -> trees > 0)
        .map(
            trees ->
                NoticeCode.DENSITIES_LOOKED_UP.of(
                    Words.count(trees, "tree", "have")
                        + " a wood density of their own, so their predictions differ from the"
                        + " calibrated equation. equations-used.csv has the equation that they"
                        + " follow."));
  }

  private static Optional<Notice> thin(TaxonTrees taxa) {
    WorldCurves curves = taxa.world.curves(Basis.DIAMETER, taxa.zone());
    return !curves.isThin()
        ? Optional.empty()
        : Optional.of(
            NoticeCode.THIN_DATA.of(
                "Only "
                    + curves.studies()
                    + " of the world prior's "
                    + taxa.zone()
                    + " studies weighed the "
                    + taxa.quantity
                    + ", so its prediction rests on trees of the other zone, and sites are assumed"
                    + " to differ 1.5 times as much as usual. Weigh some local trees."));
  }

  private Notice ofUnknown(List<Lineage> unknown) {
    if (Taxa.names(table).isEmpty() && !table.has(Variable.FAMILY.key())) {
      return NoticeCode.NAME_UNKNOWN.of(
          "No column of "
              + table.name()
              + " was read as the species, so "
              + Words.count(count(unknown), "tree")
              + " may be any tree of the zone, with a wide error. If a column holds Latin or common"
              + " names, say which.",
          table.own(Remedy.anyColumn(Variable.SPECIES.key())));
    }
    return NoticeCode.NAME_UNKNOWN.of(
        Words.count(count(unknown), "tree", "have")
            + " no name that the world prior knows ("
            + named(unknown)
            + "), and may be any tree of the zone, with a wide error. Give Latin names, a list of"
            + " species for codes, a family column or wood densities.",
        Remedy.toFillIn("Give a list of species", "species-list", "FILE"),
        CORRECTION);
  }

  private List<Notice> ofNames() {
    if (trees.isEmpty()) {
      return List.of();
    }
    Map<Lineage, TaxonCurve.Match> matches = new LinkedHashMap<>();
    trees.forEach((lineage, positions) -> matches.put(lineage, taxa.match(positions.get(0))));
    Map<TaxonCurve.Match, Integer> counts = new EnumMap<>(TaxonCurve.Match.class);
    matches.forEach((lineage, match) -> counts.merge(match, count(List.of(lineage)), Integer::sum));
    notices.add(
        NoticeCode.WORLD_PRIOR.of(
            "The world prior ("
                + taxa.zone()
                + ") has these trees by level of match: "
                + counts.entrySet().stream()
                    .map(each -> each.getKey() + " " + each.getValue())
                    .collect(Collectors.joining(", "))
                + "."
                + heights()));
    small().ifPresent(notices::add);
    List<Lineage> unknown =
        matches.keySet().stream()
            .filter(each -> matches.get(each) == TaxonCurve.Match.UNKNOWN)
            .toList();
    if (!unknown.isEmpty()) {
      notices.add(ofUnknown(unknown));
    }
    List<Lineage> near =
        matches.keySet().stream()
            .filter(
                each ->
                    !unknown.contains(each)
                        && matches.get(each) != TaxonCurve.Match.SPECIES
                        && taxa.world.suggestion(each).isPresent())
            .toList();
    if (!near.isEmpty()) {
      notices.add(
          NoticeCode.SPECIES_NOT_LISTED.of(
              "These names were taken as written, though they are not listed, and are spelt much"
                  + " like listed names ("
                  + named(near)
                  + ").",
              CORRECTION));
    }
    List<Lineage> herbs =
        trees.keySet().stream()
            .filter(
                each ->
                    each.isNotWoody()
                        && !(taxa.world.scope().knowsForms()
                            && taxa.world.calibratedTaxa().contains(each)))
            .toList();
    if (!herbs.isEmpty()) {
      notices.add(
          NoticeCode.NOT_WOODY.of(
              Words.count(count(herbs), "tree", "are")
                  + " palms, bamboos, ferns or the like ("
                  + named(herbs)
                  + "), for which the world prior does not hold. Give them a model of their own, or"
                  + " leave them out.",
              Remedy.anyCondition()));
    }
    return notices;
  }

  private Optional<Notice> small() {
    Map<String, Long> counts =
        trees.values().stream()
            .flatMap(List::stream)
            .map(data::stem)
            .filter(stem -> taxa.world.scope().hasSmallStems() && stem.isSmall())
            .collect(
                Collectors.groupingBy(
                    stem ->
                        stem.d() > 0
                            ? "a diameter under 5 cm"
                            : stem.basal() > 0 ? "a basal diameter" : "a height alone",
                    TreeMap::new,
                    Collectors.counting()));
    if (counts.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        NoticeCode.SMALL_STEMS.of(
            "Some stems are predicted by the curves for small stems: "
                + counts.entrySet().stream()
                    .map(each -> Words.grouped(each.getValue()) + " from " + each.getKey())
                    .collect(Collectors.joining(", "))
                + ". Their intervals are wider than those of trees"
                + (counts.containsKey("a height alone")
                    ? ", and a diameter at the root collar would about halve the intervals of stems"
                        + " that have only a height."
                    : ".")));
  }

  private String heights() {

    long without =
        trees.values().stream()
            .flatMap(List::stream)
            .filter(i -> taxa.basis(i, data.stem(i)) == Basis.DIAMETER && data.stem(i).hasGirth())
            .count();
    return without == 0
        ? ""
        : " "
            + Words.count(without, "tree", "are")
            + " predicted from the diameter alone"
            + (trees.keySet().stream()
                    .allMatch(each -> taxa.world.basis(each, TreeSize.MIDDLE) == Basis.HEIGHT)
                ? "; heights would narrow the intervals."
                : ", as the felled trees lacked heights.");
  }

  private int count(List<Lineage> some) {
    return some.stream().mapToInt(each -> trees.getOrDefault(each, List.of()).size()).sum();
  }

  private String named(List<Lineage> some) {
    List<String> first =
        some.stream()
            .sorted(Comparator.comparingInt(each -> -count(List.of(each))))
            .limit(MOST_NAMED)
            .map(
                each ->
                    Words.quote(each.toString())
                        + taxa.world
                            .suggestion(each)
                            .map(near -> ": did you mean '" + near + "'?")
                            .orElse(""))
            .toList();
    return String.join(", ", first)
        + (some.size() > first.size() ? " and " + (some.size() - first.size()) + " more" : "");
  }
}
