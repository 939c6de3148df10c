package io.treemass.tables;

import io.treemass.tables.internal.columns.Census;
import io.treemass.tables.internal.columns.Column;
import io.treemass.tables.internal.columns.Hints;
import io.treemass.tables.internal.columns.Table;
import io.treemass.tables.internal.doubts.Levels;
import io.treemass.tables.internal.files.Grid;
import io.treemass.tables.internal.masses.MassRoles;
import io.treemass.tables.internal.plots.Sites;
import io.treemass.tables.internal.rows.Statuses;
import io.treemass.tables.internal.rows.Tally;
import io.treemass.tables.internal.text.Header;
import io.treemass.tables.internal.text.HeaderWords;
import io.treemass.tables.internal.text.Topic;
import io.treemass.tables.internal.visits.VisitColumn;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A table's first rows as they were written, with what each column is taken for.
 *
 * @param size the number of all its rows
 */
public record SheetView(List<Heading> headings, List<List<String>> rows, int size) {
  private static final int ROWS = 8;
  private static final String IN_FORMULA = "in_formula";

  /**
   * One column.
   *
   * @param name its variable or role; empty if it has none
   * @param unit empty if it has none
   * @param assumed whether nothing stated that unit
   * @param reason why it is taken so, in words
   */
  public record Heading(String header, String name, String unit, boolean assumed, String reason) {
    /** Takes a column without a reason. */
    public Heading(String header, String name, String unit, boolean assumed) {
      this(header, name, unit, assumed, "");
    }
  }

  /** What a column can be taken for, with the units that it can be in. */
  public record Meaning(String name, String words, List<String> units) {}

  /** Returns everything that a column can be taken for. */
  public static List<Meaning> meanings() {
    List<Meaning> all = new ArrayList<>(variablesAndRoles());
    all.add(new Meaning(IN_FORMULA, "read by a formula", List.of()));
    MassRoles.all().forEach((name, words) -> all.add(new Meaning(name, words, List.of())));
    return List.copyOf(all);
  }

  private static List<Meaning> variablesAndRoles() {
    return Stream.concat(
            Stream.of(Variable.values()).map(Variable::key),
            Stream.of(Role.values()).map(Role::key))
        .map(
            name ->
                new Meaning(
                    name,
                    Remedy.meaning(name),
                    Variable.unitOf(name.equals(Role.GIRTH.key()) ? Variable.D.key() : name)
                        .stream()
                        .flatMap(unit -> unit.alternatives().stream())
                        .map(Unit::toString)
                        .toList()))
        .toList();
  }

  /** Returns what each column of a table's file is taken for. */
  public static List<Heading> headings(TreeTable trees) {
    Table table = trees.table();
    return headings(table.origin().written(), table);
  }

  private static List<Heading> headings(List<String> headers, Table table) {
    return headers.stream()
        .map(header -> explained(heading(Header.of(header), table), table))
        .toList();
  }

  static SheetView of(Grid written, Table table) {
    List<List<String>> rows =
        IntStream.range(0, Math.min(ROWS, written.size()))
            .mapToObj(row -> written.columns().stream().map(cells -> cells.get(row)).toList())
            .toList();
    return new SheetView(headings(written.layout().headers(), table), rows, written.size());
  }

