package io.treemass.report;

import io.treemass.mcmc.Calibration;
import io.treemass.mcmc.ChainStatistics;
import io.treemass.mcmc.Chains;
import io.treemass.mcmc.ParameterSummary;
import io.treemass.prediction.Predictor;
import io.treemass.priors.Priors;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The parts of a report that describe a calibration. */
public final class CalibrationSections {
  private final Calibration calibration;
  private final Predictor predictor;
  private @Nullable FitFigures fit;

  private CalibrationSections(Calibration calibration, Predictor predictor) {
    this.calibration = calibration;
    this.predictor = predictor;
  }

  /** The felled trees are predicted only if a report is wanted, and then once. */
  private FitFigures fit() {
    if (fit == null) {
      fit = new FitFigures(predictor, calibration.trees().table());
    }
    return fit;
  }

  /** Prepares the sections, with a predictor of the calibrated model. */
  public static CalibrationSections of(Calibration calibration, Predictor predictor) {
    return new CalibrationSections(calibration, predictor);
  }

  /** Returns each parameter's posterior and diagnostics. */
  public static Table parameters(Calibration calibration) {
    Table table =
        Table.of(
            "parameter", "mean", "sd", "2.5 %", "97.5 %", "R-hat", "bulk ESS", "tail ESS", "prior");
    for (ParameterSummary each : calibration.chains().summaries()) {
      table.row(
          each.name(),
          each.mean(),
          each.sd(),
          each.lower(),
          each.upper(),
          each.rhat(),
          Math.rint(each.essBulk()),
          Math.rint(each.essTail()),
          calibration.priors().describe(each.name()));
    }
    calibration
        .priors()
        .fixed()
        .forEach((name, value) -> table.row(name, value, 0, "", "", "", "", "", "fixed"));
    return table;
  }

  /** Returns how each chain moved. */
  public static Table moves(Chains chains) {
    Table table =
        Table.of(
            "chain",
            "warm-up steps",
            "independence moves (%)",
            "of those accepted (%)",
            "random-walk moves accepted (%)");
    for (int i = 0; i < chains.statistics().size(); i++) {
      ChainStatistics chain = chains.statistics().get(i);
      table.row(
          i + 1,
          chain.warmupSteps(),
          Math.rint(100 * chain.independenceShare()),
          Math.rint(100 * chain.independenceAcceptance()),
          Math.rint(100 * chain.walkAcceptance()));
    }
    return table;
  }

  /** Adds the calibrated parameters and the model's band. */
  public void addAnswer(Report report) {
    report.heading("Calibrated parameters").table(parameters(calibration));
    fit().band().ifPresent(report::figure);
  }

  /** Adds the figures that show whether to trust the answer. */
  public void addEvidence(Report report) {
    Priors priors = calibration.priors();
    Map<String, Double> medians = new LinkedHashMap<>(priors.fixed());
    priors.free().forEach(name -> medians.put(name, priors.marginal(name).quantile(0.5)));
    ChainFigures chains = new ChainFigures(calibration);
    report
        .heading("Does the model fit the felled trees?")
        .figure(fit().observedAgainstPredicted(true))
        .figure(fit().residuals(medians));
    report.heading("What did the trees add to the priors?").figure(chains.densities());
    chains.pairs().ifPresent(report::figure);
    report
        .heading("Did the sampler work?")
        .table(moves(calibration.chains()))
        .figure(chains.traces())
        .figure(chains.ranks())
        .figure(chains.autocorrelation());
    ModelSection.add(report, calibration.model());
  }
}
