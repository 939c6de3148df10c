package io.treemass.report;

import io.treemass.mcmc.Autocovariance;
import io.treemass.mcmc.Calibration;
import io.treemass.mcmc.Chains;
import io.treemass.mcmc.ParameterSummary;
import io.treemass.mcmc.Ranks;
import io.treemass.mcmc.SiteCalibration;
import io.treemass.model.BiomassModel;
import io.treemass.model.Draws;
import io.treemass.model.ModelSystem;
import io.treemass.model.Range;
import io.treemass.model.Statistics;
import io.treemass.priors.Prior;
import io.treemass.report.internal.draw.Colour;
import io.treemass.report.internal.draw.Figure;
import io.treemass.report.internal.draw.Numbers;
import io.treemass.report.internal.draw.Palette;
import io.treemass.report.internal.draw.Panel;
import io.treemass.report.internal.draw.Pen;
import io.treemass.tables.Words;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/** The figures that show what the sampler did. */
final class ChainFigures {
  private static final int MOST_PARAMETERS = 24;
  private static final int MOST_PAIRED = 7;
  private static final int TRACE_POINTS = 250;
  private static final int PAIR_POINTS = 400;
  private static final int DENSITY_POINTS = 100;
  private static final int RANK_BINS = 20;
  private static final int LAGS = 30;

  private final Draws draws;
  private final Chains chains;
  private final Function<String, Optional<Prior>> priors;
  private final UnaryOperator<String> label;
  private final List<String> names;

  ChainFigures(Calibration calibration) {
    this(
        calibration.chains(),
        name -> Optional.of(calibration.priors().marginal(name)),
        name -> ParameterUnits.label(calibration.model().spec(), name));
  }

  /** Takes the priors of those parameters whose densities are to be drawn. */
  ChainFigures(
      Chains chains, Function<String, Optional<Prior>> priors, UnaryOperator<String> label) {
    this.chains = chains;
    this.priors = priors;
    this.label = label;
    draws = chains.draws();
    names =
        draws.names().stream()
            .sorted(Comparator.comparing(name -> chains.summary(name).converged()))
            .limit(MOST_PARAMETERS)
            .toList();
  }

  static ChainFigures of(SiteCalibration calibration) {
    return of(calibration.chains(), calibration.priors(), calibration.system());
  }

  static ChainFigures of(Chains chains, Map<String, Prior> priors, ModelSystem system) {
    BiomassModel first = system.components().get(0);
    return new ChainFigures(
        chains,
        name -> Optional.ofNullable(priors.get(name)),
        name ->
            first.hierarchy().isPresent()
                ? ParameterMeanings.labelAtSite(name)
                : ParameterUnits.label(first.spec(), name));
  }

  Figure densities() {
    return perParameter(
            "densities",
            "Prior and posterior",
            "A posterior much narrower than its prior was learnt from the felled trees. One that"
                + " matches its prior was not, and rests on that prior.",
            names.stream().filter(name -> priors.apply(name).isPresent()).toList(),
            this::density)
        .drawnByXChart();
  }

  /** A parameter's posterior, over its prior if that is known. */
  Panel density(String name) {
    Optional<Prior> prior = priors.apply(name);
    ParameterSummary summary = chains.summary(name);
    Range posterior = around(name);
    Range shown = prior.map(known -> widened(posterior, known)).orElse(posterior);
    double[] near = posterior.grid(DENSITY_POINTS);
    double[] posteriorDensity = density(name, draws.pooled(name), near);
    double top = StatUtils.max(posteriorDensity);
    Colour colour = chains.converged() ? Palette.ORANGE : Palette.GREY;
    Panel panel = new Panel(label.apply(name), "probability density").fromZero();
    if (prior.isPresent()) {
      double[] far = shown.grid(2 * DENSITY_POINTS);
      double[] heights = DoubleStream.of(far).map(prior.get()::logDensity).map(Math::exp).toArray();
      panel.line("prior", far, heights, colour, Pen.SOLID);
    }
    if (!summary.converged()) {
      // Pooled, chains that disagree can pass for a smooth posterior.
      eachChain(panel, near, Pen.THIN, chain -> density(name, draws.chain(name, chain), near));
      return panel.failing("not converged");
    }
    panel
        .band("", near, new double[near.length], posteriorDensity, Palette.BLUE)
        .line("posterior", near, posteriorDensity, Palette.BLUE, Pen.SOLID);
    prior.stream()
        .flatMapToDouble(known -> DoubleStream.of(known.quantile(0.025), known.quantile(0.975)))
        .filter(shown::contains)
        .forEach(
            at -> panel.segment("prior 2.5 % and 97.5 %", at, 0, at, top / 2, colour, Pen.DASHED));
    DoubleStream.of(summary.lower(), summary.upper())
        .forEach(
            mark ->
                panel.segment(
                    "posterior 2.5 % and 97.5 %",
                    mark, 0, mark, top / 2, Palette.BLUE, Pen.DASHED));
    return panel;
  }

