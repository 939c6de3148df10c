package io.treemass.prediction.internal.analysis;

import io.treemass.model.BiomassModel;
import io.treemass.model.ModelSystem;
import io.treemass.model.Statistics;
import io.treemass.prediction.internal.estimate.Design;
import io.treemass.prediction.internal.form.Predictors;
import io.treemass.prediction.internal.input.Request;
import io.treemass.prediction.internal.input.Scenario;
import io.treemass.prediction.internal.input.Source;
import io.treemass.prediction.internal.kernel.Summed;
import io.treemass.prediction.internal.kernel.SystemDraws;
import io.treemass.prediction.internal.survey.MissingStems;
import io.treemass.prediction.internal.survey.Plot;
import io.treemass.prediction.internal.survey.PlotPair;
import io.treemass.prediction.internal.survey.Plots;
import io.treemass.prediction.internal.survey.SampledPlot;
import io.treemass.prediction.internal.survey.Visit;
import io.treemass.priors.RootRatio;
import io.treemass.tables.Groups;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.Remedy;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the user should know about an inventory's sums. */
public final class InventoryNotices {
  private final Prediction prediction;
  private final Request request;
  private final Plots layout;
  private final TreeTable trees;
  private final List<Notice> notices = new ArrayList<>();

  private InventoryNotices(Prediction prediction, Plots layout) {
    this.prediction = prediction;
    this.layout = layout;
    request = prediction.survey.request;
    trees = layout.visit.sheet.trees();
  }

  public static List<Notice> ofStock(Prediction prediction) {
    InventoryNotices all = new InventoryNotices(prediction, prediction.survey.sample().plots);
    all.notices.addAll(TaxonNotices.of(all.layout.visit));
    RuleNotices.leftToWorld(all.request.models(), prediction.notes(all.layout))
        .ifPresent(all.notices::add);
    all.addAssumptions();
    all.addWarnings();
    all.singlePlots(prediction.stock).ifPresent(all.notices::add);
    all.notices.addAll(DesignNotices.of(prediction));
    all.notices.addAll(UnmeasuredNotices.of(prediction.survey));
    all.notices.addAll(new SiteStatement(prediction.survey).notices());
    all.notices.addAll(all.request.models().notices());
    all.layout
        .visit
        .sheet
        .heights()
        .map(ModelSystem::of)
        .map(ModelSystem::notices)
        .ifPresent(all.notices::addAll);
    Visit visit = all.layout.visit;
    if (!visit.oddlyImputed.isEmpty()) {
      all.notices.add(
          NoticeCode.ODD_HEIGHTS.of(
              visit.trees.name()
                  + ", "
                  + Words.rows(
                      visit.oddlyImputed.stream().mapToObj(visit.trees::line).distinct().toList())
                  + ": the height is missing, and was estimated from the tree's height at its other"
                  + " visit, which is implausible for the diameter. That is fine for a broken top"
                  + " or a palm. If that height is a typing error, correct it."));
    }
    return List.copyOf(all.notices);
  }

  /**
   * Returns the warnings about the earlier visit's names, trees and plots, and what was compared.
   */
  public static List<Notice> ofChange(Prediction prediction) {
    InventoryNotices all =
        new InventoryNotices(prediction, prediction.survey.sample().earlier.orElseThrow());
    all.notices.addAll(TaxonNotices.of(all.layout.visit));
    all.notices.removeAll(TaxonNotices.of(prediction.survey.present));
    RuleNotices.leftToWorld(all.request.models(), prediction.notes(all.layout))
        .ifPresent(all.notices::add);
    all.addWarnings();
    return Stream.of(
            all.notices.stream()
                .filter(notice -> notice.severity() != Notice.Severity.NOTE)
                .map(notice -> notice.at("In the earlier inventory")),
            prediction.survey.sample().changeNotices().stream(),
            RuleNotices.unfollowed(all.request.models()).stream(),
            Flows.notices(prediction.survey).stream(),
            all.singlePlots(prediction.answer).map(notice -> notice.at("In the change")).stream())
        .flatMap(each -> each)
        .toList();
  }

  /**
   * Says how many of the present living stems have no prediction, and what they could add; nothing
   * if all have one. Those of an earlier visit follow, if they matter.
   */
  public static Optional<String> missingStems(Prediction prediction) {
    Stream<String> present =
        Stream.of(UnmeasuredNotices.missingStems(prediction, prediction.survey.sample().plots))
            .filter(missing -> missing.stems() > 0)
            .map(missing -> missing.sentence(false));
    Stream<String> earlier =
        prediction.survey.sample().earlier.stream()
            .map(layout -> UnmeasuredNotices.missingStems(prediction, layout))
            .filter(missing -> missing.share() >= MissingStems.LEAST_SHARE)
            .map(missing -> "At the earlier visit, " + missing.sentence(true));
    return Stream.concat(present, earlier).reduce((first, second) -> first + " " + second);
  }

