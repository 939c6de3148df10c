package io.treemass.prediction.internal.survey;

import io.treemass.prediction.internal.form.Centre;
import io.treemass.prediction.internal.form.ModelForm;
import io.treemass.prediction.internal.input.Request;
import io.treemass.prediction.internal.input.Routes;
import io.treemass.priors.RootRatio;
import io.treemass.tables.ProblemCode;
import io.treemass.tables.Remedy;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What one plot at one visit gives to a stock or to a change. All of it is decided from all the
 * plot's trees, whichever of them count.
 *
 * @param known the quantities that some tree has a value of. A plot of none but seedlings, or
 *     without trees, has all.
 * @param hasArea whether every tree that has a value stands for a known number per hectare
 * @param mass the Mg/ha above ground, if a root ratio goes by that; otherwise NaN
 * @param skipped for each quantity, the visit's trees that are left out of it
 */
public record SampledPlot(
    Plots layout,
    Plot plot,
    Set<String> known,
    boolean hasArea,
    double mass,
    Map<String, BitSet> skipped) {
  /** Whether it has a figure per hectare of the sum of some quantities. */
  public boolean isInMean(List<String> quantities) {
    return hasArea && known.containsAll(quantities);
  }

  /** Whether it should have an area, as the others do, but lacks one. */
  public boolean lacksArea() {
    return plot.isPlot() && layout.hasAreas && !hasArea;
  }

  public boolean isEarlier() {
    return layout.visit.isEarlier;
  }

  public boolean skips(String quantity, int position) {
    BitSet trees = skipped.get(quantity);
    return trees != null && trees.get(position);
  }

  /** Judges one plot after another by its trees' means. It is for one thread. */
  static final class Judge {
    private final Plots layout;
    private final Visit visit;
    private final Request request;
    private final Map<Integer, List<ModelForm.Drawer>> drawers = new HashMap<>();

    Judge(Plots layout, Request request) {
      this.layout = layout;
      this.request = request;
      visit = layout.visit;
    }

    SampledPlot of(Plot plot, Map<String, BitSet> skipped) {
      List<String> quantities = request.models().quantities();
      Function<String, IntStream> trees =
          quantity ->
              IntStream.of(plot.all)
                  .filter(i -> !skipped.getOrDefault(quantity, new BitSet(0)).get(i));
      Set<String> known =
          quantities.stream()
              .filter(
                  quantity ->
                      IntStream.of(plot.all)
                              .allMatch(
                                  i -> visit.isSeedling(i) || visit.lacksEquation(i, quantity))
                          || trees.apply(quantity).anyMatch(i -> mean(i, quantity) >= 0))
              .collect(Collectors.toSet());
      boolean hasArea =
          plot.isPlot()
              && layout.hasAreas
              && IntStream.of(plot.all)
                  .filter(i -> Double.isNaN(layout.weight(plot, i)))
                  .noneMatch(
                      i -> quantities.stream().anyMatch(each -> visit.hasPredictors(i, each)));
      double mass = Double.NaN;
      if (request.roots().filter(RootRatio::dependsOnMass).isPresent()) {
        if (!hasArea && plot.members.length > 0 && known.contains(Request.AGB)) {
          throw ProblemCode.NO_AREA.error(
              "this root ratio goes by each plot's mass per hectare, so every tree needs a plot"
                  + " with an area. Give the area, or the ratio as a number: it is "
                  + request.roots().orElseThrow().values()
                  + ".",
              Remedy.toFillIn("Give the area of each plot", "area", "HA"));
        }
        mass =
            trees
                .apply(Request.AGB)
                .mapToDouble(i -> layout.weight(plot, i) * mean(i, Request.AGB) / 1000)
                .filter(Double::isFinite)
                .sum();
      }
      return new SampledPlot(layout, plot, known, hasArea, mass, skipped);
    }

    /** Returns what a tree adds to a sum; NaN if it has no prediction. */
    private double mean(int position, String quantity) {
      int route = visit.route(position);
      if (!visit.hasPredictors(position, quantity)) {
        return Double.NaN;
      } else if (route == Routes.NONE) {
        return 0;
      }
      List<ModelForm.Drawer> own =
          drawers.computeIfAbsent(
              route,
              unused ->
                  visit.data(route).stream()
                      .map(
                          data -> ModelForm.forMeans(data, request.scenario(), request.execution()))
                      .toList());
      double sum = 0;
      for (int component : request.models().components(route, quantity)) {
        Centre centre = own.get(component).centre(position);
        sum +=
            centre.mean() < 0 || visit.data(route).get(component).hasZeroDiameter(position)
                ? (centre.mean() > 0 ? centre.mean() : 0)
                : Double.isFinite(centre.mean() + centre.offset()) ? centre.mean() : Double.NaN;
      }
      return sum;
    }
  }
}
