package io.treemass.prediction;

import io.treemass.model.ModelSystem;
import io.treemass.model.Statistics;
import io.treemass.priors.Site;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.Variable;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealVector;

/** An inventory's plots and totals, and the further analyses that start from them. */
public final class InventoryPrediction {
  /** The variance of measurement is summed over plots, so few draws give it well enough. */
  private static final int MEASUREMENT_DRAWS = 50;

  private static final int MOST_BUDGET_DRAWS = 1000;

  /** A comparison repeats the prediction, so an inventory of more trees gets only so many draws. */
  private static final int MOST_TREES_COMPARED_IN_FULL = 10_000;

  private static final int COMPARISON_DRAWS = 400;

  private final Simulation simulation;
  private final TreeInputs inputs;
  private final PlotLayout layout;
  private final String occasion;
  private final Totals.Occasion result;
  private final List<TotalEstimate> totals;

  InventoryPrediction(
      Simulation simulation, TreeInputs inputs, PlotLayout layout, String occasion) {
    this.simulation = simulation;
    this.inputs = inputs;
    this.layout = layout;
    this.occasion = occasion;
    boolean overlaps =
        inputs.hasErrors(ErrorSource.MEASUREMENT)
            && simulation.settings.includes(ErrorSource.MEASUREMENT)
            && layout.hasAreas()
            && layout.plots.size() > 1;
    PredictionSettings measurementAlone =
        simulation
            .settings
            .withDraws(MEASUREMENT_DRAWS)
            .without(EnumSet.complementOf(EnumSet.of(ErrorSource.MEASUREMENT)));
    result =
        new Totals.Occasion(
            InventorySums.of(simulation, inputs, layout, occasion, InventorySums.Detail.PLOTS),
            overlaps
                ? Optional.of(
                    InventorySums.of(
                        with(measurementAlone),
                        inputs,
                        layout,
                        occasion,
                        InventorySums.Detail.NONE))
                : Optional.empty());
    totals = totals(Optional.empty()).rows();
  }

  private Simulation with(PredictionSettings settings) {
    return new Simulation(simulation.models, settings, simulation.execution);
  }

  private Totals totals(Optional<Totals.Occasion> before) {
    return new Totals(simulation, inputs.inventory.stratumAreas(), result, before);
  }

  /** Returns every plot's quantities. */
  public List<PlotEstimate> plots() {
    return Collections.unmodifiableList(result.sums().plots);
  }

  /** Returns every stratum's quantities, and then those of "all". */
  public List<TotalEstimate> totals() {
    return totals;
  }

  /**
   * Returns the main figure: carbon if asked for or else the main mass, per hectare if possible.
   */
  public TotalEstimate headline() {
    return headline(totals);
  }

  /** Returns the main figure among some rows, such as those of a change. */
  public TotalEstimate headline(List<TotalEstimate> rows) {
    String quantity =
        simulation.settings.carbonFraction().isPresent()
            ? "carbon"
            : simulation.models.mainQuantity();
    return Stream.of(quantity + Outputs.PER_HECTARE, quantity)
        .flatMap(
            name ->
                rows.stream()
                    .filter(
                        row -> row.stratum().equals(PlotLayout.ALL) && row.quantity().equals(name)))
        .findFirst()
        .orElseThrow();
  }

  /** Returns the main mass of all measured trees together, in each draw. */
  public RealVector sumDraws() {
    return new ArrayRealVector(
        result
            .sums()
            .get(PlotLayout.ALL)
            .kilograms
            .draws[simulation.models.quantities().indexOf(simulation.models.mainQuantity())]);
  }

  /**
   * Returns the change since an earlier inventory. Both share the draws of the parameters and of
   * the site, so most model error cancels. Plots with the same stratum and label are paired, and so
   * are their trees: by identifier, or else by their order.
   */
  public List<TotalEstimate> changeSince(Inventory earlier) {
    // Both visits are to one site, whatever the earlier table shows of it.
    TreeInputs before =
        new TreeInputs(
            earlier,
            simulation.models,
            simulation.settings.withZone(inputs.zone().zone()),
            simulation.execution);
    return totals(
            Optional.of(
                new InventoryPrediction(simulation, before, new PlotLayout(before), "earlier ")
                    .result))
        .rows();
  }

  /** Predicts the inventory again with all models at one site; if it is large, with fewer draws. */
  public InventoryPrediction at(Site site) {
    int draws = simulation.settings.draws();
    int fewer =
        inputs.trees.size() > MOST_TREES_COMPARED_IN_FULL
            ? Math.min(draws, COMPARISON_DRAWS)
            : draws;
    return new InventoryPrediction(
        with(simulation.settings.withSite(site).withDraws(fewer)), inputs, layout, occasion);
  }

  /**
   * Says which site was assumed and, by predicting again, what the main interval is at the other.
   */
  public Notice siteComparison() {
    SiteStatement statement = new SiteStatement(simulation.settings, inputs);
    return NoticeCode.SITE_ASSUMED.of(
        statement.assumed() + " " + instead(headline().quantity(), InventoryPrediction::headline));
  }

