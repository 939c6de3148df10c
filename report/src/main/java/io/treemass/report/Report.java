package io.treemass.report;

import io.treemass.model.Execution;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;

/** One HTML page that works offline, built section by section. All text is escaped. */
public final class Report {
  /** What to tell a user whose machine cannot draw text. */
  public static final String NO_FONTS =
      "No figures were drawn, because this machine has no usable fonts: install the packages"
          + " fontconfig and fonts-dejavu-core (Debian, Ubuntu), or fontconfig and"
          + " dejavu-sans-fonts (Fedora).";

  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>%1$s</title>
      <style>%2$s</style>
      </head>
      <body>
      <h1>%1$s</h1>
      """;

  private final String title;
  private final List<Object> parts = new ArrayList<>();

  /** How far the results can be trusted. */
  public enum Trust {
    GOOD,
    CAUTION,
    BAD
  }

  /** A figure's files. */
  private static final class Rendered {
    final Figure figure;
    final int width;
    final byte[] png;
    final byte[] svg;

    Rendered(Figure figure) {
      Drawing drawing = new Drawing(figure);
      this.figure = figure;
      width = drawing.width();
      try {
        png = drawing.png();
        svg = drawing.svg();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private Report(String title) {
    this.title = title;
  }

  /** Starts a report with its verdict. */
  public static Report of(String title, Trust trust, String verdict) {
    Report report = new Report(title);
    report.parts.add(
        "<p class=\"verdict "
            + trust.name().toLowerCase(Locale.ROOT)
            + "\">"
            + escape(verdict)
            + "</p>\n");
    return report;
  }

  /** Adds a heading. */
  public Report heading(String text) {
    parts.add("<h2>" + escape(text) + "</h2>\n");
    return this;
  }

  /** Adds a paragraph. */
  public Report paragraph(String text) {
    parts.add("<p>" + escape(text) + "</p>\n");
    return this;
  }

  /** Adds a heading over a list, unless the list is empty. */
  public Report list(String heading, List<String> items) {
    if (!items.isEmpty()) {
      heading(heading)
          .parts
          .add(
              items.stream()
                  .map(item -> "<li>" + escape(item) + "</li>\n")
                  .collect(Collectors.joining("", "<ul>\n", "</ul>\n")));
    }
    return this;
  }

  /** Adds a table. */
  public Report table(Table table) {
    parts.add(table.html());
    return this;
  }

  Report figure(Figure figure) {
    parts.add(figure);
    return this;
  }

  /**
   * Draws the figures in parallel, and hands over {@code report.html} and each figure's PNG and SVG
   * by their relative paths.
   *
   * @return false if the figures were left out for want of fonts
   */
  public boolean write(BiConsumer<String, byte[]> files, Execution execution) {
    boolean fonts = Drawing.hasFonts();
    List<Figure> figures =
        parts.stream()
            .filter(part -> fonts && part instanceof Figure)
            .map(Figure.class::cast)
            .toList();
    IntConsumer done = execution.progress().counter("Drawing figures", figures.size());
    Iterator<Rendered> rendered =
        execution
            .map(
                figures.size(),
                i -> {
                  Rendered one = new Rendered(figures.get(i));
                  done.accept(1);
                  return one;
                })
            .iterator();
    Set<String> taken = new HashSet<>();
    StringBuilder page = new StringBuilder(HEAD.formatted(escape(title), styles()));
    for (Object part : parts) {
      if (!(part instanceof Figure)) {
        page.append(part);
      } else if (fonts) {
        Rendered figure = rendered.next();
        String path = "figures/" + fileName(figure.figure.name(), taken);
        files.accept(path + ".png", figure.png);
        files.accept(path + ".svg", figure.svg);
        page.append(html(figure));
      }
    }
    page.append(fonts ? "" : "<p>" + NO_FONTS + "</p>\n").append("</body>\n</html>\n");
    files.accept("report.html", page.toString().getBytes(StandardCharsets.UTF_8));
    return fonts;
  }

  /** Labels that differ only in case, or in letters that file names lack, get numbers. */
  private static String fileName(String label, Set<String> taken) {
    String plain = label.replaceAll("[^A-Za-z0-9_-]", "_");
    String name = plain;
    for (int number = 2; !taken.add(name.toLowerCase(Locale.ROOT)); number++) {
      name = plain + "-" + number;
    }
    return name;
  }

  private static String html(Rendered rendered) {
    String title = escape(rendered.figure.title());
    return "<figure><img alt=\""
        + title
        + "\" width=\""
        + rendered.width
        + "\" src=\"data:image/png;base64,"
        + Base64.getEncoder().encodeToString(rendered.png)
        + "\">\n<figcaption><b>"
        + title
        + ".</b> "
        + escape(rendered.figure.caption())
        + "</figcaption></figure>\n";
  }

  private static String styles() {
    try (InputStream in = Objects.requireNonNull(Report.class.getResourceAsStream("report.css"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
