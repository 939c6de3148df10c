package io.treemass.bench;

import io.treemass.model.Execution;
import io.treemass.model.formula.Formula;
import io.treemass.priors.SiteErrors;
import io.treemass.priors.Zone;
import io.treemass.regression.FelledRecords;
import io.treemass.regression.SiteErrorFit;
import io.treemass.tables.TreeTable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The public felled trees, with their studies dealt into folds, and the site errors that are
 * measured without some of those folds. So no interval is tested on a study that it has seen.
 */
final class StudyFolds {
  private static final int FOLDS = 6;
  private static final Execution EXECUTION = Execution.withSeed(Execution.DEFAULT_SEED);

  private final TreeTable records = PublicData.felledRecords();
  private final List<String> studies = records.text("study").stream().distinct().sorted().toList();
  private final Map<Set<Integer>, SiteErrors> leftOut = new ConcurrentHashMap<>();

  /** One study's trees of one species. */
  record Sample(String species, String study, Zone zone, TreeTable trees) {}

  /** Returns the trees of 5 cm or more that have some columns, by species and study. */
  List<Sample> samples(List<String> columns) {
    TreeTable trees = Formula.parse("d >= 5").filter(records).complete(columns);
    List<String> species = trees.text("species");
    List<String> study = trees.text("study");
    List<String> zones = trees.text(FelledRecords.ZONE);
    return IntStream.range(0, trees.size())
        .filter(i -> species.get(i).contains(" "))
        .boxed()
        .collect(
            Collectors.groupingBy(
                i -> List.of(species.get(i), study.get(i)),
                LinkedHashMap::new,
                Collectors.toList()))
        .values()
        .stream()
        .map(
            rows ->
                new Sample(
                    species.get(rows.get(0)),
                    study.get(rows.get(0)),
                    zones.get(rows.get(0)).equals(Zone.TROPICAL.toString())
                        ? Zone.TROPICAL
                        : Zone.TEMPERATE,
                    trees.select(rows.stream().mapToInt(Integer::intValue).toArray())))
        .toList();
  }

  /** Returns the study under whose name most of some trees stand among the merged records. */
  String studyOf(TreeTable trees) {
    double[] masses = records.numbers("agb");
    double[] diameters = records.numbers("d");
    List<String> names = records.text("study");
    double[] ownMasses = trees.numbers("agb");
    double[] ownDiameters = trees.numbers("d");
    Map<String, Long> votes =
        IntStream.range(0, records.size())
            .filter(
                i ->
                    IntStream.range(0, trees.size())
                        .anyMatch(
                            j ->
                                Math.abs(diameters[i] - ownDiameters[j]) < 0.1
                                    && Math.abs(masses[i] / ownMasses[j] - 1) < 0.001))
            .mapToObj(names::get)
            .collect(Collectors.groupingBy(name -> name, TreeMap::new, Collectors.counting()));
    return Collections.max(votes.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  /** Returns the site errors that are measured without the folds of some studies. */
  SiteErrors without(String... tested) {
    return leftOut.computeIfAbsent(
        Stream.of(tested).map(this::fold).collect(Collectors.toSet()),
        folds -> {
          List<String> names = records.text("study");
          return SiteErrorFit.fit(
              records.keep(i -> !folds.contains(fold(names.get(i))), "tested"),
              Optional.empty(),
              EXECUTION);
        });
  }

  private int fold(String study) {
    return Collections.binarySearch(studies, study) % FOLDS;
  }
}
