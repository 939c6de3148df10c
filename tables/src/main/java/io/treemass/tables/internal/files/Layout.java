package io.treemass.tables.internal.files;

import io.treemass.tables.Unit;
import io.treemass.tables.internal.text.Header;
import io.treemass.tables.internal.text.MassHeader;
import io.treemass.tables.internal.text.Numeral;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Where the table starts in a file: its headers and units, and how many rows precede the data.
 *
 * @param headers one header for each column, empty where there is none
 * @param units the row of units under or above the headers, or a row without cells
 * @param titleRows the rows above the headers
 * @param firstData the index of the first row of data
 * @param inTitle by variable, the units that the rows above the headers state, as in "DBH in mm"
 * @param titleSaysFresh whether a title or a note under the table speaks of fresh weights
 */
public record Layout(
    List<String> headers,
    RawRow units,
    int titleRows,
    int firstData,
    Map<String, Unit> inTitle,
    boolean titleSaysFresh) {
  static final int MOST_TITLE_ROWS = 50;

  private static final RawRow NO_ROW = RawRow.ofText(0, List.of());

  /** Finds the layout from the first rows that are not empty and the headers the user named. */
  static Layout of(List<RawRow> top, Collection<String> namedHeaders) {
    int index = headerIndex(top, namedHeaders);
    RawRow header = top.get(index);
    int titleRows = index;
    int next = index + 1;
    // A workbook that was made from a text file may keep its garbled byte-order mark.
    List<String> headers =
        header.cells().stream()
            .map(cell -> cell.replaceFirst("^(Ã¯Â»Â¿|ï»¿)", ""))
            .collect(Collectors.toCollection(ArrayList::new));
    boolean unitsAbove = index > 0 && isOnlyUnits(top.get(index - 1));
    if (unitsAbove) {
      titleRows--;
    } else if (index > 0 && completes(header, top.get(index - 1))) {
      headers = merged(top.get(index - 1), header);
      titleRows--;
    } else if (next < top.size() && !isUnits(top.get(next)) && completes(top.get(next), header)) {
      headers = merged(header, top.get(next++));
    }
    RawRow units =
        next < top.size() && isUnits(top.get(next))
            ? top.get(next++)
            : unitsAbove ? top.get(index - 1) : NO_ROW;
    if (hasRowNames(top.subList(next, top.size()), headers.size())) {
      headers.add(0, "");
    }
    List<RawRow> titles = top.subList(0, titleRows);
    return new Layout(
        headers,
        units,
        titleRows,
        next,
        unitsIn(titles),
        titles.stream().anyMatch(Layout::saysFresh));
  }

  /** Takes the first row that fills more than half of the table's width as its headers. */
  static Layout plain(List<RawRow> top) {
    int widest = top.stream().mapToInt(RawRow::filled).max().orElse(0);
    int index = (int) top.stream().takeWhile(row -> 2 * row.filled() <= widest).count();
    return new Layout(top.get(index).cells(), NO_ROW, index, index + 1, Map.of(), false);
  }

  /** Returns what a header says. Where the columns are only counted, c13 is no girth. */
  public Header header(int index) {
    String text = headers.get(index);
    boolean counted =
        index > 1
            && text.matches("\\p{L}+" + (index + 1))
            && IntStream.range(0, index)
                .allMatch(
                    i ->
                        headers.get(i).equals(text.replaceFirst("\\d+$", Integer.toString(i + 1))));
    return counted ? new Header(text, null, null, false, false) : Header.of(text);
  }

  /** Returns the same for other columns. */
  Layout with(List<String> otherHeaders, List<String> otherUnits) {
    return new Layout(
        otherHeaders, RawRow.ofText(0, otherUnits), titleRows, firstData, inTitle, titleSaysFresh);
  }

  /** Adds the units that a note under the table states. */
  Layout withUnitsIn(RawRow note) {
    Map<String, Unit> all = unitsIn(List.of(note));
    all.putAll(inTitle);
    return new Layout(headers, units, titleRows, firstData, all, titleSaysFresh || saysFresh(note));
  }

  /** "Fresh biomass" and "all weights are green" do, but "biomass of a wet forest" does not. */
  private static boolean saysFresh(RawRow title) {
    for (String phrase : String.join(";", title.cells()).split("[,;]|\\. ", -1)) {
      String[] words = phrase.split("\\s+", -1);
      for (int i = 0; i < words.length; i++) {
        MassHeader pair =
            MassHeader.of(words[i] + (i + 1 < words.length ? " " + words[i + 1] : ""));
        if (pair.state() == MassHeader.State.FRESH
            && pair.kind() == MassHeader.Kind.MASS
            && (pair.saysMass() || MassHeader.of(phrase).has(MassHeader.Word.WEIGHT))) {
          return true;
        }
      }
    }
    return false;
  }

  private static Map<String, Unit> unitsIn(List<RawRow> titles) {
    Map<String, Unit> units = new HashMap<>();
    titles.stream()
        .flatMap(row -> row.cells().stream())
        .flatMap(cell -> Stream.of(cell.split("[,;:]|\\. | and ", -1)))
        .map(
            phrase ->
                Header.of(
                    phrase
                        .replaceAll("(?i)#|\\b(all|is|are|measured|given)\\b", " ")
                        .strip()
                        .replaceFirst("(?i)^(diameter|height)s", "$1")
                        .replaceFirst("\\.$", "")))
        .forEach(
            said -> {
              if (said.variable() != null && said.unit() != null) {
                units.putIfAbsent(said.variable().key(), said.unit());
              }
            });
    return units;
  }

  /** Whether all cells are units, but for a first that may say so. */
  private static boolean isOnlyUnits(RawRow row) {
    return isUnits(row)
        && row.cells().stream()
            .skip(1)
            .allMatch(cell -> Numeral.isMissing(cell) || Unit.find(cell).isPresent());
  }

  private static int headerIndex(List<RawRow> top, Collection<String> namedHeaders) {
    int widest = top.stream().mapToInt(RawRow::filled).max().orElse(0);
    int best = 0;
    long bestScore = -1;
    boolean seenWideText = false;
    for (int i = 0; i < top.size(); i++) {
      RawRow row = top.get(i);
      boolean wide = 2 * row.filled() > widest;
      if (wide && seenWideText && row.numbers() > 0) {
        break;
      }
      seenWideText |= wide && 2 * row.numbers() < row.filled() && !row.cell(0).startsWith("#");
      long known = row.recognised() + row.cells().stream().filter(namedHeaders::contains).count();
      // A lone "Species:" or "Plot" in a title must not outrank a full row of unusual headers.
      long score =
          (wide || known > 1 ? known : 0) * 2 * Separator.MOST_COLUMNS
              + row.filled()
              - row.numbers();
      if (score > bestScore) {
        best = i;
        bestScore = score;
      }
    }
    return best;
  }

  /** Whether two rows of text form one header, as merged cells leave them: each fills gaps. */
  private static boolean completes(RawRow lower, RawRow upper) {
    if (upper.numbers() + lower.numbers() > 0
        || upper.line() + 1 != lower.line()
        || lower.filled() < 2) {
      return false;
    }
    int width = Math.max(upper.cells().size(), lower.cells().size());
    boolean spans =
        IntStream.range(1, width)
            .anyMatch(i -> upper.cell(i).isEmpty() && !lower.cell(i).isEmpty());
    boolean groups = IntStream.range(1, width).anyMatch(i -> !upper.cell(i).isEmpty());
    return spans && groups && lower.recognised() > 0;
  }

  /**
   * Takes the lower header where there is one, with the unit of the group that spans it. A part
   * under a group such as "Fresh weight" takes those words too.
   */
  private static List<String> merged(RawRow upper, RawRow lower) {
    List<String> headers = new ArrayList<>();
    Unit groupUnit = null;
    String group = "";
    for (int i = 0; i < Math.max(upper.cells().size(), lower.cells().size()); i++) {
      if (!upper.cell(i).isEmpty()) {
        group = upper.cell(i);
        groupUnit = Header.of(group).unit();
      }
      String own = lower.cell(i);
      if (own.isEmpty() || Unit.find(own).isPresent()) {
        headers.add(own.isEmpty() ? upper.cell(i) : upper.cell(i) + " (" + Unit.of(own) + ")");
      } else if (MassHeader.of(group).qualifiesColumns()
          && MassHeader.of(group + " " + own).isUnderstood()) {
        headers.add(own + " " + group);
      } else {
        headers.add(
            groupUnit == null || Header.of(own).unit() != null
                ? own
                : own + " (" + groupUnit + ")");
      }
    }
    return headers;
  }

  private static boolean isUnits(RawRow row) {
    // A lone letter is more often a plot's label than a unit.
    return row.numbers() == 0
        && row.cells().stream()
            .anyMatch(
                cell -> (cell.length() > 1 || cell.equals("m")) && Unit.find(cell).isPresent());
  }

  /** R's write.table gives every row a name, and the header no cell for it. */
  private static boolean hasRowNames(List<RawRow> data, int width) {
    return !data.isEmpty()
        && data.stream()
            .allMatch(row -> row.cells().size() == width + 1 && !row.cell(width).isEmpty())
        && areRowNumbers(data);
  }

  /**
   * Row names count from 1, or are any distinct numbers after R has taken a subset. A number split
   * at its decimal comma looks the same, so the latter must stand beside a decimal point.
   */
  private static boolean areRowNumbers(List<RawRow> data) {
    boolean counted =
        IntStream.range(0, data.size())
            .allMatch(i -> data.get(i).cell(0).equals(Integer.toString(i + 1)));
    boolean distinct =
        data.stream()
                .map(row -> row.cell(0))
                .filter(cell -> cell.matches("\\d{1,9}"))
                .distinct()
                .count()
            == data.size();
    return counted
        || (distinct
            && data.stream()
                .flatMap(row -> row.cells().stream())
                .anyMatch(cell -> cell.matches("\\d+\\.\\d{1,2}")));
  }
}
