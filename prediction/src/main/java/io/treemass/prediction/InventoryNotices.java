package io.treemass.prediction;

import io.treemass.model.BiomassModel;
import io.treemass.model.Statistics;
import io.treemass.tables.Groups;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.Stocking;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What the user should know about an inventory's sums. */
final class InventoryNotices {
  private final Simulation simulation;
  private final TreeInputs inputs;
  private final PlotLayout layout;
  private final InventorySums sums;
  private final List<Notice> notices = new ArrayList<>();

  private InventoryNotices(Visit visit) {
    simulation = visit.simulation;
    inputs = visit.inputs;
    layout = visit.layout;
    sums = visit.sums;
  }

  static List<Notice> of(Visit visit, Totals totals, TotalEstimate headline) {
    InventoryNotices all = new InventoryNotices(visit);
    all.notices.addAll(TaxonNotices.of(all.inputs));
    all.addAssumptions(headline);
    all.addWarnings();
    ofLoneStrata(totals).ifPresent(all.notices::add);
    all.addDesign();
    all.addImpossible();
    all.notices.addAll(new SiteStatement(all.simulation.settings, all.inputs).notices());
    all.notices.addAll(all.simulation.models.notices());
    all.notices.addAll(all.inputs.inventory.notices());
    return List.copyOf(all.notices);
  }

  /** Returns the warnings about a visit's own trees and plots. */
  static List<Notice> ofTrees(Visit visit) {
    InventoryNotices all = new InventoryNotices(visit);
    all.addWarnings();
    return all.notices;
  }

  static Optional<Notice> ofLoneStrata(Totals totals) {
    List<String> lone = totals.loneStrata();
    if (lone.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        NoticeCode.SINGLE_PLOT.of(
            lone.contains(PlotLayout.ALL)
                ? "A single plot gives no sampling error, so the intervals per hectare hold only"
                    + " for the measured plot. Measure more plots."
                : "A single plot gives no sampling error, so that of the strata "
                    + Words.list(lone, 5)
                    + " is borrowed from the scatter of the other plots. Merge strata, or measure"
                    + " more plots."));
  }

  /** Says which plots a condition on the rows removed, and which it only emptied. */
  private void addSelection() {
    TreeTable trees = inputs.trees;
    if (trees.leftOut().isEmpty() || !trees.has(Variable.PLOT.key())) {
      return;
    }
    Groups read = Groups.by(trees.asRead(), Variable.PLOT.key());
    Set<String> kept = layout.byKey().keySet();
    List<String> removed =
        IntStream.range(0, read.count())
            .mapToObj(read::key)
            .filter(key -> !kept.contains(key))
            .toList();
    List<String> emptied =
        layout.plots.stream()
            .filter(plot -> plot.origin == PlotLayout.Origin.EMPTIED)
            .map(plot -> plot.key)
            .toList();
    if (!emptied.isEmpty()) {
      notices.add(
          NoticeCode.PLOTS_EMPTIED.of(
              "The choice of trees left none in "
                  + Words.count(emptied.size(), "plot")
                  + " ("
                  + Words.list(emptied, 5)
                  + "). They stay in the sample as zeros, so the means are per hectare of the whole"
                  + " area."));
    }
    if (!removed.isEmpty()) {
      notices.add(
          NoticeCode.PLOTS_REMOVED.of(
              "The choice of rows removed "
                  + Words.count(removed.size(), "plot")
                  + " ("
                  + Words.list(removed, 5)
                  + "), so the means are per hectare of the area that remains."));
    }
  }