  /** Warns that some trees' groups have the labels of those that a mixed model was fitted to. */
  public static Optional<Notice> knownGroups(
      BiomassModel model, TreeTable trees, Scenario scenario) {
    List<String> groups = Predictors.knownGroups(model, trees, scenario);
    long known = groups.stream().filter(key -> !key.isEmpty()).count();
    if (known == 0) {
      return Optional.empty();
    }
    return Optional.of(
        NoticeCode.KNOWN_GROUPS.of(
            Words.count(known, "tree", "have")
                + " a "
                + model.randomEffects().orElseThrow().group()
                + " that the model of "
                + model.spec().response()
                + " was fitted to, and get the adjustment that was fitted for that group. If the"
                + " labels agree only by chance, take all groups as new.",
            Remedy.of("Take all groups as new", "new-groups", "true")));
  }

  private Optional<Notice> singlePlots(Design design) {
    List<String> strata = design.singlePlotStrata(prediction.tally(design).outputs.main.lead);
    String text =
        strata.contains(Plot.ALL)
            ? "the intervals per hectare hold only for the measured plot. Measure more plots."
            : "the sampling error of the strata "
                + Words.list(strata, 5)
                + " is borrowed from the scatter of the other plots. Merge strata, or measure more"
                + " plots.";
    return strata.isEmpty()
        ? Optional.empty()
        : Optional.of(
            NoticeCode.SINGLE_PLOT.of("A single plot gives no sampling error, so " + text));
  }

  /** Adds a notice that counts and names some plots between two texts, if there are any. */
  private void name(NoticeCode code, String before, Stream<String> keys, String after) {
    List<String> plots = keys.toList();
    if (!plots.isEmpty()) {
      notices.add(code.of(before + Plot.named(plots, 5) + after));
    }
  }

  private void list(NoticeCode code, String before, List<String> plots, String after) {
    if (!plots.isEmpty()) {
      notices.add(code.of(before + Words.list(plots, 5) + after));
    }
  }

  private Stream<String> keys(Predicate<Plot> test) {
    return layout.byKey.values().stream().filter(test).map(plot -> plot.key);
  }

  /** Says which plots a condition on the rows removed, and which it only emptied. */
  private void addSelection() {
    if (!trees.leftOut().isEmpty() && trees.has(Variable.PLOT.key())) {
      name(
          NoticeCode.PLOTS_EMPTIED,
          "After the choice of trees, no tree is left in ",
          keys(plot -> plot.evidence == Plot.Evidence.EMPTIED),
          ". They stay in the sample as zeros, so the means are per hectare of the whole area.");
      Groups read = Groups.by(trees.asRead(), Variable.PLOT.key());
      Stream<String> all = read.keys();
      name(
          NoticeCode.PLOTS_REMOVED,
          "The choice of rows removed ",
          all.filter(key -> !layout.byKey.containsKey(key)),
          ", so the means are per hectare of the area that remains.");
    }
  }

  private void addAssumptions() {
    if (!layout.byKey.isEmpty()) {
      layout.visit.models().stream()
          .flatMap(model -> defaultCorrelation(model).stream())
          .distinct()
          .forEach(notices::add);
    }
    addSelection();
    if (request.roots().isPresent()) {
      RootRatio ratio = request.roots().get();
      String error =
          Words.number(100 * ratio.relativeSd(), 2) + " % of the ratio: " + ratio.source();
      notices.add(
          NoticeCode.ROOT_RATIO.of(
              "The roots are agb times "
                  + ratio.values()
                  + ", with a standard error of "
                  + error
                  + "."));
    }
    if (request.carbonFraction().isPresent()) {
      boolean named = !request.carbonOf().isEmpty();
      notices.add(request.models().parts().carbonNotice(request.massesOfCarbon(), named));
    }
    List<String> empty =
        keys(plot -> plot.members.length == 0 && plot.evidence != Plot.Evidence.EMPTIED).toList();
    if (!empty.isEmpty()) {
      String plots = Words.count(empty.size(), "plot");
      notices.add(
          NoticeCode.EMPTY_PLOTS.of(
              plots + " without trees counted as zero: " + Words.list(empty, 5) + "."));
    }
    if (prediction.estimator(prediction.tally(prediction.stock)).headline().seSampling() > 0) {
      notices.add(
          NoticeCode.RANDOM_SAMPLE.of(
              "The sampling error assumes that the plots are a random sample"
                  + (layout.visit.sheet.stratumAreas().size() > 1
                      ? " within each stratum."
                      : " of the area.")));
    }
  }