  /** A prior far wider than the posterior is cut off, or the posterior would be a mere spike. */
  private static Range widened(Range posterior, Prior prior) {
    double width = posterior.max() - posterior.min();
    return new Range(
        Math.max(posterior.min() - 3 * width, Math.min(prior.quantile(0.005), posterior.min())),
        Math.min(posterior.max() + 3 * width, Math.max(prior.quantile(0.995), posterior.max())));
  }

  /** Each parameter's trace beside the density of each chain. Those that failed come first. */
  Figure traces() {
    return new Figure(
            "traces",
            "Traces and densities of each chain",
            "Chains that have converged overlap in one level band, and their densities agree. A"
                + " drift, a flat stretch or a chain on its own means they have not. R-hat should"
                + " be below "
                + Words.number(ParameterSummary.RHAT_LIMIT)
                + ", and the effective sample size (ESS) at least "
                + ParameterSummary.LEAST_ESS
                + ". Long chains are thinned for drawing."
                + omitted(names),
            2,
            Figure.Layout.ROWS,
            () ->
                names.stream()
                    .flatMap(name -> Stream.of(trace(name), chainDensities(name)))
                    .toList())
        .drawnByXChart();
  }

  Panel trace(String name) {
    int count = Math.min(TRACE_POINTS, draws.iterations());
    int[] shown =
        IntStream.range(0, count).map(i -> (int) ((long) i * draws.iterations() / count)).toArray();
    Panel panel = new Panel("draw", "").counting();
    eachChain(
        panel,
        IntStream.of(shown).mapToDouble(i -> i + 1).toArray(),
        Pen.THIN,
        chain -> {
          double[] values = draws.chain(name, chain);
          return IntStream.of(shown).mapToDouble(i -> values[i]).toArray();
        });
    return chains.summary(name).converged()
        ? panel.titled(label.apply(name))
        : panel.failing(label.apply(name) + ": not converged");
  }

  Panel chainDensities(String name) {
    ParameterSummary summary = chains.summary(name);
    double[] grid = around(name).grid(DENSITY_POINTS);
    Panel panel = new Panel(label.apply(name), "").fromZero();
    panel.up.hidden = true;
    eachChain(panel, grid, Pen.SOLID, chain -> density(name, draws.chain(name, chain), grid));
    String diagnostics =
        "R-hat "
            + (Double.isFinite(summary.rhat())
                ? String.format(Locale.ROOT, "%.3f", summary.rhat())
                : "undefined")
            + ", ESS "
            + Numbers.of(Math.rint(summary.essBulk()))
            + " (tail "
            + Numbers.of(Math.rint(summary.essTail()))
            + ")";
    return summary.converged() ? panel.titled(diagnostics) : panel.failing(diagnostics);
  }

  private double[] density(String name, double[] sample, double[] grid) {
    Optional<Prior> prior = priors.apply(name);
    return Density.estimate(
        sample,
        grid,
        prior.map(Prior::lower).orElse(Double.NEGATIVE_INFINITY),
        prior.map(Prior::upper).orElse(Double.POSITIVE_INFINITY));
  }

  /** Returns a little more than the span of the draws, within the prior's bounds. */
  private Range around(String name) {
    Range posterior = Range.of(Statistics.quantiles(draws.pooled(name), 0.001, 0.999));
    double margin =
        posterior.max() > posterior.min()
            ? (posterior.max() - posterior.min()) / 10
            : Math.max(1e-9, Math.abs(posterior.max()) / 100);
    Optional<Prior> prior = priors.apply(name);
    return new Range(
        Math.max(
            prior.map(Prior::lower).orElse(Double.NEGATIVE_INFINITY), posterior.min() - margin),
        Math.min(
            prior.map(Prior::upper).orElse(Double.POSITIVE_INFINITY), posterior.max() + margin));
  }

