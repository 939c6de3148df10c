package io.treemass.report.internal.draw;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.Range;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.api.Test;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.XYChart;

class PanelChartTest {
  private static Panel slope(double from, double to) {
    double[] values = new Range(from, to).grid(100);
    return new Panel("x", "y").line("line", values, values, Palette.BLUE, Pen.SOLID);
  }

  private static BufferedImage png(Figure figure, double widthMm, double heightMm)
      throws IOException {
    Drawing drawing = new Drawing(figure, figure.panels().get(), widthMm / 25.4, heightMm / 25.4);
    return ImageIO.read(new ByteArrayInputStream(drawing.files(96, true).content().get("png")));
  }

  /** XChart's picture is not the other painter's, but hardly a pixel is dark in only one. */
  @Test
  void chartedFigureLooksLikeTheOthers() throws IOException {
    double[] x = {0, 400, 1000};
    double[] y = {1, 5, 2};
    Panel panel =
        new Panel("x", "y")
            .failing("title")
            .fromZero()
            .band("", x, new double[3], y, Palette.BLUE)
            .line("line", x, y, Palette.ORANGE, Pen.SOLID);
    Figure figure = new Figure("one", "One", "", 1, () -> List.of(panel));
    int[] plain = png(figure, 0, 0).getRGB(0, 0, 600, 360, null, 0, 600);
    int[] charted = png(figure.drawnByXChart(), 0, 0).getRGB(0, 0, 600, 360, null, 0, 600);
    assertFalse(Arrays.equals(plain, charted));
    long differing =
        IntStream.range(0, plain.length)
            .filter(i -> Math.abs(((plain[i] >> 16) & 0xff) - ((charted[i] >> 16) & 0xff)) > 50)
            .count();
    assertTrue(differing < plain.length / 100, differing + " pixels differ");
  }

  /** Some spans are empty, as those of a chain that never moved. */
  @Test
  void plotKeepsItsPlaceWhateverItsValues() {
    UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(1L);
    Rectangle2D asked = new Rectangle2D.Double(90, 20, 300, 90);
    for (int trial = 0; trial < 200; trial++) {
      double from = (random.nextBoolean() ? 1 : -1) * Math.pow(10, random.nextDouble(-6, 12));
      double span = trial % 10 == 0 ? 0 : Math.abs(from) * Math.pow(10, random.nextDouble(-2, 3));
      Rectangle2D drawn = new PngCanvas(400, 150, 50).chart(slope(from, from + span), asked);
      String values = from + " + " + span;
      assertEquals(asked.getMinX(), drawn.getMinX(), 2, values);
      assertEquals(asked.getMaxX(), drawn.getMaxX(), 2, values);
      assertEquals(asked.getMinY(), drawn.getMinY(), 2, values);
      assertEquals(asked.getMaxY(), drawn.getMaxY(), 2, values);
    }
  }

  @Test
  void smallParameterGetsRoundTicks() {
    XYChart chart = PanelChart.of(slope(0.00113, 0.00207));
    Function<Double, String> notation = chart.getStyler().getxAxisTickLabelsFormattingFunction();
    List<String> labels = new ArrayList<>();
    chart.setCustomXAxisTickLabelsFormatter(
        value -> {
          labels.add(notation.apply(value));
          return notation.apply(value);
        });
    BitmapEncoder.getBufferedImage(chart);
    assertTrue(labels.containsAll(List.of("0.0012", "0.0014", "0.002")), labels.toString());
  }

  /** A gamma prior with a shape below 1 is infinite at zero, which XChart would refuse. */
  @Test
  void infiniteValueLeavesGap() {
    double[] y = {Double.POSITIVE_INFINITY, 2, 1};
    XYChart chart =
        PanelChart.of(
            new Panel("", "").line("prior", new double[] {0, 1, 2}, y, Palette.BLUE, Pen.SOLID));
    assertEquals(Double.NaN, chart.getSeriesMap().get("prior").getYData()[0]);
    assertEquals(chart.getWidth(), BitmapEncoder.getBufferedImage(chart).getWidth());
  }

  @Test
  void figureTooSmallForItsPanelsIsStillWritten() throws IOException {
    Figure figure = new Figure("many", "Many", "", 2, () -> Collections.nCopies(48, slope(0, 1)));
    assertEquals(189, png(figure.drawnByXChart(), 50, 50).getHeight());
  }
}
