package io.treemass.tables.internal.shapes;

import io.treemass.tables.Role;
import io.treemass.tables.Variable;
import io.treemass.tables.internal.files.Grid;
import io.treemass.tables.internal.text.Header;
import io.treemass.tables.internal.text.HeaderWords;
import io.treemass.tables.internal.text.Topic;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A header as one of a series, such as {@code DBH 2 (cm)} or {@code dap_2015}.
 *
 * @param base the header without its number
 * @param number digits or a letter; empty if it has none
 */
record Numbered(int place, String header, String base, String number) {
  private static final Pattern NUMBER =
      Pattern.compile(
          "(?<![\\d.,])(?<!\\bm)(?<!_m)(?!130?(?!\\d)|1[.,_]30?(?!\\d))\\d{1,4}(?![.,]?\\d)|(?<=\\p{L}\\.)\\d{1,4}(?![.,]?\\d)|(?<=["
              + " _.])[a-fA-F](?=$| ?\\()");

  private static final Pattern THIRTEEN = Pattern.compile("(\\p{L}{2,})[ _.]?13(\\D*)");
  private static final Pattern YEAR_NEAR_13 =
      Pattern.compile("(?i).*2013.*|(dbh|dap|bhd|dhp)[ _.]?(0[3-9]|1[0-24-9]|2\\d)\\D*");

  static List<Numbered> all(Grid grid) {
    List<String> headers = grid.layout().headers();
    // 13 is breast height, unless other headers show that it is a year.
    boolean years = headers.stream().anyMatch(YEAR_NEAR_13.asMatchPredicate());
    return IntStream.range(0, headers.size())
        .mapToObj(
            i -> {
              Matcher thirteen = THIRTEEN.matcher(headers.get(i));
              return years && thirteen.matches()
                  ? new Numbered(i, headers.get(i), thirteen.group(1) + thirteen.group(2), "13")
                  : of(i, headers.get(i));
            })
        .toList();
  }

  private static Numbered of(int place, String header) {
    return NUMBER
        .matcher(header)
        .results()
        .reduce((first, second) -> second)
        .map(
            found ->
                new Numbered(
                    place,
                    header,
                    (header.substring(0, found.start()).replaceFirst("[\\s_.#-]+$", "")
                            + header.substring(found.end()))
                        .replaceAll("\\(\\s*\\)|^[\\s_.-]+", "")
                        .strip(),
                    found.group()))
        .orElseGet(() -> new Numbered(place, header, header, ""));
  }

  /** Returns what the headers of one series share. Only the first of them may state the unit. */
  String series() {
    return Header.squeeze(base.replaceAll("[(\\[].*[)\\]]", ""));
  }

  boolean isYear() {
    return number.matches("(19|20)\\d\\d");
  }

  boolean isThickness() {
    return Header.of(base).variable() == Variable.D || HeaderWords.of(base).namesThickness();
  }

  /**
   * Whether it goes with one of some diameters: a stem has its own height and status, and a visit
   * has anything of its own.
   */
  boolean goesWith(List<Numbered> diameters, boolean ofVisits) {
    HeaderWords words = HeaderWords.of(base);
    boolean known =
        Header.of(base).variable() == Variable.H
            || words.names(Variable.H)
            || words.names(Role.STATUS);
    return !number.isEmpty()
        && !diameters.contains(this)
        && diameters.stream().anyMatch(this::isNumberedAs)
        && (known
            || (ofVisits
                && (number.length() > 1
                    || Header.of(base).variable() != null
                    || words.has(Topic.TIME))));
  }

  /** A year may be written with two digits. */
  boolean isNumberedAs(Numbered other) {
    return number.equals(other.number)
        || (Math.min(number.length(), other.number.length()) == 2
            && ((isYear() && number.endsWith(other.number))
                || (other.isYear() && other.number.endsWith(number))));
  }
}
