package io.treemass.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.Execution;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.api.Test;
import org.w3c.dom.NodeList;

class FigureFilesTest {
  private static Map<String, byte[]> files(FigureSize size) {
    Map<String, byte[]> files = new HashMap<>();
    Report.of("title", Report.Trust.GOOD, List.of("answer"), "", size)
        .figure(
            new Figure(
                "one",
                "One",
                "",
                1,
                () ->
                    List.of(
                        new Panel("diameter <d>", "CO₂")
                            .fromZero()
                            .band(
                                "",
                                new double[] {0, 10},
                                new double[2],
                                new double[] {2000, 2000},
                                Palette.BLUE))))
        .write(files::put, Execution.withSeed(1));
    return files;
  }

  @Test
  void svgIsWellFormedAndItsTextIsText() throws Exception {
    NodeList texts =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(files(FigureSize.USUAL).get("figures/one.svg")))
            .getElementsByTagName("text");
    Map<String, String> anchors =
        IntStream.range(0, texts.getLength())
            .mapToObj(texts::item)
            .collect(
                Collectors.toMap(
                    text -> text.getTextContent(),
                    text -> text.getAttributes().getNamedItem("text-anchor").getNodeValue(),
                    (first, second) -> first));
    assertEquals("middle", anchors.get("diameter <d>"));
    assertEquals("end", anchors.get("2,000"));
  }

  /** 85 mm is 1,004 dots at 300 to the inch, and 241 points. */
  @Test
  void filesHaveTheChosenSize() throws IOException {
    Map<String, byte[]> files = files(new FigureSize(85, 60, 300));
    BufferedImage image = ImageIO.read(new ByteArrayInputStream(files.get("figures/one.png")));
    assertEquals(List.of(1004, 709), List.of(image.getWidth(), image.getHeight()));
    assertEquals(0xffffff, image.getRGB(0, 0) & 0xffffff);
    assertTrue(
        (image.getRGB(600, 300) & 0xff) > ((image.getRGB(600, 300) >> 16) & 0xff),
        "the band is blue");
    String pdf = new String(files.get("figures/one.pdf"), StandardCharsets.ISO_8859_1);
    assertTrue(pdf.contains("/MediaBox[0 0 240.975 170.1]"), pdf);
    Matcher entries = Pattern.compile("(\\d{10}) 00000 n").matcher(pdf);
    for (int object = 1; object <= 6; object++) {
      assertTrue(
          entries.find() && pdf.startsWith(object + " 0 obj", Integer.parseInt(entries.group(1))));
    }
  }

  private static List<String> ticks(Axis axis, double... values) {
    axis.include(values);
    return axis.ticks(7).stream().map(Axis.Tick::label).toList();
  }

  @Test
  void ticksSuitTheirAxis() {
    Axis rows = new Axis("row");
    rows.wholeNumbers = true;
    assertEquals(List.of("1", "2", "3"), ticks(rows, 1, 3));
    Axis log = new Axis("mass");
    log.logarithmic = true;
    assertEquals(List.of("50", "100", "200", "500", "1,000"), ticks(log, 0, 35, 1400));
    assertEquals(List.of("0.1", "0.15", "0.2", "0.25", "0.3"), ticks(new Axis(""), 0.1, 0.3));
  }

  @Test
  void anyValuesGetTicksThatDiffer() {
    UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(1L);
    for (int trial = 0; trial < 2000; trial++) {
      Axis axis = new Axis("");
      axis.logarithmic = random.nextBoolean();
      double low = Math.pow(10, random.nextDouble(-12, 12));
      double high = low * (1 + Math.pow(10, random.nextDouble(-3, 8)));
      List<String> labels = ticks(axis, low, high);
      assertTrue(
          labels.size() >= 2 && labels.size() <= 10 && Set.copyOf(labels).size() == labels.size(),
          low + " to " + high + ": " + labels);
    }
  }
}