  private void addAssumptions(TotalEstimate headline) {
    if (!layout.plots.isEmpty()) {
      inputs
          .models()
          .flatMap(model -> defaultCorrelation(model).stream())
          .distinct()
          .forEach(notices::add);
    }
    addSelection();
    simulation
        .settings
        .roots()
        .ifPresent(
            ratio ->
                notices.add(
                    NoticeCode.ROOT_RATIO.of(
                        "The roots are agb times "
                            + ratio.values()
                            + ", with a standard error of "
                            + Words.number(100 * ratio.relativeSd(), 2)
                            + " % of the ratio: "
                            + ratio.source()
                            + ".")));
    simulation.carbonMasses.ifPresent(
        masses ->
            notices.add(
                simulation
                    .models
                    .parts()
                    .carbonNotice(
                        simulation.massesOfCarbon(), !simulation.settings.carbonOf().isEmpty())));
    List<String> empty =
        layout.plots.stream()
            .filter(plot -> plot.members.length == 0 && plot.origin != PlotLayout.Origin.EMPTIED)
            .map(plot -> plot.key)
            .toList();
    if (!empty.isEmpty()) {
      notices.add(
          NoticeCode.EMPTY_PLOTS.of(
              Words.count(empty.size(), "plot")
                  + " without trees counted as zero: "
                  + Words.list(empty, 5)
                  + "."));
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

  private void addWarnings() {
    inputs
        .inventory
        .heights()
        .filter(model -> !inputs.imputed.isEmpty() && !TreeInputs.isOwn(model, inputs.trees))
        .flatMap(model -> Predictor.knownGroups(model, inputs.trees, simulation.settings))
        .ifPresent(notices::add);
    sums.flags
        .notices()
        .forEach(
            notice ->
                notices.add(
                    notice.is(NoticeCode.OTHER_SPECIES)
                        ? sums.otherSpecies.complete(notice, simulation.models.mainQuantity())
                        : notice));
    notices.addAll(layout.notices);
    long trees =
        layout.loners.length + layout.plots.stream().mapToLong(plot -> plot.members.length).sum();
    byQuantity(quantity -> trees - sums.get(PlotLayout.ALL).trees[quantity])
        .forEach(
            (leftOut, quantities) -> {
              if (leftOut > 0) {
                notices.add(
                    NoticeCode.TREES_NOT_SUMMED.of(
                        Words.count(leftOut, "tree")
                            + " without a prediction add nothing to the sums"
                            + quantities
                            + ", which are too low by their share."));
              }
            });
    byQuantity(sums.unknown::get)
        .forEach(
            (plots, quantities) -> {
              if (!plots.isEmpty()) {
                notices.add(
                    NoticeCode.PLOTS_NOT_PREDICTED.of(
                        "No tree could be predicted in the plots "
                            + Words.list(plots, 5)
                            + ". They are left out of the means per hectare"
                            + quantities
                            + ", not counted as empty."));
              }
            });
    if (!sums.withoutArea.isEmpty()) {
      notices.add(
          NoticeCode.PLOTS_WITHOUT_AREA.of(
              "The plots "
                  + Words.list(sums.withoutArea, 5)
                  + " have trees without area or per_ha, and are left out of the figures per"
                  + " hectare."));
    }
  }

  /**
   * Returns the values that something takes over the quantities, each with words for the quantities
   * that have it.
   */
  private <T> Map<T, String> byQuantity(IntFunction<T> value) {
    List<String> all = Summed.reported(simulation).stream().map(Summed::name).toList();
    return IntStream.range(0, all.size())
        .boxed()
        .collect(
            Collectors.groupingBy(
                value::apply,
                LinkedHashMap::new,
                Collectors.collectingAndThen(
                    Collectors.mapping(all::get, Collectors.toList()),
                    some -> some.size() == all.size() ? "" : " of " + Words.list(some, 10))));
  }

  /** Units that were stated are believed, as far as a forest can be like that. */
  private void addImpossible() {
    Optional<Stocking> stocking = Stocking.of(inputs.trees);
    stocking
        .filter(each -> each.isThin(inputs.trees.size()))
        .ifPresent(
            each ->
                notices.add(
                    NoticeCode.THIN_STOCK.of(
                        "With "
                            + Words.number(each.plotArea())
                            + " ha for each of the "
                            + Words.count(layout.plots.size(), "plot")
                            + ", the basal area is only "
                            + Words.number(each.basalArea(), 2)
                            + " m2/ha. Check that this is the area of one, not of all.")));
    stocking
        .flatMap(Stocking::impossibility)
        .ifPresent(
            finding ->
                notices.add(
                    NoticeCode.IMPOSSIBLE_STOCK.of(
                        inputs.trees.name()
                            + ": "
                            + finding
                            + ", which no forest has, so do not use this result. Check the units of"
                            + " the diameters and the areas.")));
  }

  private void addDesign() {
    if (sums.strata.size() > 1 && inputs.inventory.stratumAreas().isEmpty() && layout.hasAreas()) {
      notices.add(
          NoticeCode.STRATA_WITHOUT_AREAS.of(
              "The strata have no areas, so \"all\" gives every plot the same weight. If strata"
                  + " were sampled unequally, give \"stratum_areas\"."));
    }
  }
}