  /** Says what the main interval of the change since an earlier inventory is at the other site. */
  public Notice siteComparison(Inventory earlier) {
    return NoticeCode.SITE_ASSUMED.of(
        instead(
            "the change in " + headline().quantity(),
            other -> other.headline(other.changeSince(earlier))));
  }

  private String instead(String figure, Function<InventoryPrediction, TotalEstimate> estimate) {
    return new SiteStatement(simulation.settings, inputs)
        .others().stream()
            .map(site -> SiteStatement.instead(site, figure, estimate.apply(at(site))))
            .collect(Collectors.joining(" "));
  }

  /**
   * Returns roughly the site error's share of the headline's variance, without a {@link #budget}.
   */
  public double siteShare() {
    Sum sum = result.sums().get(PlotLayout.ALL).kilograms;
    int main = simulation.models.quantities().indexOf(simulation.models.mainQuantity());
    return Math.min(
        1, Math.pow(sum.siteSds[main] / sum.means[main] * headline().mean() / headline().se(), 2));
  }

  /** Whether any model has a site error besides its own errors. */
  public boolean hasSiteError() {
    return applies(ErrorSource.SITE);
  }

  /** Predicts the inventory again without each source of error in turn. */
  public ErrorBudget budget() {
    PredictionSettings fewer =
        simulation.settings.withDraws(Math.min(MOST_BUDGET_DRAWS, simulation.settings.draws()));
    Function<Set<ErrorSource>, InventoryPrediction> without =
        sources -> new InventoryPrediction(with(fewer.without(sources)), inputs, layout, occasion);
    InventoryPrediction whole = without.apply(Set.of());
    List<ErrorBudget.Entry> entries =
        Stream.of(ErrorSource.values())
            .filter(this::applies)
            .map(
                source -> {
                  InventoryPrediction part = without.apply(Set.of(source));
                  double ratio = Math.min(1, part.headline().se() / whole.headline().se());
                  return new ErrorBudget.Entry(
                      source,
                      ratio * headline().se(),
                      100 * (1 - ratio * ratio),
                      source == ErrorSource.SAMPLING
                          ? 0
                          : 100
                              * Math.max(
                                  0,
                                  1
                                      - Math.pow(
                                          part.typicalPlotError() / whole.typicalPlotError(), 2)));
                })
            .sorted(Comparator.comparingDouble(entry -> -entry.share()))
            .toList();
    return new ErrorBudget(headline(), entries);
  }

  private double typicalPlotError() {
    String quantity = headline().quantity();
    return Statistics.median(
        plots().stream()
            .filter(plot -> plot.quantity().equals(quantity))
            .mapToDouble(plot -> plot.estimate().sd() / plot.estimate().mean())
            .filter(Double::isFinite)
            .toArray());
  }

  private boolean applies(ErrorSource source) {
    return switch (source) {
      case PARAMETERS, RESIDUALS -> true;
      case GROUP_EFFECTS -> inputs.models().anyMatch(model -> model.randomEffects().isPresent());
      case PLOT_CORRELATION -> !layout.plots.isEmpty();
      case MEASUREMENT, HEIGHTS, WOOD_DENSITY -> inputs.hasErrors(source);
      case CARBON_FRACTION -> simulation.settings.carbonFraction().isPresent();
      case SAMPLING -> headline().seSampling() > 0;
      case SITE -> inputs.models().anyMatch(simulation.settings::addsSiteError);
    };
  }

  /** Returns the expansion factors. The models must include one of the volume v. */
  public ExpansionFactors expansionFactors() {
    if (!simulation.models.quantities().contains(Variable.V.key())
        || !ModelSystem.isMass(BefSums.mass(simulation.models))
        || layout.plots.isEmpty()) {
      throw new BadInputException(
          "expansion factors need plots, a model of mass and one of volume. Add a plot column, and"
              + " \"v\" under \"models\", such as lehtonen-spruce-volume.");
    }
    Function<Simulation, BefSums> pass =
        each ->
            InventorySums.of(each, inputs, layout, occasion, InventorySums.Detail.EXPANSION)
                .expansion;
    double tail = simulation.settings.tail();
    List<ExpansionFactors.Scheme> schemes =
        DoubleStream.of(0, 0.4, 0.6, 1)
            .mapToObj(
                correlation -> {
                  BefSums sums =
                      pass.apply(with(simulation.settings.withPlotCorrelation(correlation)));
                  return new ExpansionFactors.Scheme(
                      correlation,
                      sums.pooledQuantile(tail),
                      sums.pooledQuantile(0.5),
                      sums.pooledQuantile(1 - tail));
                })
            .toList();
    BefSums sums = pass.apply(simulation);
    return new ExpansionFactors(sums.factors(), sums.curve(), schemes);
  }

  /** Returns what the user should know: doubts about the models, assumptions and warnings. */
  public List<Notice> notices() {
    return InventoryNotices.of(simulation, inputs, layout, result.sums(), this);
  }

  /** Says what was assumed where the input was silent: the notes among the {@link #notices}. */
  public List<String> assumptions() {
    return notices().stream()
        .filter(notice -> notice.severity() == Notice.Severity.NOTE)
        .map(Notice::text)
        .toList();
  }

  /** Returns the texts of the warnings among the {@link #notices}. */
  public List<String> warnings() {
    return Notice.warnings(notices());
  }
}
