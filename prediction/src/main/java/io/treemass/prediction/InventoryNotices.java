package io.treemass.prediction;

import io.treemass.model.BiomassModel;
import io.treemass.model.Statistics;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What the user should know about an inventory's sums. */
final class InventoryNotices {
  private final Simulation simulation;
  private final TreeInputs inputs;
  private final PlotLayout layout;
  private final List<Notice> notices = new ArrayList<>();

  private InventoryNotices(Simulation simulation, TreeInputs inputs, PlotLayout layout) {
    this.simulation = simulation;
    this.inputs = inputs;
    this.layout = layout;
  }

  static List<Notice> of(
      Simulation simulation,
      TreeInputs inputs,
      PlotLayout layout,
      InventorySums sums,
      InventoryPrediction prediction) {
    InventoryNotices all = new InventoryNotices(simulation, inputs, layout);

    all.addAssumptions(prediction.headline());
    all.addWarnings(sums, prediction.totals());
    all.notices.addAll(new SiteStatement(simulation.settings, inputs).notices());
    all.notices.addAll(simulation.models.notices());
    all.notices.addAll(inputs.inventory.notices());
    return List.copyOf(all.notices);
  }

  private void addAssumptions(TotalEstimate headline) {
    if (!layout.plots.isEmpty()) {
      inputs
          .models()
          .flatMap(model -> defaultCorrelation(model).stream())
          .distinct()
          .forEach(notices::add);
    }
    long empty = layout.plots.stream().filter(plot -> plot.members.length == 0).count();
    if (empty > 0) {
      notices.add(
          NoticeCode.EMPTY_PLOTS.of(
              Words.count(empty, "plot") + " without trees counted as zero."));
    }
    if (headline.seSampling() > 0) {
      notices.add(
          NoticeCode.RANDOM_SAMPLE.of(
              "The sampling error takes the plots as a random sample"
                  + (inputs.inventory.stratumAreas().size() > 1
                      ? " within each stratum."
                      : " of the area.")));
    }
  }

  private Optional<Notice> defaultCorrelation(BiomassModel model) {
    boolean within = simulation.settings.allowsForSite(model);
    return SystemDraws.defaultCorrelation(model, simulation.settings)
        .map(prior -> Words.number(Statistics.mean(SystemDraws.quantiles(prior)), 2))
        .map(
            mean ->
                NoticeCode.DEFAULT_PLOT_CORRELATION.of(
                    "The model carries no estimate of how far the trees of a plot err together, so"
                        + " the default plot correlation was used: "
                        + (within ? "that measured among the plots of one study" : "beta(2, 3)")
                        + ", with mean "
                        + mean
                        + "."));
  }

  private void addWarnings(InventorySums sums, List<TotalEstimate> totals) {
    sums.flags
        .notices()
        .forEach(
            notice ->
                notices.add(
                    notice.is(NoticeCode.OTHER_SPECIES)
                        ? sums.otherSpecies.complete(notice, simulation.models.mainQuantity())
                        : notice));
    notices.addAll(layout.notices);
    long leftOut =
        layout.loners.length
            + layout.plots.stream().mapToLong(plot -> plot.members.length).sum()
            - sums.get(PlotLayout.ALL).trees;
    if (leftOut > 0) {
      notices.add(
          NoticeCode.TREES_NOT_SUMMED.of(
              Words.count(leftOut, "tree")
                  + " without a prediction add nothing to the sums, which are too low by their"
                  + " mass."));
    }
    if (!sums.unknown.isEmpty()) {
      notices.add(
          NoticeCode.PLOTS_NOT_PREDICTED.of(
              "No tree could be predicted in the plots "
                  + Words.list(sums.unknown, 5)
                  + ". They are left out of the means per hectare, not counted as empty."));
    }
    if (!sums.withoutArea.isEmpty()) {
      notices.add(
          NoticeCode.PLOTS_WITHOUT_AREA.of(
              "The plots "
                  + Words.list(sums.withoutArea, 5)
                  + " have trees without area or per_ha, and are left out of the figures per"
                  + " hectare."));
    }
    List<String> single =
        totals.stream()
            .filter(row -> Double.isNaN(row.seSampling()))
            .map(TotalEstimate::stratum)
            .distinct()
            .toList();
    if (!single.isEmpty()) {
      notices.add(
          NoticeCode.SINGLE_PLOT.of(
              "A single plot gives no sampling error, so the intervals per hectare for "
                  + Words.list(single, 5)
                  + " hold only for the measured plots. Merge strata, or measure more plots."));
    }
    if (sums.strata.size() > 1 && inputs.inventory.stratumAreas().isEmpty() && layout.hasAreas()) {
      notices.add(
          NoticeCode.STRATA_WITHOUT_AREAS.of(
              "The strata have no areas, so \"all\" gives every plot the same weight. If strata"
                  + " were sampled unequally, give \"stratum_areas\"."));
    }
  }
}