  Figure ranks() {
    return perParameter(
        "ranks",
        "Rank plots",
        "All draws are ranked together. If the chains agree, each has an even share of every rank,"
            + " and its line stays near the dashed one.",
        name -> {
          double[] ranks = Ranks.of(draws.pooled(name));
          double[] edges =
              IntStream.range(0, 2 * RANK_BINS)
                  .mapToDouble(i -> Math.ceil(i / 2.0) * 100 / RANK_BINS)
                  .toArray();
          Panel panel = new Panel("rank (%)", "share of chain (%)").titled(name).fromZero();
          eachChain(
              panel,
              edges,
              Pen.SOLID,
              chain -> {
                double[] shares = new double[RANK_BINS];
                for (int i = 0; i < draws.iterations(); i++) {
                  shares[
                          (int)
                              ((ranks[chain * draws.iterations() + i] - 1)
                                  * RANK_BINS
                                  / ranks.length)] +=
                      100.0 / draws.iterations();
                }
                return IntStream.range(0, edges.length).mapToDouble(i -> shares[i / 2]).toArray();
              });
          return panel.level(100.0 / RANK_BINS, edges);
        });
  }

  Figure autocorrelation() {
    return perParameter(
        "autocorrelation",
        "Autocorrelation",
        "The sooner it falls to zero, the more each draw is worth. A slow fall costs draws but does"
            + " not bias the result.",
        name -> {
          double[] lags =
              IntStream.range(0, Math.min(LAGS + 1, draws.iterations())).asDoubleStream().toArray();
          Panel panel =
              new Panel("lag (draws)", "correlation").titled(name).counting().level(0, lags);
          eachChain(
              panel,
              lags,
              Pen.SOLID,
              chain -> {
                Autocovariance covariance = Autocovariance.of(draws.chain(name, chain));
                double variance = covariance.at(0);
                return DoubleStream.of(lags)
                    .map(lag -> variance > 0 ? covariance.at((int) lag) / variance : 1)
                    .toArray();
              });
          return panel;
        });
  }

  Optional<Figure> pairs() {
    List<String> paired = names.stream().limit(MOST_PAIRED).toList();
    String caption =
        "Below the diagonal are draws, and above it their correlations. A narrow ridge means that"
            + " the trees fix a combination of two parameters better than either. Predictions use"
            + " the joint draws, so they allow for it."
            + omitted(paired);
    int size = paired.size();
    return size < 2
        ? Optional.empty()
        : Optional.of(
            new Figure(
                "pairs",
                "Parameter pairs",
                caption,
                size,
                Figure.Layout.MATRIX,
                () ->
                    IntStream.range(0, size * size)
                        .mapToObj(i -> pair(paired, i / size, i % size))
                        .toList()));
  }

  private Panel pair(List<String> paired, int row, int column) {
    String across = paired.get(column);
    String up = paired.get(row);
    boolean lowest = row == paired.size() - 1;
    Panel panel = new Panel(lowest ? label.apply(across) : "", column == 0 ? label.apply(up) : "");
    panel.across.hidden = !lowest;
    panel.up.hidden = column > 0 || row == 0;
    if (column > row) {
      panel.statement =
          String.format(
                  Locale.ROOT,
                  "r = %.2f",
                  Statistics.correlation(draws.pooled(across), draws.pooled(up)))
              .replace("-0.00", "0.00");
      return panel;
    }
    int count = Math.min(PAIR_POINTS, draws.size());
    Range span = around(across);
    panel.across.include(span.min(), span.max());
    panel.across.include(draws.spread(across, count));
    if (column == row) {
      double[] grid = span.grid(DENSITY_POINTS);
      double[] density = density(across, draws.pooled(across), grid);
      return panel
          .fromZero()
          .band("", grid, new double[grid.length], density, Palette.BLUE)
          .line("", grid, density, Palette.BLUE, Pen.THIN);
    }
    return panel.points("", draws.spread(across, count), draws.spread(up, count), Palette.BLUE);
  }

  private void eachChain(Panel panel, double[] x, Pen stroke, IntFunction<double[]> y) {
    for (int chain = 0; chain < draws.chains(); chain++) {
      panel.line(
          "chain " + (chain + 1),
          x,
          y.apply(chain),
          Palette.faded(Palette.series(chain), 0.8),
          stroke);
    }
  }

  private Figure perParameter(
      String file, String title, String caption, Function<String, Panel> panel) {
    return perParameter(file, title, caption, names, panel);
  }

  private Figure perParameter(
      String file,
      String title,
      String caption,
      List<String> shown,
      Function<String, Panel> panel) {
    return new Figure(
        file,
        title,
        caption + omitted(names),
        shown.size() == 4 ? 2 : 3,
        () -> shown.stream().map(panel).toList());
  }

  private String omitted(List<String> shown) {
    return shown.size() < draws.names().size()
        ? " Only the first " + shown.size() + " parameters are shown."
        : "";
  }
}
