package io.treemass.report;

import io.treemass.model.json.Setting;
import io.treemass.report.internal.draw.Drawing;
import io.treemass.report.internal.draw.Figure;
import io.treemass.report.internal.draw.Panel;
import io.treemass.tables.BadInputException;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * The size and resolution of the figures' files. Their text is 9 pt at any size, so a narrow figure
 * gets fewer panels in a row.
 *
 * @param widthMm the width of every figure, or 0 for each one's own
 * @param heightMm the height of every figure, or 0 for what its panels need
 * @param dotsPerInch of the PNG files
 */
public record FigureSize(double widthMm, double heightMm, int dotsPerInch) {
  /** Each figure's own size, at 144 dots per inch. */
  public static final FigureSize USUAL = new FigureSize(0, 0, 144);

  private static final double MM_PER_INCH = 25.4;
  private static final double LEAST_MM = 50;
  private static final double MOST_MM = 600;

  /** Checks the size. */
  public FigureSize {
    if (!DoubleStream.of(widthMm, heightMm)
        .allMatch(mm -> mm == 0 || (mm >= LEAST_MM && mm <= MOST_MM))) {
      throw new BadInputException(
          "a figure's width and height are in mm, from 50 to 600. A journal's column is about 85.");
    } else if (dotsPerInch < 50 || dotsPerInch > 1200) {
      throw new BadInputException(
          "a figure's resolution is in dots per inch, from 50 to 1200. Journals ask for 300 or"
              + " 600.");
    }
  }

  /** Reads a config's {@code figures} block. */
  public static FigureSize read(Setting block) {
    block.allow("width", "height", "dpi");
    return block.within(
        () ->
            new FigureSize(
                block.find("width").map(Setting::number).orElse(0.0),
                block.find("height").map(Setting::number).orElse(0.0),
                block.find("dpi").map(value -> value.count(0)).orElse(USUAL.dotsPerInch)));
  }

  Drawing drawing(Figure figure, List<Panel> panels) {
    return new Drawing(figure, panels, widthMm / MM_PER_INCH, heightMm / MM_PER_INCH);
  }
}
