package io.treemass.prediction.internal.kernel;

import io.treemass.model.formula.Columns;
import io.treemass.prediction.internal.form.DrawnPredictor;
import io.treemass.prediction.internal.form.ModelForm;
import io.treemass.prediction.internal.form.Predictors;
import io.treemass.prediction.internal.input.Scenario;
import io.treemass.prediction.internal.input.Source;
import io.treemass.prediction.internal.survey.Uncertainty;
import io.treemass.prediction.internal.survey.Visit;
import io.treemass.tables.Interruption;
import io.treemass.tables.Variable;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Simulates one tree of a visit after another, with the errors of its predictors. It is for one
 * thread.
 */
public final class TreeSimulator {
  /** A drawn size never falls below this share of the measured one. */
  private static final double LEAST_SHARE = 0.05;

  /** No normal draw lies more sds than this from zero. */
  private static final double FARTHEST = 4.6;

  private static final String H = Variable.H.key();

  private final Visit visit;

  private final Simulation simulation;
  private final Scenario scenario;
  private final Map<String, DrawnPredictor> uncertain = new LinkedHashMap<>();
  private final Map<Integer, Route> routes = new HashMap<>();
  private final List<Uncertainty> errors;
  private final Optional<ModelForm.Drawer> heights;
  private final List<DrawnPredictor> readByCurve;

  /**
   * What draws the trees of one route.
   *
   * @param read the uncertain predictors that its models or the height curve read
   * @param byFormula those whose values a compiled formula needs
   */
  private record Route(
      SystemDraws system,
      List<ModelForm.Drawer> drawers,
      List<String> read,
      List<DrawnPredictor> byFormula) {}

  /** Where the normal draws behind a tree's predictor errors come from. */
  public interface Noise {
    /** Returns draws for one error, or for an imputed height's residual if there is none. */
    double[] normals(Optional<Uncertainty> error);
  }

  public TreeSimulator(Simulation simulation, Visit visit, Scenario.Scope scope) {
    this.simulation = simulation;
    this.visit = visit;
    scenario = simulation.scenario.in(scope);
    errors = visit.errors.stream().filter(each -> each.error.isIn(scenario)).toList();
    errors.forEach(each -> add(each.error.predictor()));
    heights =
        visit
            .curve
            .filter(unused -> scenario.includes(Source.HEIGHTS) && visit.hasErrors(Source.HEIGHTS))
            .map(curve -> simulation.heights(visit).drawer(curve, Map.copyOf(uncertain), scope));
    heights.ifPresent(unused -> add(H));
    readByCurve = visit.curve.map(curve -> byFormula(List.of(curve))).orElse(List.of());
  }

  private void add(String predictor) {
    uncertain.computeIfAbsent(predictor, unused -> new DrawnPredictor(scenario.draws()));
  }

  private DrawnPredictor drawn(String predictor) {
    return Objects.requireNonNull(uncertain.get(predictor));
  }

  /** Returns a tree as it was measured, as a felled one is. */
  public SimulatedTree exactly(int position) {
    double[] none = new double[scenario.draws()];
    return moveTo(position, error -> none);
  }

  /** Draws a tree's uncertain predictors, which all its components then share. */
  public SimulatedTree moveTo(int position, Noise noise) {
    Interruption.check();
    Route route = routes.computeIfAbsent(visit.route(position), this::route);
    route.read.forEach(name -> draw(name, position, noise));
    if (heights.isPresent() && visit.imputed.get(position) && !visit.isOfCollar(position)) {
      impute(position, noise);
    }
    route.byFormula.forEach(DrawnPredictor::values);
    return new SimulatedTree(visit, position, route.system, route.drawers);
  }

  /** Only what is read is drawn, so a few mangroves do not make every tree draw a wood density. */
  private Route route(int route) {
    SystemDraws system = simulation.system(route);
    List<Predictors> data = visit.data(route);
    return new Route(
        system,
        IntStream.range(0, data.size())
            .mapToObj(i -> system.forms.get(i).drawer(data.get(i), uncertain, scenario.scope()))
            .toList(),
        uncertain.keySet().stream()
            .filter(
                name ->
                    Stream.concat(data.stream(), visit.curve.stream())
                        .anyMatch(each -> each.reads(name)))
            .toList(),
        byFormula(data));
  }

  /** Returns the uncertain predictors whose values a compiled formula needs. */
  private List<DrawnPredictor> byFormula(List<Predictors> data) {
    return uncertain.keySet().stream()
        .filter(name -> data.stream().anyMatch(each -> each.readByFormula(name)))
        .map(this::drawn)
        .toList();
  }

  /**
   * The tree's own course over the visits may lie off the curve, whose relative errors it keeps.
   */
  private void impute(int position, Noise noise) {
    readByCurve.forEach(DrawnPredictor::values);
    double settled = Objects.requireNonNull(visit.columns.get(H))[position];
    double[] drawn = drawn(H).setValues();
    heights
        .orElseThrow()
        .draw(position)
        .draw(scenario.isForForest() ? null : noise.normals(Optional.empty()), drawn);
    if (settled != visit.curveHeights[position]) {
      Columns.line(drawn, settled / visit.curveHeights[position], 0, drawn);
    }
    Columns.clamp(drawn, LEAST_SHARE * settled, Double.POSITIVE_INFINITY, drawn);
  }

  private void draw(String predictor, int position, Noise noise) {
    DrawnPredictor drawn = drawn(predictor);
    double value = Objects.requireNonNull(visit.columns.get(predictor))[position];
    // An imputed height has no error of measurement, and nor has a tree too short for a diameter.
    boolean measured =
        predictor.equals(H)
            ? !visit.imputed.get(position)
            : !(predictor.equals(Variable.D.key()) && value == 0);
    double reach = 0;
    for (Uncertainty each : errors) {
      double sd = each.sds[position];
      if (sd > 0 && measured && each.error.predictor().equals(predictor)) {
        if (reach == 0) {
          Columns.line(noise.normals(Optional.of(each)), sd, value, drawn.setValues());
        } else {
          Columns.addMultiple(sd, noise.normals(Optional.of(each)), drawn.setValues());
        }
        reach += FARTHEST * sd;
      }
    }
    if (reach == 0) {
      drawn.setExactly(value);
    } else if (value > 0 && value - reach < LEAST_SHARE * value) {
      Columns.clamp(
          drawn.values(), LEAST_SHARE * value, Double.POSITIVE_INFINITY, drawn.setValues());
    }
  }
}
