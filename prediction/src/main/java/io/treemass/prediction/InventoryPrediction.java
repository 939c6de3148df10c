package io.treemass.prediction;

import io.treemass.model.Quantity;
import io.treemass.prediction.internal.analysis.InventoryNotices;
import io.treemass.prediction.internal.analysis.Prediction;
import io.treemass.prediction.internal.analysis.SiteStatement;
import io.treemass.prediction.internal.analysis.Species;
import io.treemass.prediction.internal.analysis.TreeNotes;
import io.treemass.prediction.internal.estimate.Tally;
import io.treemass.prediction.internal.estimate.Total;
import io.treemass.prediction.internal.estimate.TreeEstimator;
import io.treemass.prediction.internal.input.Lazy;
import io.treemass.prediction.internal.input.Request;
import io.treemass.prediction.internal.input.Routes;
import io.treemass.prediction.internal.input.SiteChoice;
import io.treemass.prediction.internal.input.Source;
import io.treemass.prediction.internal.survey.Plot;
import io.treemass.prediction.internal.survey.Survey;
import io.treemass.priors.Site;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealVector;

/**
 * An inventory's plots and totals, its change if it has an earlier visit, and the further analyses.
 * Each is summed when it is first asked for, unless {@link #prepare} has done several in one pass.
 */
public final class InventoryPrediction {
  private final Inventory inventory;
  private final Prediction prediction;
  private final Survey survey;
  private final Supplier<List<TotalEstimate>> totals;
  private final Supplier<List<PlotEstimate>> plots;

  /** What can be asked beside the plots, the totals and the change. */
  public enum Analysis {
    SPECIES,
    BUDGET,
    OTHER_SITE,
    EXPANSION_FACTORS,
    /** The flows of a change, and its two stocks. */
    FLOWS,
    /** The contrasts between strata, and the draws. */
    DRAWS
  }

  InventoryPrediction(Request request, Inventory inventory) {
    this.inventory = inventory;
    survey = inventory.survey(request);
    prediction = new Prediction(survey);
    totals = new Lazy<>(() -> ofStock().totals());
    plots = new Lazy<>(() -> stock().plots().stream().map(PlotEstimate::of).toList());
  }

  /** Sums the plots, the totals, any change and some analyses in one pass over the trees. */
  public InventoryPrediction prepare(Set<Analysis> analyses) {
    return prepare(analyses, List.of());
  }

  /** The same with some breakdowns of the stock and of any change. */
  public InventoryPrediction prepare(Set<Analysis> analyses, List<Breakdown> breakdowns) {
    Set<Prediction.Part> parts = EnumSet.of(Prediction.Part.STOCK, Prediction.Part.CHANGE);
    analyses.forEach(each -> parts.add(Prediction.Part.valueOf(each.name())));
    prediction.prepare(
        parts,
        breakdowns.stream().map(each -> prediction.classes(each.column(), each.starts())).toList());
    return this;
  }

  /**
   * Hands over a prediction for every present tree and quantity, in order, without keeping them.
   */
  public void predictTrees(Consumer<TreePrediction> receiver) {
    TreeEstimator.run(survey, survey.present, tree -> receiver.accept(TreePrediction.of(tree)));
  }

  private Tally stock() {
    return prediction.tally(prediction.stock);
  }

  /** Returns every plot's quantities. */
  public List<PlotEstimate> plots() {
    return plots.get();
  }

  /** Returns each species' share of the totals of "all"; none if the table names no species. */
  public List<SpeciesEstimate> species() {
    Species species = prediction.species.get();
    List<SpeciesEstimate> rows = new ArrayList<>();
    List<List<Total>> each = prediction.ofSpecies();
    for (int i = 0; i < each.size(); i++) {
      for (Total total : each.get(i)) {
        String of = total.quantity().name();
        TotalEstimate row = TotalEstimate.of(total, false);
        rows.add(
            new SpeciesEstimate(
                species.names.get(i), row, species.model(i, of), species.match(i, of)));
      }
    }
    return rows;
  }

