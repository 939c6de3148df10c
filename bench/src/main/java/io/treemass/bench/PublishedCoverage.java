package io.treemass.bench;

import io.treemass.model.BiomassModel;
import io.treemass.model.Execution;
import io.treemass.prediction.PredictionSettings;
import io.treemass.priors.Library;
import io.treemass.priors.Site;
import io.treemass.priors.SiteErrors;
import io.treemass.priors.Taxon;
import io.treemass.priors.Zone;
import io.treemass.recovery.Catalogue;
import io.treemass.recovery.MethodResult;
import io.treemass.recovery.RecoverySettings;
import io.treemass.report.Table;
import io.treemass.tables.Groups;
import io.treemass.tables.Notice;
import io.treemass.tables.TreeTable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Tries equations as they were published on weighed trees, one study at a time. */
final class PublishedCoverage {
  private static final int LEAST_TRIED = 5;
  private static final Execution EXECUTION = Execution.withSeed(Execution.DEFAULT_SEED);

  private final StudyFolds folds = new StudyFolds();
  private final Table table = Trial.table("equations", "site");

  private record Case(BiomassModel model, TreeTable trees, Zone zone, SiteErrors errors) {}

  private PublishedCoverage() {}

  static void run(Consumer<Object> out) {
    PublishedCoverage study = new PublishedCoverage();
    study.catalogue();
    study.pantropical();
    study.library();
    out.accept(study.table);
  }

  private void catalogue() {
    List<StudyFolds.Sample> samples = folds.samples(List.of("agb"));
    List<Case> cases = new ArrayList<>();
    for (Catalogue.Entry entry :
        Catalogue.recover(
            TreeTable.read(PublicData.file("published-equations.csv")),
            Optional.empty(),
            RecoverySettings.defaults(),
            EXECUTION)) {
      entry
          .result()
          .map(MethodResult::model)
          .filter(model -> model.spec().response().equals("agb"))
          .filter(
              model ->
                  model.notices().stream()
                      .noneMatch(notice -> notice.severity() == Notice.Severity.UNTRUSTED))
          .ifPresent(
              model -> cases.addAll(cases(model, Taxon.parse(entry.taxon()).toString(), samples)));
    }
    add("allodb, above-ground mass", cases);
  }

  private void pantropical() {
    TreeTable all = PublicData.tropics().complete(List.of("h", "density"));
    BiomassModel model = Library.model("chave-2014").components().get(0);
    Groups sites = Groups.by(all, "Locality");
    for (boolean asPlot : List.of(false, true)) {
      add(
          "chave-2014, " + (asPlot ? "each site as a plot" : "no plot column"),
          IntStream.range(0, sites.count())
              .mapToObj(site -> all.select(sites.members(site)))
              .filter(trees -> trees.size() >= LEAST_TRIED)
              .map(
                  trees ->
                      new Case(
                          model,
                          trees.with(
                              "plot", Collections.nCopies(trees.size(), asPlot ? "site" : "")),
                          Zone.TROPICAL,
                          folds.without(folds.studyOf(trees))))
              .toList());
    }
  }

  private void library() {
    for (String name :
        List.of(
            "zell-spruce",
            "zell-spruce-d",
            "zell-pine",
            "zell-pine-d",
            "wirth-stem",
            "wirth-branches",
            "wirth-foliage",
            "wirth-roots",
            "bergel-spruce-volume",
            "bergel-pine-volume",
            "lehtonen-spruce-volume")) {
      BiomassModel model = Library.model(name).components().get(0);
      add(
          name,
          cases(
              model,
              name.contains("pine") ? "Pinus sylvestris" : "Picea abies",
              folds.samples(List.of("d"))));
    }
  }

  private List<Case> cases(BiomassModel model, String species, List<StudyFolds.Sample> samples) {
    return samples.stream()
        .filter(
            sample ->
                sample.species().equals(species)
                    && model.predictors().stream().allMatch(sample.trees()::has))
        .map(
            sample ->
                new Case(
                    model,
                    Trial.inRange(model, sample.trees()),
                    sample.zone(),
                    folds.without(sample.study())))
        .filter(each -> each.trees.size() >= LEAST_TRIED)
        .toList();
  }

  private void add(String name, List<Case> cases) {
    for (Site site : List.of(Site.NEW, Site.SAME)) {
      Trial.add(
          table,
          EXECUTION.map(
              cases.size(),
              i -> {
                Case each = cases.get(i);
                return Trial.of(
                    each.model,
                    each.trees,
                    PredictionSettings.defaults()
                        .withZone(each.zone)
                        .withSiteErrors(each.errors)
                        .withSite(site),
                    EXECUTION.part(name, i));
              }),
          name,
          site);
    }
  }
}
