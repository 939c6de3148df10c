package io.treemass.report;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.Execution;
import io.treemass.report.internal.draw.Axis;
import io.treemass.report.internal.draw.Figure;
import io.treemass.report.internal.draw.Palette;
import io.treemass.report.internal.draw.Panel;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDResources;
import org.apache.pdfbox.pdmodel.font.PDFont;
import org.apache.pdfbox.text.PDFTextStripper;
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
    try (PDDocument pdf = Loader.loadPDF(files.get("figures/one.pdf"))) {
      assertEquals(240.975, pdf.getPage(0).getMediaBox().getWidth(), 1e-4);
      assertEquals(170.1, pdf.getPage(0).getMediaBox().getHeight(), 1e-4);
    }
  }

  /** 300 dots to the inch are 11,811 to the metre, and the unit 1 is the metre. */
  @Test
  void pngStatesItsResolution() {
    byte[] png = files(new FigureSize(85, 60, 300)).get("figures/one.png");
    ByteBuffer chunk = ByteBuffer.wrap(png);
    chunk.position(new String(png, StandardCharsets.ISO_8859_1).indexOf("pHYs") + 4);
    assertEquals(
        List.of(11811, 11811, 1), List.of(chunk.getInt(), chunk.getInt(), (int) chunk.get()));
  }

  @Test
  void pdfEmbedsTheLettersThatItUsesAndItsTextIsText() throws IOException {
    byte[] file = files(FigureSize.USUAL).get("figures/one.pdf");
    try (PDDocument pdf = Loader.loadPDF(file)) {
      PDResources resources = pdf.getPage(0).getResources();
      List<COSName> names = new ArrayList<>();
      resources.getFontNames().forEach(names::add);
      assertEquals(1, names.size());
      PDFont font = resources.getFont(names.get(0));
      assertTrue(font.isEmbedded());
      assertTrue(font.getName().matches("[A-Z]{6}\\+LiberationSans"), font.getName());
      String text = new PDFTextStripper().getText(pdf);
      assertTrue(text.contains("diameter <d>") && text.contains("2,000"), text);
      assertTrue(text.replaceAll("\\s", "").contains("CO₂"), text);
    }
    assertTrue(file.length < 20_000, "the whole font has 400 kB, and this file " + file.length);
  }

  /** The figures share one font, whichever thread draws them. */
  @Test
  void sameFigureGivesTheSameBytes() {
    Map<String, byte[]> first = files(FigureSize.USUAL);
    IntStream.range(0, 8)
        .parallel()
        .mapToObj(run -> files(FigureSize.USUAL))
        .forEach(
            again ->
                first.forEach((name, bytes) -> assertArrayEquals(bytes, again.get(name), name)));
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