  /** Returns every stratum's quantities, and then those of "all". */
  public List<TotalEstimate> totals() {
    return totals.get();
  }

  /** Returns the stock's breakdowns, contrasts and draws. */
  public Figures ofStock() {
    return new Figures(prediction, prediction.stock);
  }

  /** Returns the same of the change, if there is an earlier visit. */
  public Optional<Figures> ofChange() {
    return prediction.change.map(design -> new Figures(prediction, design));
  }

  /** Returns what the change is made of, if there is an earlier visit. */
  public Optional<Remeasurement> remeasurement() {
    return prediction.change.map(unused -> new Remeasurement(prediction));
  }

  /** Returns how well the figures of "all" are known, as carbon standards measure it. */
  public List<Precision> precisions() {
    return ofStock().precisions();
  }

  /** Returns what each system of models predicted. */
  public List<ModelUse> uses() {
    TreeNotes notes = prediction.notes(survey.sample().plots);
    Routes models = survey.request.models();
    List<ModelUse> uses = new ArrayList<>();
    notes.routes.forEach(
        (route, own) ->
            uses.add(
                new ModelUse(
                    models.keys.get(route),
                    models.systems.get(route),
                    own.trees,
                    own.of(notes.whole),
                    own.part(notes.whole))));
    return uses;
  }

  /**
   * Returns which model the trees of each name were given, and why; nothing if there is only one
   * rule.
   */
  public List<ModelAssignment> assignments() {
    return ModelAssignment.of(prediction);
  }

  /**
   * Returns the stock's main mass, per hectare if possible, whether or not carbon was asked for.
   */
  public TotalEstimate mainMass() {
    return totals().stream()
        .filter(
            row ->
                row.stratum().equals(Plot.ALL)
                    && row.measure().name().equals(survey.request.models().main())
                    && row.measure().basis() != Quantity.Basis.TOTAL)
        .max(Comparator.comparing(row -> row.measure().basis()))
        .orElseThrow();
  }

  /** Returns what other equations would make of the {@link #mainMass}. */
  public Alternatives alternatives() {
    return new Alternatives(prediction, mainMass(), values());
  }

  /** Returns what each tree's prediction was made from. */
  public UsedValues values() {
    return new UsedValues(prediction, survey.sample().plots);
  }

  /** Returns the masses whose sum holds the carbon; none without carbon. */
  public List<String> massesOfCarbon() {
    return survey.request.massesOfCarbon();
  }

  /** Returns the mean carbon fraction, as it was applied; 1 without carbon. */
  public double carbonFraction() {
    return stock().outputs.main.factor;
  }

  /** Returns the area of each stratum in ha, if the design is stratified. */
  public Map<String, Double> stratumAreas() {
    return Collections.unmodifiableMap(survey.present.sheet.stratumAreas());
  }

  /**
   * Returns the stock's main figure: carbon if asked for or else the main mass, per hectare if
   * possible.
   */
  public TotalEstimate headline() {
    return headline(totals());
  }

  /** Returns the main figure among some rows, such as those of a change. */
  public TotalEstimate headline(List<TotalEstimate> rows) {
    Quantity main = stock().outputs.main.quantity;
    return rows.stream()
        .filter(
            row ->
                row.stratum().equals(Plot.ALL)
                    && (row.measure().equals(main)
                        || row.measure().equals(main.on(Quantity.Basis.PER_HECTARE))))
        .max(Comparator.comparing(row -> row.measure().basis()))
        .orElseThrow();
  }

  /**
   * Returns the main figure of the change if there is an earlier visit, and else that of the stock.
   */
  public TotalEstimate answer() {
    return TotalEstimate.of(
        prediction.estimator(prediction.tally(prediction.answer)).headline(),
        prediction.change.isPresent());
  }

  /** Returns the main mass of all measured trees together. */
  public double sumMean() {
    return prediction.measured(false).mean();
  }

