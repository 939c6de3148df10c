package io.treemass.report;

import io.treemass.mcmc.Chains;
import io.treemass.mcmc.ParameterSummary;
import io.treemass.tables.Words;

/** The parts of a report that say whether the sampler worked. */
final class SamplerSection {
  private SamplerSection() {}

  /** Adds what a run that did not converge must open with. */
  static void addFailure(Report report, Chains chains, ChainFigures figures) {
    report
        .heading("What failed")
        .paragraph(
            "The chains disagree, or have moved too little, for "
                + Words.list(
                    chains.summaries().stream()
                        .filter(each -> !each.converged())
                        .map(ParameterSummary::name)
                        .toList(),
                    12)
                + ". Every number below rests on them, and may change with the seed.")
        .figure(figures.traces());
  }

  /** Adds the evidence on the sampler that {@link #addFailure} has not shown. */
  static void addEvidence(Report report, Chains chains, ChainFigures figures) {
    report.heading("Did the sampler work?").paragraph(chains.verdict());
    if (chains.converged()) {
      report.figure(figures.traces());
    }
    report.figure(figures.ranks()).figure(figures.autocorrelation());
    figures.pairs().ifPresent(report::figure);
    report.table(CalibrationSections.moves(chains));
  }
}
