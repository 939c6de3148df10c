package io.treemass.report;

import io.treemass.model.Execution;
import io.treemass.report.internal.draw.Drawing;
import io.treemass.report.internal.draw.Figure;
import io.treemass.report.internal.draw.Lettering;
import io.treemass.report.internal.draw.Markup;
import io.treemass.report.internal.draw.Panel;
import io.treemass.report.internal.draw.PdfFont;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.Words;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One HTML page that works offline, built section by section. All text is escaped. */
public final class Report {
  /** What to tell a user whose machine cannot draw text. */
  public static final String NO_FONTS =
      "No PNG figures were drawn, because this machine has no usable fonts: install the packages"
          + " fontconfig and fonts-dejavu-core (Debian, Ubuntu), or fontconfig and"
          + " dejavu-sans-fonts (Fedora).";

  /** A page with fewer headings than this needs no list of them. */
  private static final int LEAST_CONTENTS = 3;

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
  private final String opening;
  private final FigureSize size;
  private final List<String> headings = new ArrayList<>();
  private final List<Object> parts = new ArrayList<>();

  /** How far the results can be trusted. */
  public enum Trust {
    GOOD,
    CAUTION,
    BAD
  }

  /** A figure on the page, and its files. */
  private record Rendered(String html, Drawing.Files files) {}

  private Report(String title, String opening, FigureSize size) {
    this.title = title;
    this.opening = opening;
    this.size = size;
  }

  /** Starts a report with its verdict. */
  public static Report of(String title, Trust trust, String verdict) {
    return of(title, trust, List.of(verdict), "", FigureSize.USUAL);
  }

  /** Starts a report with the answer in words, and a plainer remark on how far to trust it. */
  public static Report of(
      String title, Trust trust, List<String> answers, String remark, FigureSize size) {
    String text =
        answers.stream()
                .map(answer -> "<p class=\"answer\">" + Markup.escape(answer) + "</p>\n")
                .collect(Collectors.joining())
            + (remark.isBlank() ? "" : "<p>" + Markup.escape(remark.strip()) + "</p>\n");
    return new Report(
        title,
        "<div class=\"verdict "
            + trust.name().toLowerCase(Locale.ROOT)
            + "\">\n"
            + text
            + "</div>\n",
        size);
  }

  /** Adds a heading, which the contents list too. */
  public Report heading(String text) {
    headings.add(text);
    parts.add("<h2 id=\"part-" + headings.size() + "\">" + Markup.escape(text) + "</h2>\n");
    return this;
  }

  /** Adds a lesser heading. */
  public Report subheading(String text) {
    parts.add("<h3>" + Markup.escape(text) + "</h3>\n");
    return this;
  }

  /** Adds text that is meant to be copied. */
  public Report code(String text) {
    parts.add("<pre>" + Markup.escape(text) + "</pre>\n");
    return this;
  }

  Report equation(String text) {
    parts.add("<p class=\"equation\">" + Markup.escape(text) + "</p>\n");
    return this;
  }

  /** Adds numbered steps or references. */
  Report numbered(List<String> items) {
    return items("ol", items);
  }

  /** Adds a list without a heading. */
  public Report bullets(List<String> items) {
    return items("ul", items);
  }

  private Report items(String tag, List<String> items) {
    parts.add(
        items.stream()
            .map(item -> "<li>" + Markup.escape(item) + "</li>\n")
            .collect(Collectors.joining("", "<" + tag + ">\n", "</" + tag + ">\n")));
    return this;
  }

  /** Adds a paragraph. */
  public Report paragraph(String text) {
    parts.add("<p>" + Markup.escape(text) + "</p>\n");
    return this;
  }

  /** Adds a heading over a list, unless the list is empty. */
  public Report list(String heading, List<String> items) {
    return items.isEmpty() ? this : heading(heading).bullets(items);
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
   * As {@link #draw}, without its notices.
   *
   * @return false if the PNG files were left out for want of fonts
   */
  public boolean write(BiConsumer<String, byte[]> files, Execution execution) {
    draw(files, execution);
    return Lettering.isPossible();
  }

  /**
   * Draws the figures in parallel, and hands over {@code report.html} and each figure's PNG, SVG
   * and PDF by their relative paths.
   *
   * @return a notice if this machine has no fonts, or none for some letters of the labels
   */
  public List<Notice> draw(BiConsumer<String, byte[]> files, Execution execution) {
    boolean fonts = Lettering.isPossible();
    List<Figure> figures =
        parts.stream().filter(Figure.class::isInstance).map(Figure.class::cast).toList();
    IntConsumer done = execution.progress().counter("Drawing figures", figures.size());
    // The largest go first, so that no thread is left with one at the end.
    List<Figure> bySize =
        figures.stream()
            .sorted(Comparator.comparing(figure -> figure.layout() == Figure.Layout.FREE))
            .toList();
    List<Rendered> rendered =
        execution.map(
            bySize.size(),
            i -> {
              Rendered one = render(bySize.get(i), fonts);
              done.accept(1);
              return one;
            });
    Set<String> taken = new HashSet<>();
    StringBuilder page =
        new StringBuilder(HEAD.formatted(Markup.escape(title), styles()))
            .append(opening)
            .append(contents());
    for (Object part : parts) {
      if (part instanceof Figure figure) {
        Rendered one = rendered.get(bySize.indexOf(figure));
        String path = "figures/" + fileName(figure.name(), taken) + ".";
        one.files
            .content()
            .forEach((extension, content) -> files.accept(path + extension, content));
        page.append(one.html);
      } else {
        page.append(part);
      }
    }
    files.accept(
        "report.html",
        page.append("</body>\n</html>\n").toString().getBytes(StandardCharsets.UTF_8));
    return fonts ? missingLetters(rendered) : List.of(NoticeCode.NO_FONTS.of(NO_FONTS));
  }

  private static List<Notice> missingLetters(List<Rendered> figures) {
    List<String> letters =
        figures.stream()
            .flatMap(figure -> figure.files.missingLetters().stream())
            .distinct()
            .sorted()
            .map(letter -> String.format(Locale.ROOT, "%c (U+%04X)", letter, letter))
            .toList();
    return letters.isEmpty()
        ? List.of()
        : List.of(
            NoticeCode.NO_FONTS.of(
                "Some labels in the PNG and PDF figures show empty boxes, because no font on this"
                    + " machine has "
                    + Words.list(letters, 5)
                    + ". Install a font for that script, such as the packages fonts-noto-core and"
                    + " fonts-noto-cjk (Debian, Ubuntu), or use the SVG figures, which keep the"
                    + " text."));
  }

  private Rendered render(Figure figure, boolean fonts) {
    List<Panel> panels = figure.panels().get();
    return new Rendered(
        FigureSize.USUAL.drawing(figure, panels).html(),
        size.drawing(figure, panels).files(size.dotsPerInch(), fonts));
  }

  private String contents() {
    return headings.size() < LEAST_CONTENTS
        ? ""
        : IntStream.range(0, headings.size())
            .mapToObj(
                i ->
                    "<li><a href=\"#part-"
                        + (i + 1)
                        + "\">"
                        + Markup.escape(headings.get(i))
                        + "</a></li>\n")
            .collect(
                Collectors.joining(
                    "", "<nav aria-label=\"Contents\"><b>Contents</b><ol>\n", "</ol></nav>\n"));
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

  private static String styles() {
    try (InputStream in = Objects.requireNonNull(Report.class.getResourceAsStream("report.css"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Loads the fonts, ahead of the first figure. */
  public static void prepare() {
    Lettering.isPossible();
    PdfFont.prepare();
  }
}