  /** Returns the main mass of all measured trees together, in each draw. */
  public RealVector sumDraws() {
    return new ArrayRealVector(prediction.measured(false).draws);
  }

  /** Returns that sum with each tree counting as it does in the mean per hectare. */
  public WeightedSum weightedSum() {
    return new WeightedSum(prediction, inventory, values());
  }

  /**
   * Returns the change since the inventory's {@link Inventory#withEarlier earlier visit}, if it has
   * one. Both share the draws of the parameters and of the site, so most model error cancels. Plots
   * are paired by their site and label, and their trees by identifier or else by their rank in
   * size. {@link PredictionSettings#withAbsentPlots} says what the other plots were.
   */
  public Optional<Change> change() {
    return ofChange()
        .map(
            figures ->
                new Change(
                    figures.totals(), InventoryNotices.ofChange(prediction), figures.precisions()));
  }

  /** Returns the {@link #change()} since an earlier inventory. */
  public Change change(Inventory earlier) {
    return since(earlier).change().orElseThrow();
  }

  private InventoryPrediction since(Inventory earlier) {
    return new InventoryPrediction(survey.request, inventory.withEarlier(earlier));
  }

  /** Returns the totals of the {@link #change(Inventory)}. */
  public List<TotalEstimate> changeSince(Inventory earlier) {
    return change(earlier).totals();
  }

  /** Predicts the inventory again with all models at one site; if it is large, with fewer draws. */
  public InventoryPrediction at(Site site) {
    return new InventoryPrediction(survey.request.in(prediction.scenarioAt(site)), inventory);
  }

  /** Says which site was assumed, and what the stock's main interval is at the other. */
  public Notice siteComparison() {
    return NoticeCode.SITE_ASSUMED
        .of(
            (new SiteStatement(survey).assumed() + " " + prediction.elsewhere(prediction.stock))
                .strip())
        .with(prediction.otherSites().stream().map(Site::remedy).toList());
  }

  /**
   * Says what the main interval of the {@link #answer} is at the other site; nothing if there is no
   * other.
   */
  public Notice answerAtOtherSite() {
    return NoticeCode.SITE_ASSUMED.of(prediction.elsewhere(prediction.answer));
  }

  /** Says what the main interval of the change since an earlier inventory is at the other site. */
  public Notice siteComparison(Inventory earlier) {
    return since(earlier).answerAtOtherSite();
  }

  /**
   * Returns roughly the site error's share of the {@link #answer}'s variance, without a {@link
   * #budget}.
   */
  public double siteShare() {
    return Math.min(1, Math.pow(prediction.tally(prediction.answer).siteSd() / answer().se(), 2));
  }

  /**
   * Returns the sd of the log of the factor by which the residual sd may differ at this site; zero
   * at the models' own.
   */
  public double residualSpread() {
    SiteChoice site = survey.request.scenario().site();
    return survey.present.models().stream()
        .filter(site::allowsForSite)
        .mapToDouble(
            model -> site.errors().find(model, survey.zone.get().zone()).error().residualSpread())
        .min()
        .orElse(0);
  }

  /** Whether any model has a site error besides its own errors. */
  public boolean hasSiteError() {
    return prediction.sources().contains(Source.SITE);
  }

  /** Returns what each source adds to the error of the {@link #answer}. */
  public ErrorBudget budget() {
    return ErrorBudget.of(prediction, answer());
  }

  /**
   * Returns the expansion factors. Volumes come from the column if a model reads it or none
   * predicts v, and otherwise from the model of v.
   */
  public ExpansionFactors expansionFactors() {
    return ExpansionFactors.of(prediction.expansion(), (1 - survey.request.level()) / 2);
  }

  /**
   * Returns what the user should know of the stock: doubts about the models, assumptions and
   * warnings.
   */
  public List<Notice> notices() {
    return InventoryNotices.ofStock(prediction);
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

  /**
   * Says how many living stems have no prediction, and about how much they could add; nothing if
   * all have one.
   */
  public Optional<String> missingStems() {
    return InventoryNotices.missingStems(prediction);
  }
}
