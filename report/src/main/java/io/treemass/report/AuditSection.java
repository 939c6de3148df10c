package io.treemass.report;

import io.treemass.model.BiomassModel;
import io.treemass.prediction.Inventory;
import io.treemass.prediction.InventoryPrediction;
import io.treemass.prediction.ModelChoice;
import io.treemass.prediction.ModelUse;
import io.treemass.prediction.PlainEquation;
import io.treemass.prediction.Predictor;
import io.treemass.prediction.SpeciesEstimate;
import io.treemass.prediction.TotalEstimate;
import io.treemass.prediction.UsedValues;
import io.treemass.priors.CarbonFraction;
import io.treemass.priors.WoodDensities;
import io.treemass.priors.WoodDensity;
import io.treemass.report.internal.draw.Figure;
import io.treemass.report.internal.draw.Numbers;
import io.treemass.report.internal.draw.Palette;
import io.treemass.report.internal.draw.Panel;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** All that an auditor needs to compute an inventory's mean again. */
public final class AuditSection {
  private static final String D = Variable.D.key();
  private static final String H = Variable.H.key();
  private static final int MOST_DRAWN = 1000;

  private final Predictor predictor;
  private final Inventory inventory;
  private final InventoryPrediction sums;
  private final UsedValues values;
  private final AuditSteps steps;
  private final Map<List<Object>, List<PlainEquation>> equations = new ConcurrentHashMap<>();

  private AuditSection(
      Predictor predictor, Inventory inventory, InventoryPrediction sums, UsedValues values) {
    this.predictor = predictor;
    this.inventory = inventory;
    this.sums = sums;
    this.values = values;
    steps = new AuditSteps(predictor, sums);
  }

  /** Prepares the section. Nothing is computed until it is asked for. */
  public static AuditSection of(
      Predictor predictor, Inventory inventory, InventoryPrediction sums, UsedValues values) {
    return new AuditSection(predictor, inventory, sums, values);
  }

  /** Returns every model as a plain equation for the trees that it predicted. */
  public List<PlainEquation> equations() {
    return sums.uses().stream()
        .flatMap(
            use ->
                use.system().components().stream().flatMap(model -> equations(use, model).stream()))
        .toList();
  }

  private List<PlainEquation> equations(ModelUse use, BiomassModel model) {
    return equations.computeIfAbsent(
        List.of(use.species(), model),
        unused ->
            values.equations(use, model).stream()
                .map(
                    each ->
                        each.species().isEmpty() && !use.species().equals(ModelChoice.ANY)
                            ? each.forSpecies(label(use, model))
                            : each)
                .toList());
  }

  /** A row of a sheet stands under its id, which says nothing of its trees. */
  private static String label(ModelUse use, BiomassModel model) {
    return use.species().equals(model.origin().id()) && !model.taxa().isEmpty()
        ? Words.list(model.taxa(), 3) + " (" + use.species() + ")"
        : use.species();
  }

  /** Adds the steps, the equations, the densities, the heights and the factors. */
  public void add(Report report, Optional<CarbonFraction> carbon, List<SpeciesEstimate> species) {
    report.heading("How to compute the estimate again").numbered(steps.list(carbon));
    Table factors = Table.of("factor", "value", "se", "source");
    predictor
        .settings()
        .roots()
        .ifPresent(
            roots ->
                factors.row(
                    "root ratio",
                    roots.values(),
                    Words.number(100 * roots.relativeSd(), 2) + " % of the ratio",
                    roots.source()));
    carbon.ifPresent(
        fraction ->
            factors
                .row(
                    "carbon fraction",
                    steps.fraction(),
                    Words.number(
                        fraction.prior().quantile(0.8413) - fraction.prior().quantile(0.5), 2),
                    fraction.source())
                .row("CO₂ per carbon", "44/12", "none", "the molar masses"));
    if (!factors.values().isEmpty()) {
      report.table(factors);
    }
    report.heading("The equations that were used");
    sums.uses().forEach(use -> addModels(report, use));
    addDensities(report);
    addMatches(report, species);
    inventory
        .heights()
        .filter(unused -> values.imputedHeights() > 0)
        .ifPresent(model -> addHeights(report, model));
  }

  private static String percent(double share) {
    return Words.number(Math.rint(1000 * share) / 10) + " %";
  }

  private void addModels(Report report, ModelUse use) {
    for (BiomassModel model : use.system().components()) {
      ModelSection.add(report, model, use.species());
      String range =
          model.ranges().isEmpty()
              ? " It has no known range."
              : " Of their mass, "
                  + percent(use.outside())
                  + " is in trees outside "
                  + (use.system().components().size() > 1
                      ? "the range of one of their models."
                      : "its range.");
      report.paragraph(
          "It predicts "
              + Words.count(use.trees(), "tree")
              + ", with "
              + percent(use.share())
              + " of the "
              + Wording.quantity(predictor.models().mainQuantity())
              + "."
              + range);
      List<PlainEquation> plain = equations(use, model);
      if (plain.size() == 1
          && (model.randomEffects().isEmpty()
              || plain.get(0).species().isEmpty()
              || plain.get(0).species().equals(label(use, model)))) {
        report
            .equation(EquationSection.printed(plain.get(0)))
            .paragraph(
                "For these trees this plain form stands for it, with any correction in place, in"
                    + " kg, cm, m and kg/m³. "
                    + EquationSection.closeness(plain.get(0)));
      } else if (!plain.isEmpty()) {
        EquationSection.addList(report, plain, "equations-used.csv");
      }
    }
  }

