package io.treemass.report;

import io.treemass.mcmc.Calibration;
import io.treemass.mcmc.CalibrationResult;
import io.treemass.mcmc.Chains;
import io.treemass.mcmc.SiteCalibration;
import io.treemass.report.internal.draw.PanelChart;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Words;
import java.util.List;
import java.util.Optional;
import org.knowm.xchart.XYChart;

/**
 * The report's traces and densities as XChart charts, to restyle, save or show in a window.
 *
 * <pre>{@code
 * XYChart trace = ChainCharts.of(calibration).trace("sigma");
 * BitmapEncoder.saveBitmap(trace, "sigma.png", BitmapFormat.PNG);
 * }</pre>
 *
 * <p>Each call makes a new chart with its own copy of the values. A parameter that has not
 * converged has a red title. Drawing a chart needs a font, but no display.
 */
public final class ChainCharts {
  private final List<String> parameters;
  private final ChainFigures figures;

  private ChainCharts(Chains chains, ChainFigures figures) {
    this.parameters = List.copyOf(chains.draws().names());
    this.figures = figures;
  }

  /** Returns the charts of a calibrated equation, with its priors. */
  public static ChainCharts of(Calibration calibration) {
    return new ChainCharts(calibration.chains(), new ChainFigures(calibration));
  }

  /** Returns the charts of a world prior's calibration, with the priors that it states. */
  public static ChainCharts of(SiteCalibration calibration) {
    return new ChainCharts(calibration.chains(), ChainFigures.of(calibration));
  }

  /** Returns the charts of any calibration, with its priors. */
  public static ChainCharts of(CalibrationResult result) {
    return new ChainCharts(
        result.chains(), ChainFigures.of(result.chains(), result.priors(), result.system()));
  }

  /** Returns the charts of any run of the sampler. Its densities have no priors. */
  public static ChainCharts of(Chains chains) {
    return new ChainCharts(
        chains, new ChainFigures(chains, name -> Optional.empty(), name -> name));
  }

  /** Returns the parameters' names, in the order of the draws. */
  public List<String> parameters() {
    return parameters;
  }

  /**
   * Returns a parameter's value against the number of the draw, from 1. The series are "chain 1",
   * "chain 2" and so on, each thinned evenly to at most 250 draws.
   *
   * @throws BadInputException if there is no such parameter
   */
  public XYChart trace(String parameter) {
    return PanelChart.of(figures.trace(known(parameter)));
  }

  /**
   * Returns each chain's density of a parameter, from all its draws, with R-hat and the effective
   * sample size in the title. The series are named as in {@link #trace}.
   *
   * @throws BadInputException if there is no such parameter
   */
  public XYChart chainDensities(String parameter) {
    return PanelChart.of(figures.chainDensities(known(parameter)));
  }

  /**
   * Returns a parameter's density as the series "posterior", and "prior" if that is known, with
   * dashed marks at 2.5 % and 97.5 %. If the parameter has not converged, each chain's density
   * stands in place of the posterior.
   *
   * @throws BadInputException if there is no such parameter
   */
  public XYChart density(String parameter) {
    return PanelChart.of(figures.density(known(parameter)));
  }

  /** Returns the {@link #trace} of each of the {@link #parameters}. */
  public List<XYChart> traces() {
    return parameters.stream().map(this::trace).toList();
  }

  /** Returns the {@link #density} of each of the {@link #parameters}. */
  public List<XYChart> densities() {
    return parameters.stream().map(this::density).toList();
  }

  private String known(String parameter) {
    if (!parameters.contains(parameter)) {
      throw new BadInputException(
          "the chains have no parameter '"
              + parameter
              + "'. They have "
              + Words.list(parameters, 12)
              + ".");
    }
    return parameter;
  }
}