  private Optional<Notice> defaultCorrelation(BiomassModel model) {
    return SystemDraws.defaultCorrelation(model, request.scenario())
        .map(
            quantiles ->
                NoticeCode.DEFAULT_PLOT_CORRELATION.of(
                    "The model does not say how much of their error the trees of a plot share, so"
                        + " the default plot correlation was used: "
                        + (request.scenario().site().allowsForSite(model)
                            ? "the correlation measured among the plots of one study"
                            : "beta(2, 3)")
                        + ", with mean "
                        + Words.number(Statistics.mean(quantiles), 2)
                        + "."));
  }

  private Notice withOtherSpecies(Notice notice, TreeNotes notes) {
    if (!notice.is(NoticeCode.OTHER_SPECIES) || notes.otherSpecies.isEmpty()) {
      return notice;
    }
    String share =
        Words.percent(notes.whole.part(notes.whole)) + " of the " + request.models().main();
    String names = Words.list(notes.otherSpecies.stream().map(Words::quote).toList(), 5);
    return NoticeCode.OTHER_SPECIES.of(
        notice.text()
            + (" They hold " + share + ", and are named " + names)
            + ". Give them models of their own, or leave them out. If those names are codes for the"
            + " model's species, the result stands.",
        trees.own(Remedy.anyCondition()));
  }

  private void addWarnings() {
    TreeNotes notes = prediction.notes(layout);
    layout
        .visit
        .sheet
        .heights()
        .filter(
            model ->
                layout.visit.hasErrors(Source.HEIGHTS)
                    && !prediction.survey.forest.hasFitted(model))
        .flatMap(model -> knownGroups(model, trees, request.scenario()))
        .ifPresent(notices::add);
    notes.marks.notices().forEach(each -> notices.add(withOtherSpecies(each, notes)));
    notices.addAll(RowNotices.of(layout));
    LeadingTree.notice(layout, prediction.notes(layout)).ifPresent(notices::add);
    for (Map.Entry<Long, String> each : byQuantity(i -> notes.leftOut[i]).entrySet()) {
      if (each.getKey() > 0) {
        String sums = "the sums" + each.getValue() + ", which are therefore too low.";
        notices.add(
            NoticeCode.TREES_NOT_SUMMED.of(
                Words.count(each.getKey(), "tree")
                    + " without a prediction cannot count in "
                    + sums));
      }
    }
    notices.addAll(FormNotices.of(layout.visit, request.models(), notes));
    FormNotices.takenAsTrees(layout, request.models(), notes).ifPresent(notices::add);
    UnmeasuredNotices.ofMissingStems(prediction, layout).ifPresent(notices::add);
    UnmeasuredNotices.ofMissingParts(prediction, layout).ifPresent(notices::add);
    List<SampledPlot> sampled =
        prediction.survey.sample().pairs.stream()
            .sorted(Comparator.comparingInt(PlotPair::index))
            .flatMap(pair -> notes.reads(pair).stream())
            .filter(plot -> plot.plot().isPlot())
            .toList();
    IntFunction<List<String>> unknown =
        i ->
            sampled.stream()
                .filter(
                    plot -> !plot.known().containsAll(prediction.stock.quantities.get(i).terms()))
                .map(plot -> plot.plot().key)
                .toList();
    for (Map.Entry<List<String>, String> each : byQuantity(unknown).entrySet()) {
      String rest =
          ". They are left out of the means per hectare"
              + each.getValue()
              + ", not counted as empty.";
      list(
          NoticeCode.PLOTS_NOT_PREDICTED,
          "No tree could be predicted in the plots ",
          each.getKey(),
          rest);
    }
    list(
        NoticeCode.PLOTS_WITHOUT_AREA,
        "The plots ",
        sampled.stream().filter(SampledPlot::lacksArea).map(plot -> plot.plot().key).toList(),
        " have trees without area or per_ha, and are left out of the figures per hectare.");
  }

  /**
   * Returns the values that something takes over the quantities, each with words for the quantities
   * that have it.
   */
  private <T> Map<T, String> byQuantity(IntFunction<T> value) {
    List<String> all = prediction.stock.quantities.stream().map(Summed::name).toList();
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
}
