package io.treemass.jobs.internal.inventory;

import io.treemass.jobs.internal.inputs.WorldBlock;
import io.treemass.jobs.internal.results.Findings;
import io.treemass.jobs.internal.results.InventoryCsv;
import io.treemass.jobs.internal.results.Phase;
import io.treemass.jobs.internal.results.Reported;
import io.treemass.model.BackTransformation;
import io.treemass.model.BiomassModel;
import io.treemass.model.Origin;
import io.treemass.prediction.Alternatives;
import io.treemass.prediction.Inventory;
import io.treemass.prediction.InventoryPrediction;
import io.treemass.prediction.ModelAssignment;
import io.treemass.prediction.ModelChoice;
import io.treemass.prediction.Predictor;
import io.treemass.prediction.TotalEstimate;
import io.treemass.prediction.TreeParts;
import io.treemass.priors.Kinship;
import io.treemass.priors.LifeForm;
import io.treemass.priors.Taxa;
import io.treemass.priors.World;
import io.treemass.report.AssignmentSection;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Says what was chosen for an inventory's trees: which model each has, what was done to published
 * equations, and what other equations would give.
 */
final class ChoicesStep {
  private ChoicesStep() {}

  static Findings run(
      PredictStep step, Predictor predictor, Inventory inventory, InventoryPrediction sums) {
    Findings findings = new Findings();
    ModelChoice models = predictor.models();
    List<BiomassModel> published =
        sums.uses().stream()
            .filter(
                use ->
                    Stream.of(LifeForm.values())
                        .flatMap(form -> form.equation().stream())
                        .noneMatch(use.species()::equals))
            .flatMap(use -> use.system().components().stream())
            .filter(
                model ->
                    model.origin().route() == Origin.Route.RECOVER
                        && !TreeParts.isBelowGround(model.spec().response())
                            == !TreeParts.isBelowGround(models.mainQuantity()))
            .toList();
    if (published.stream().anyMatch(model -> BackTransformation.of(model).isPresent())) {
      AssignmentSection.correction(published, sums.alternatives())
          .ifPresent(notice -> findings.note(notice).lead(notice.text()));
    }
    List<ModelAssignment> assignments = sums.assignments();
    if (!assignments.isEmpty() || models.compete()) {
      findings
          .table("assignments.csv", InventoryCsv.assignments(assignments))
          .answer(report -> AssignmentSection.add(report, assignments, models));
    }
    if (models.compete()) {
      Alternatives others = sums.alternatives();
      Optional<TotalEstimate> world =
          findings.take(
              Phase.SECOND_OPINION.timed(
                  () -> byWorld(step, predictor, inventory, others.estimate())));
      Notice disagreement =
          NoticeCode.EQUATIONS_DISAGREE.of(AssignmentSection.disagreement(others, world));
      findings
          .notice(disagreement)
          .stress((AssignmentSection.summary(assignments) + " " + disagreement.text()).strip())
          .table("alternatives.csv", InventoryCsv.alternatives(others, world))
          .answer(report -> AssignmentSection.addDisagreement(report, others, world));
    }
    return findings;
  }

  /**
   * Returns the same figure by the world prior alone, if that has the quantity and is for most of
   * these plants.
   */
  private static Reported<Optional<TotalEstimate>> byWorld(
      PredictStep step, Predictor predictor, Inventory inventory, TotalEstimate own) {
    Findings findings = new Findings();
    World world = findings.take(WorldBlock.read(step.config()));
    String quantity = own.measure().name();
    if (!world.quantities().contains(quantity)
        || 2 * Taxa.placed(inventory.trees()).stream().filter(Kinship.Name::isNotWoody).count()
            > inventory.trees().size()) {
      return findings.with(Optional.empty());
    }
    // The means do not depend on the draws.
    Predictor prior =
        Predictor.of(
            world.model(quantity),
            predictor.settings().massesOnly().withDraws(2),
            step.execution());
    return findings.with(
        VisitTables.attempt(() -> prior.sum(step.inventory(prior, false).value()).mainMass())
            .filter(each -> each.measure().equals(own.measure())));
  }
}
