package io.treemass.report;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.mcmc.Calibration;
import io.treemass.mcmc.Chains;
import io.treemass.mcmc.ParameterSummary;
import io.treemass.mcmc.SamplerSettings;
import io.treemass.mcmc.SiteCalibration;
import io.treemass.model.Draws;
import io.treemass.model.Execution;
import io.treemass.model.ModelSpec;
import io.treemass.model.ModelSystem;
import io.treemass.model.Statistics;
import io.treemass.priors.Prior;
import io.treemass.priors.Priors;
import io.treemass.priors.World;
import io.treemass.priors.Zone;
import io.treemass.report.internal.draw.Java2d;
import io.treemass.report.internal.draw.Palette;
import io.treemass.tables.BadInputException;
import io.treemass.tables.TreeTable;
import java.awt.image.BufferedImage;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.api.Test;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;

class ChainChartsTest {
  private static final TreeTable FELLED =
      TreeTable.of("felled", 5)
          .with("d", 12, 34, 22, 18, 27)
          .with("h", 13, 27, 19, 16, 20)
          .with("agb", 52, 690, 215, 150, 420);

  /** Returns four chains of normal draws with sd 1, whose means are 10, 10 + shift, and so on. */
  private static Chains chains(int length, double shift) {
    ZigguratSampler.NormalizedGaussian normal =
        ZigguratSampler.NormalizedGaussian.of(RandomSource.XO_SHI_RO_256_PP.create(1L));
    double[] values =
        IntStream.range(0, 4 * length)
            .mapToDouble(i -> 10 + shift * Math.floorDiv(i, length) + normal.sample())
            .toArray();
    Draws draws = Draws.of(Map.of("a", values), 4);
    return new Chains(
        draws, List.of(ParameterSummary.of(draws, "a")), List.of(), SamplerSettings.defaults(), 0);
  }

  private static XYSeries series(XYChart chart, String name) {
    return chart.getSeriesMap().get(name);
  }

  /** Returns ∫ xᵏ·y dx over an even grid. */
  private static double moment(XYSeries density, int power) {
    double[] x = density.getXData();
    return IntStream.range(0, x.length)
        .mapToDouble(i -> Math.pow(x[i], power) * density.getYData()[i] * (x[1] - x[0]))
        .sum();
  }

  private static void assertTraces(Draws draws, ChainCharts charts) {
    assertEquals(draws.names(), charts.parameters());
    List<XYChart> traces = charts.traces();
    for (int parameter = 0; parameter < draws.names().size(); parameter++) {
      for (int chain = 0; chain < draws.chains(); chain++) {
        double[] values = draws.chain(draws.names().get(parameter), chain);
        XYSeries trace = series(traces.get(parameter), "chain " + (chain + 1));
        assertEquals(Math.min(250, values.length), trace.getXData().length);
        assertArrayEquals(
            IntStream.range(0, trace.getXData().length)
                .mapToDouble(i -> values[(int) trace.getXData()[i] - 1])
                .toArray(),
            trace.getYData());
      }
    }
  }

  private static void assertPrior(Prior prior, XYChart chart) {
    XYSeries line = series(chart, "prior");
    for (int i = 0; i < line.getXData().length; i++) {
      assertEquals(Math.exp(prior.logDensity(line.getXData()[i])), line.getYData()[i]);
    }
  }

  @Test
  void tracesHoldTheDrawsAtTheirNumbers() {
    for (Chains chains : List.of(chains(100, 0), chains(1000, 0))) {
      assertTraces(chains.draws(), ChainCharts.of(chains));
    }
  }

  @Test
  void posteriorHasTheMeanAndMarksOfTheDraws() {
    Chains chains = chains(1000, 0);
    double[] draws = chains.draws().pooled("a");
    XYChart chart = ChainCharts.of(chains).densities().get(0);
    XYSeries posterior = series(chart, "posterior");
    assertEquals(1, moment(posterior, 0), 0.005);
    assertEquals(Statistics.mean(draws), moment(posterior, 1) / moment(posterior, 0), 0.01);
    assertArrayEquals(
        Statistics.quantiles(draws, 0.025, 0.975),
        new double[] {
          series(chart, "posterior 2.5 % and 97.5 %").getXData()[0],
          series(chart, "posterior 2.5 % and 97.5 % (2)").getXData()[0]
        },
        1e-12);
    assertEquals(
        List.of("posterior", "posterior 2.5 % and 97.5 %"),
        chart.getSeriesMap().values().stream()
            .filter(XYSeries::isShowInLegend)
            .map(XYSeries::getName)
            .toList());
  }

  @Test
  void chainsThatDisagreeAreDrawnApartUnderRedTitles() {
    Chains chains = chains(1000, 2);
    ChainCharts charts = ChainCharts.of(chains);
    assertEquals("a: not converged", charts.trace("a").getTitle());
    for (XYChart chart : List.of(charts.chainDensities("a"), charts.density("a"))) {
      assertEquals(Java2d.colour(Palette.VERMILION), chart.getStyler().getChartFontColor());
      assertFalse(chart.getSeriesMap().containsKey("posterior"));
      for (int chain = 0; chain < 4; chain++) {
        XYSeries density = series(chart, "chain " + (chain + 1));
        assertEquals(
            Statistics.mean(chains.draws().chain("a", chain)),
            moment(density, 1) / moment(density, 0),
            0.01);
      }
    }
  }

  @Test
  void calibrationBringsItsPriors() {
    Calibration calibration =
        Calibration.run(
            ModelSpec.of("agb", "a * d^2 * h").withSd("sigma"),
            Priors.none().with("a", Prior.normal(0.02, 0.01)).with("sigma", Prior.lognormal(3, 1)),
            FELLED);
    ChainCharts charts = ChainCharts.of(calibration);
    assertTraces(calibration.chains().draws(), charts);
    assertPrior(calibration.priors().marginal("a"), charts.density("a"));
    assertEquals("sigma (kg)", charts.density("sigma").getXAxisTitle());
  }

  @Test
  void siteCalibrationBringsItsPriors() {
    SiteCalibration calibration =
        SiteCalibration.run(
            ModelSystem.of(World.shipped().model("agb")),
            Map.of("agb", FELLED),
            Zone.TEMPERATE,
            SamplerSettings.defaults(),
            Execution.withSeed(1));
    ChainCharts charts = ChainCharts.of(calibration);
    assertTraces(calibration.chains().draws(), charts);
    assertFalse(calibration.priors().isEmpty());
    calibration.priors().forEach((name, prior) -> assertPrior(prior, charts.density(name)));
    assertEquals(charts.parameters().size(), charts.densities().size());
  }

  @Test
  void chartDrawsWithoutDisplay() {
    BufferedImage image =
        BitmapEncoder.getBufferedImage(ChainCharts.of(chains(1000, 0)).density("a"));
    // Blue at a quarter of its strength, on white, under the middle of the posterior.
    assertEquals(0xbfdcec, image.getRGB(260, 250) & 0xffffff);
  }

  @Test
  void unknownParameterIsAnsweredWithTheKnownOnes() {
    ChainCharts charts = ChainCharts.of(chains(100, 0));
    String message = assertThrows(BadInputException.class, () -> charts.trace("b")).getMessage();
    assertTrue(message.endsWith("no parameter 'b'. They have a."), message);
  }
}