  private void addDensities(Report report) {
    TreeTable trees = inventory.trees();
    List<String> levels =
        trees.has(WoodDensities.LEVEL) ? trees.text(WoodDensities.LEVEL) : List.of();
    Map<String, double[]> byLevel = new TreeMap<>();
    for (int i = 0; i < trees.size(); i++) {
      double density = values.value(Variable.DENSITY.key(), i);
      double area = Math.pow(values.value(D, i), 2) * (values.weight(i) > 0 ? values.weight(i) : 1);
      if (density > 0 && area > 0) {
        double[] sum =
            byLevel.computeIfAbsent(
                levels.isEmpty() ? "given" : levels.get(i), unused -> new double[3]);
        sum[0]++;
        sum[1] += area;
        sum[2] += area * density;
      }
    }
    if (!byLevel.isEmpty()) {
      double whole = byLevel.values().stream().mapToDouble(sum -> sum[1]).sum();
      Table table =
          Table.of(
              "level of match",
              "trees",
              "share of their basal area (%)",
              "mean by basal area (kg/m³)");
      byLevel.entrySet().stream()
          .sorted(Comparator.comparingDouble(each -> -each.getValue()[1]))
          .forEach(
              each ->
                  table.row(
                      each.getKey().equals(WoodDensity.Level.TABLE.toString())
                          ? "none: the mean of the other trees"
                          : each.getKey(),
                      each.getValue()[0],
                      Math.rint(1000 * each.getValue()[1] / whole) / 10,
                      Math.rint(each.getValue()[2] / each.getValue()[1])));
      report
          .heading("Wood densities")
          .table(table)
          .paragraph(
              "Each tree's is density_used in trees.csv."
                  + (levels.isEmpty()
                      ? ""
                      : " Those that were looked up come from any table of densities among the"
                          + " inputs, else from the IPCC 2006 Guidelines (volume 4, table 4.14)"
                          + " and pooled means of the Global Wood Density Database (Zanne et al."
                          + " 2009). Their error is shared by the trees of a taxon."));
    }
  }

  /** A world prior has no densities to look up: its curves hold them. */
  private void addMatches(Report report, List<SpeciesEstimate> species) {
    String quantity = predictor.models().mainQuantity();
    if (species.isEmpty()
        || predictor.system().components().stream()
            .allMatch(model -> model.hierarchy().isEmpty())) {
      return;
    }
    Map<String, List<TotalEstimate>> byMatch =
        species.stream()
            .filter(each -> each.estimate().quantity().equals(quantity))
            .collect(
                Collectors.groupingBy(
                    SpeciesEstimate::match,
                    TreeMap::new,
                    Collectors.mapping(SpeciesEstimate::estimate, Collectors.toList())));
    double whole = steps.total(quantity).orElseThrow().mean();
    Table table = Table.of("level of match", "names", "trees", "share of the measured mass (%)");
    byMatch.forEach(
        (match, rows) ->
            table.row(
                match.replace('_', ' '),
                rows.size(),
                rows.stream().mapToLong(TotalEstimate::trees).sum(),
                Math.rint(1000 * rows.stream().mapToDouble(TotalEstimate::mean).sum() / whole)
                    / 10));
    report
        .heading("How well the species are known")
        .paragraph(
            "The world prior matches each name to the nearest taxon of which trees have been"
                + " felled. The taxon's wood density is a part of its equation.")
        .table(table);
  }

  private void addHeights(Report report, BiomassModel model) {
    report
        .heading("Heights")
        .paragraph(
            Words.count(values.imputedHeights(), "tree")
                + " of "
                + Numbers.of(inventory.trees().size())
                + " have a height from a model. Each tree's is h_used in trees.csv. "
                + model.provenance().details().path("description").asText())
        .figure(
            new Figure(
                "heights",
                "Height against diameter",
                "Modelled heights follow the curve of their plot and species. Their scatter is part"
                    + " of the interval. Large inventories are thinned for drawing.",
                1,
                () -> {
                  Panel panel = new Panel(Variable.label(D), Variable.label(H)).fromZero();
                  double[] diameters = inventory.trees().numbersIfReadable(D);
                  for (boolean imputed : List.of(false, true)) {
                    int[] all =
                        IntStream.range(0, diameters.length)
                            .filter(i -> values.isImputed(i) == imputed && values.value(H, i) > 0)
                            .toArray();
                    int count = Math.min(MOST_DRAWN, all.length);
                    int[] shown =
                        IntStream.range(0, count)
                            .map(i -> all[(int) ((long) i * all.length / count)])
                            .toArray();
                    panel.points(
                        imputed ? "from the model" : "measured",
                        IntStream.of(shown).mapToDouble(i -> diameters[i]).toArray(),
                        IntStream.of(shown).mapToDouble(i -> values.value(H, i)).toArray(),
                        imputed ? Palette.VERMILION : Palette.BLUE);
                  }
                  return List.of(panel);
                }));
    ModelSection.add(report, model);
  }
}