  private static Heading heading(Header header, Table table) {
    String text = header.text();
    for (Meaning meaning : variablesAndRoles()) {
      String name = meaning.name;
      Optional<Column.Measure> measure =
          table.measure(name).filter(each -> each.header().equals(text));
      boolean named =
          table.canRead(name)
              && (table.column(name).fileHeader().isPresent()
                  ? table.header(name).equals(text)
                      && (Role.named(name).isEmpty()
                          || table.census().chosen().getOrDefault(name, false))
                  : table.column(name).sources().isEmpty()
                      && header.variable() != null
                      && header.variable().key().equals(name));
      if (measure.isPresent() && name.equals(Variable.BAF.key())) {
        return new Heading(text, name, "", false);
      } else if (measure.isPresent() && name.equals(Variable.PER_HA.key())) {
        return new Heading(
            text, measure.get().unit() == Unit.ACRE ? Role.PER_ACRE.key() : name, "", false);
      } else if (measure.isPresent()) {
        return new Heading(
            text,
            measure.get().girth() ? Role.GIRTH.key() : name,
            measure.get().unit().toString(),
            measure.get().assumed());
      } else if (named) {
        return new Heading(text, name, "", false);
      }
    }
    Optional<Role> role =
        Stream.of(Role.values())
            .filter(
                each ->
                    !Hints.isChosen(table, each)
                        && switch (each) {
                          case TREE -> Hints.identifier(table).equals(Optional.of(text));
                          case VISIT ->
                              VisitColumn.isVisit(table, text)
                                  && !VisitColumn.holdsOthers(table, text);
                          case STATUS ->
                              Statuses.isOfStatus(text)
                                  || (table.canRead(text) && Statuses.isSaidBy(table, text));
                          case COUNT -> Tally.isCount(text);
                          case SITE -> table.census().plotScope().contains(text);
                          case GIRTH, PER_ACRE, SUBPLOT, FURTHER_STEMS, EACH_VISIT -> false;
                        })
            .findFirst();
    return new Heading(text, role.map(Role::key).orElse(""), "", false);
  }

  private static Heading explained(Heading heading, Table table) {
    String name = heading.name;
    boolean chosen = table.origin().chosen().contains(heading.header);
    Census.Use use = table.census().uses().get(heading.header);
    Optional<String> reader =
        table.columns().stream()
            .filter(
                each ->
                    table
                            .column(each)
                            .working()
                            .filter(note -> note.is(NoticeCode.COLUMN_DERIVED))
                            .isPresent()
                        && table
                            .column(each)
                            .upstream()
                            .anyMatch(
                                source -> source.fileHeader().equals(Optional.of(heading.header))))
            .findFirst();
    String reason;
    if (name.isEmpty() && reader.isPresent()) {
      reason = "Your formula for " + reader.get() + " reads it.";
    } else if (use != null) {
      reason = use.reason();
    } else if (name.isEmpty()) {
      reason =
          Header.of(heading.header).variable() == null
              ? whyUnused(table, heading.header)
              : "Its header names a known variable, but that variable is not read from this"
                  + " column.";
    } else if (chosen) {
      reason = "You chose it.";
    } else {
      reason =
          table
              .census()
              .layout()
              .filter(layout -> layout.columns().contains(name))
              .map(layout -> "The table is read as " + layout.name() + ".")
              .orElse(
                  (name.equals(Role.STATUS.key()) && !Statuses.isOfStatus(heading.header)
                          ? "It calls trees alive and dead."
                          : "Its header says so.")
                      + (heading.assumed ? " Nothing states its unit." : ""));
    }
    String role =
        !name.isEmpty() ? name : reader.isPresent() ? IN_FORMULA : use != null ? use.name() : "";
    return new Heading(heading.header, role, heading.unit, heading.assumed, reason);
  }

  /**
   * Says what speaks against every role. A column that fits one well enough to matter is asked
   * about instead.
   */
  private static String whyUnused(Table table, String header) {
    Optional<Levels> few = table.canRead(header) ? Levels.of(table, header, 1) : Optional.empty();
    if (few.isPresent()) {
      return few.get().values().contains("")
          ? "It is empty."
          : "It has the same value in every row.";
    } else if (table.census().layout().isPresent()) {
      return "The table is read as "
          + table.census().layout().get().name()
          + ", which does not need it.";
    }
    if (Sites.columns(table).contains(header)) {
      return "It names sites, but no two of them share a plot's label.";
    } else if (HeaderWords.of(header).namesStand()) {
      return "It seems to name stands, and is read only if you take it as the plot or the stratum.";
    }
    return HeaderWords.of(header).has(Topic.OTHER)
        ? "Its header names something that no estimate reads."
        : "Neither its header nor its values show that it is needed.";
  }
}
