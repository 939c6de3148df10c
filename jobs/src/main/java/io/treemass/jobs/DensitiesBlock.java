package io.treemass.jobs;

import io.treemass.priors.WoodDensities;
import io.treemass.priors.WoodDensity;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Gives trees the wood densities that a model needs, from their species. */
final class DensitiesBlock {
  private static final String D = Variable.D.key();
  private static final String DENSITY = Variable.DENSITY.key();
  private static final String SPECIES = Variable.SPECIES.key();

  private DensitiesBlock() {}

  /** Returns the library's densities, behind any table that the config names. */
  static Found<WoodDensities> read(Config config) {
    Findings findings = new Findings();
    return findings.with(
        config
            .root()
            .find("densities")
            .map(
                file ->
                    WoodDensities.shipped().with(TreeTable.read(findings.input(config.path(file)))))
            .orElseGet(WoodDensities::shipped));
  }

  /**
   * Looks up the densities that a table lacks, if they are among some predictors and it has names.
   */
  static Found<TreeTable> fill(TreeTable trees, List<String> predictors, Config config) {
    boolean lacking =
        predictors.contains(DENSITY) && (!trees.has(DENSITY) || trees.text(DENSITY).contains(""));
    return lacking && (trees.has(SPECIES) || trees.has(Variable.GENUS.key()))
        ? lookUp(trees, config)
        : new Findings().with(trees);
  }

  private static Found<TreeTable> lookUp(TreeTable trees, Config config) {
    Findings findings = new Findings();
    TreeTable filled = findings.take(read(config)).attach(trees);
    Map<String, Long> counts =
        filled.text(WoodDensities.LEVEL).stream()
            .collect(Collectors.groupingBy(level -> level, TreeMap::new, Collectors.counting()));
    findings.note(
        NoticeCode.DENSITIES_LOOKED_UP.of(
            "Wood densities by level of match: "
                + counts.entrySet().stream()
                    .map(each -> each.getKey() + " " + each.getValue())
                    .collect(Collectors.joining(", "))
                + "."));
    String unknown = WoodDensity.Level.TABLE.toString();
    // A row without a diameter gets no prediction, or marks an empty plot.
    TreeTable sized = filled.has(D) ? filled.complete(List.of(D)) : filled;
    List<String> levels = sized.text(WoodDensities.LEVEL);
    TreeTable unmatched = sized.keep(i -> levels.get(i).equals(unknown), "matched");
    if (unmatched.size() > 0 && trees.has(SPECIES)) {
      findings.notice(
          NoticeCode.DENSITY_UNKNOWN.of(
              "No wood density is known for "
                  + Words.count(unmatched.size(), "tree")
                  + " ("
                  + Words.list(
                      unmatched.text(SPECIES).stream().distinct().map(Words::quote).toList(), 5)
                  + "). They get the mean of the others, with a wide error."));
    }
    return findings.with(filled);
  }
}
