package io.treemass.prediction.internal.kernel;

import io.treemass.model.formula.Columns;
import io.treemass.prediction.internal.form.DrawnTree;
import io.treemass.prediction.internal.form.ModelForm;
import io.treemass.prediction.internal.input.Scenario;
import io.treemass.prediction.internal.input.Source;
import io.treemass.prediction.internal.survey.Visit;
import io.treemass.tables.Interruption;
import io.treemass.tables.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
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
  private final Map<Integer, List<String>> uncertain = new HashMap<>();
  private final Simulation simulation;
  private final Scenario scenario;
  private final Map<String, double[]> buffers = new LinkedHashMap<>();
  private final Map<Integer, List<ModelForm.Drawer>> drawers = new HashMap<>();
  private final List<Visit.Uncertainty> errors;
  private final Optional<ModelForm.Drawer> heights;

  /** Where the normal draws behind a tree's predictor errors come from. */
  public interface Noise {
    /** Returns draws for one error, or for an imputed height's residual if there is none. */
    double[] normals(Optional<Visit.Uncertainty> error);
  }

  public TreeSimulator(Simulation simulation, Visit visit, Scenario.Scope scope) {
    this.simulation = simulation;
    this.visit = visit;
    scenario = simulation.scenario.in(scope);
    errors = visit.errors.stream().filter(each -> each.error.isIn(scenario)).toList();
    errors.forEach(
        each -> buffers.putIfAbsent(each.error.predictor(), new double[scenario.draws()]));
    heights =
        visit
            .curve
            .filter(unused -> scenario.includes(Source.HEIGHTS) && visit.hasErrors(Source.HEIGHTS))
            .map(curve -> simulation.heights(visit).drawer(curve, Map.copyOf(buffers), scope));
    heights.ifPresent(unused -> buffers.putIfAbsent(H, new double[scenario.draws()]));
  }

  /** Returns a tree as it was measured, as a felled one is. */
  public SimulatedTree exactly(int position) {
    double[] none = new double[scenario.draws()];
    return moveTo(position, error -> none);
  }

  /** Draws a tree's uncertain predictors, which all its components then share. */
  public SimulatedTree moveTo(int position, Noise noise) {
    Interruption.check();
    boolean imputed =
        heights.isPresent() && visit.imputed.get(position) && !visit.isOfCollar(position);
    int route = visit.route(position);
    uncertain
        .computeIfAbsent(route, this::uncertainOn)
        .forEach(name -> draw(name, position, noise, Objects.requireNonNull(buffers.get(name))));
    if (imputed) {
      double[] drawn = Objects.requireNonNull(buffers.get(H));
      DrawnTree height = heights.orElseThrow().draw(position);
      if (scenario.isForForest()) {
        height.expect(drawn);
      } else {
        height.draw(noise.normals(Optional.empty()), drawn);
      }
      // The tree's own course over the visits may lie off the curve, whose relative errors it
      // keeps.
      double settled = Objects.requireNonNull(visit.columns.get(H))[position];
      if (settled != visit.curveHeights[position]) {
        Columns.line(drawn, settled / visit.curveHeights[position], 0, drawn);
      }
      Columns.clamp(drawn, LEAST_SHARE * settled, Double.POSITIVE_INFINITY, drawn);
    }
    SystemDraws system = simulation.system(route);
    List<ModelForm.Drawer> own = drawers.computeIfAbsent(route, unused -> new ArrayList<>());
    for (int i = own.size(); i < system.forms.size(); i++) {
      own.add(system.forms.get(i).drawer(visit.data(route).get(i), buffers, scenario.scope()));
    }
    return new SimulatedTree(visit, position, system, own);
  }

  /**
   * A few mangroves must not make every tree draw a wood density. A height curve may read any other
   * predictor.
   */
  private List<String> uncertainOn(int route) {
    String density = Variable.DENSITY.key();
    boolean reads =
        Stream.concat(visit.data(route).stream(), visit.curve.stream())
            .anyMatch(each -> each.columns.containsKey(density) || each.fallback.isPresent());
    return buffers.keySet().stream().filter(name -> reads || !name.equals(density)).toList();
  }

  private void draw(String predictor, int position, Noise noise, double[] drawn) {
    double value = Objects.requireNonNull(visit.columns.get(predictor))[position];
    // An imputed height has no error of measurement, and nor has a tree too short for a diameter.
    boolean measured =
        predictor.equals(H)
            ? !visit.imputed.get(position)
            : !(predictor.equals(Variable.D.key()) && value == 0);
    double reach = 0;
    for (Visit.Uncertainty each : errors) {
      double sd = each.sds[position];
      if (sd > 0 && measured && each.error.predictor().equals(predictor)) {
        if (reach == 0) {
          Columns.line(noise.normals(Optional.of(each)), sd, value, drawn);
        } else {
          Columns.addMultiple(sd, noise.normals(Optional.of(each)), drawn);
        }
        reach += FARTHEST * sd;
      }
    }
    if (reach == 0) {
      Arrays.fill(drawn, value);
    } else if (value > 0 && value - reach < LEAST_SHARE * value) {
      Columns.clamp(drawn, LEAST_SHARE * value, Double.POSITIVE_INFINITY, drawn);
    }
  }
}
