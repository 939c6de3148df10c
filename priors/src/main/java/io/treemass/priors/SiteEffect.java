package io.treemass.priors;

import io.treemass.priors.internal.nested.Linear;
import io.treemass.priors.internal.nested.Observation;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;

/**
 * A number that a site's calibration reports, such as a species' density there.
 *
 * @param taxon the species that it is of; empty for the site's own terms
 * @param draws gives it in every draw
 */
public record SiteEffect(String term, String taxon, Prior prior, Supplier<double[]> draws) {
  /** The term of a taxon's median mass in kg, at 20 cm and, with heights, 20 m. */
  public static final String MASS = "mass";

  /**
   * The term of a taxon's stem volume in m³ at its typical diameter, where heights are not used.
   */
  public static final String VOLUME = "volume";

  /**
   * The term of the median mass in kg of a taxon's small stems, at the mean size of those that were
   * felled.
   */
  public static final String SMALL_STEM = "small_stem";

  private static final List<String> OF_SITE = List.of("site", "site_slope", "site_slenderness");

  /**
   * Returns the site's terms, and each taxon's mass. If cores, volumes or the user's priors were
   * counted, each taxon also has its density in kg/m³, its form factor and its expansion, at the
   * mean size of its trees. The taxa of the most trees come first.
   */
  static List<SiteEffect> of(SiteLines lines, SitePosterior posterior, SitePosterior.Joint draws) {
    List<SiteEffect> effects = new ArrayList<>();
    int size = lines.curves.siteRoot().getRowDimension();
    Function<Linear, double[]> drawn = number -> draws.of(posterior.learn(List.of(number))).get(0);
    double tail = Math.sqrt((WorldCurves.SITE_DF - 2) / WorldCurves.SITE_DF);
    for (int row = 0; row < size; row++) {
      Linear term = lines.site(SitePosterior.unit(row, size));
      effects.add(
          new SiteEffect(
              OF_SITE.get(row),
              "",
              Prior.studentT(WorldCurves.SITE_DF, 0, tail * Math.sqrt(term.variance())),
              () -> drawn.apply(term)));
    }
    for (Lineage lineage : lines.trees.byTaxon.keySet()) {
      List<Observation> stated = lines.stated(lineage);
      terms(lines, lineage, size)
          .forEach(
              (term, log) -> {
                double[] before = SiteLines.given(log, stated);
                effects.add(
                    new SiteEffect(
                        term,
                        lineage.toString(),
                        Prior.lognormal(before[0], Math.sqrt(before[1])),
                        () -> DoubleStream.of(drawn.apply(log)).map(Math::exp).toArray()));
              });
    }
    return effects;
  }

  private static Map<String, Linear> terms(SiteLines lines, Lineage lineage, int size) {
    Map<String, Linear> logs = new LinkedHashMap<>();
    if (lines.sample.hasFactors()) {
      List<Linear> factors = lines.factors(lineage, lines.curve(lineage));
      logs.put(Factors.NAMES.get(0), factors.get(0));
      if (lines.basis == Basis.HEIGHT) {
        double[] line = lines.trees.typical(lines.basis, lineage);
        double metres = TreeSize.MIDDLE * Math.exp(line[1]) / 100;
        double height = TreeSize.MIDDLE * Math.exp(line[2] + TreeSize.USUAL_TAPER * line[1]);
        logs.put(
            Factors.NAMES.get(1),
            factors.get(1).plus(-Math.log(Math.PI / 4 * metres * metres * height)));
      } else {
        logs.put(VOLUME, factors.get(1));
      }
      factors.stream().skip(2).forEach(expansion -> logs.put(Factors.NAMES.get(2), expansion));
    }
    logs.put(MASS, lines.mass(lineage, SitePosterior.unit(0, size)));
    List<Linear> small =
        lines.trees.felled.stream()
            .filter(tree -> tree.lineage().equals(lineage))
            .flatMap(tree -> lines.smallMass(tree, tree.stem()).stream())
            .map(SiteLines.SmallMass::log)
            .toList();
    if (!small.isEmpty()) {
      logs.put(
          SMALL_STEM,
          small.stream().reduce(Linear.of(0), (sum, each) -> sum.plus(1.0 / small.size(), each)));
    }
    return logs;
  }
}
