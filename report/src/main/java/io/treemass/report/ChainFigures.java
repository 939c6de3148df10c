package io.treemass.report;

import io.treemass.mcmc.Autocovariance;
import io.treemass.mcmc.Calibration;
import io.treemass.mcmc.Chains;
import io.treemass.mcmc.ParameterSummary;
import io.treemass.mcmc.Ranks;
import io.treemass.model.Draws;
import io.treemass.model.Range;
import io.treemass.model.Statistics;
import io.treemass.priors.Prior;
import io.treemass.tables.Words;
import java.awt.BasicStroke;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/** The figures that show what the sampler did. */
final class ChainFigures {
  private static final int MOST_PARAMETERS = 24;
  private static final int MOST_PAIRED = 7;
  private static final int TRACE_POINTS = 250;
  private static final int PAIR_POINTS = 300;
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
    names = draws.names().stream().limit(MOST_PARAMETERS).toList();
  }

  Figure densities() {
    return perParameter(
        "densities",
        "Prior and posterior",
        "A posterior much narrower than its prior was learnt from the felled trees. One that"
            + " matches its prior was not, and rests on that prior.",
        names.stream().filter(name -> priors.apply(name).isPresent()).toList(),
        this::density);
  }

  private Panel density(String name) {
    Prior prior = priors.apply(name).orElseThrow();
    ParameterSummary summary = chains.summary(name);
    double[] sample = draws.spread(name, Math.min(draws.size(), 10_000));
    Range posterior = Range.of(Statistics.quantiles(sample, 0.001, 0.999));
    double width =
        posterior.max() > posterior.min()
            ? posterior.max() - posterior.min()
            : Math.max(1e-9, Math.abs(posterior.max()) / 100);
    // A prior far wider than the posterior is cut off, or the posterior would be a mere spike.
    Range shown =
        new Range(
            Math.max(
                prior.lower(),
                Math.max(
                    posterior.min() - 4 * width,
                    Math.min(prior.quantile(0.01), posterior.min() - width / 10))),
            Math.min(
                prior.upper(),
                Math.min(
                    posterior.max() + 4 * width,
                    Math.max(prior.quantile(0.99), posterior.max() + width / 10))));
    double[] near =
        new Range(
                Math.max(shown.min(), posterior.min() - width / 10),
                Math.min(shown.max(), posterior.max() + width / 10))
            .grid(100);
    double[] posteriorDensity = Density.estimate(sample, near, prior.lower(), prior.upper());
    double[] far = shown.grid(150);
    double[] priorDensity =
        DoubleStream.of(far).map(value -> Math.exp(prior.logDensity(value))).toArray();
    double top = StatUtils.max(posteriorDensity);
    Panel panel =
        new Panel(label.apply(name), "density")
            .fromZero()
            .line("prior", far, priorDensity, Palette.ORANGE, Panel.SOLID)
            .band("", near, new double[near.length], posteriorDensity, Palette.BLUE)
            .line("posterior", near, posteriorDensity, Palette.BLUE, Panel.SOLID);
    DoubleStream.of(prior.quantile(0.025), prior.quantile(0.975))
        .filter(shown::contains)
        .forEach(
            mark ->
                panel.segment(
                    "prior 2.5 % and 97.5 %",
                    mark, 0, mark, top / 2, Palette.ORANGE, Panel.DASHED));
    DoubleStream.of(summary.lower(), summary.upper())
        .forEach(
            mark ->
                panel.segment(
                    "posterior 2.5 % and 97.5 %",
                    mark, 0, mark, top / 2, Palette.BLUE, Panel.DASHED));
    return panel;
  }

  Figure traces() {
    return perParameter(
        "traces",
        "Traces",
        "Chains that have converged overlap in one level band. A drift, a flat stretch or a chain"
            + " on its own means they have not. Long chains are thinned for drawing.",
        name -> {
          int[] shown =
              IntStream.range(0, Math.min(TRACE_POINTS, draws.iterations()))
                  .map(
                      i ->
                          (int)
                              ((long) i
                                  * Math.max(TRACE_POINTS, draws.iterations())
                                  / TRACE_POINTS))
                  .toArray();
          Panel panel = new Panel("draw", label.apply(name));
          eachChain(
              panel,
              IntStream.of(shown).mapToDouble(i -> i + 1).toArray(),
              Panel.THIN,
              chain -> {
                double[] values = draws.chain(name, chain);
                return IntStream.of(shown).mapToDouble(i -> values[i]).toArray();
              });
          return panel;
        });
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
          Panel panel = new Panel("rank of " + name + " (%)", "share of chain (%)").fromZero();
          eachChain(
              panel,
              edges,
              Panel.SOLID,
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
          Panel panel = new Panel("lag (draws)", "correlation of " + name).level(0, lags);
          eachChain(
              panel,
              lags,
              Panel.SOLID,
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
    int count = Math.min(PAIR_POINTS, draws.size());
    String caption =
        "A narrow ridge means that the trees fix a combination of two parameters better than"
            + " either. Predictions use the joint draws, so they allow for it."
            + omitted(paired);
    return paired.size() < 2
        ? Optional.empty()
        : Optional.of(
            new Figure(
                "pairs",
                "Parameter pairs",
                caption,
                paired.size() > 3 ? 4 : 3,
                () -> {
                  List<Panel> panels = new ArrayList<>();
                  for (int i = 0; i < paired.size(); i++) {
                    for (String other : paired.subList(i + 1, paired.size())) {
                      String name = paired.get(i);
                      panels.add(
                          new Panel(label.apply(name), label.apply(other))
                              .titled(
                                  "r = "
                                      + Words.number(
                                          Statistics.correlation(
                                              draws.pooled(name), draws.pooled(other)),
                                          2))
                              .points(
                                  "",
                                  draws.spread(name, count),
                                  draws.spread(other, count),
                                  Palette.BLUE));
                    }
                  }
                  return panels;
                }));
  }

  private void eachChain(Panel panel, double[] x, BasicStroke stroke, IntFunction<double[]> y) {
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
