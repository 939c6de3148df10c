package io.treemass.jobs.options;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes the manual's list of all options. */
final class OptionReference {
  private static final String OPENING =
"""
# Options

Every option can be given in four ways: as a flag, as a key of a [config](config.md), as an argument
[in R](../guides/r.md) with underscores for hyphens, and as a control of [the page](../guides/page.md). `treemass options` prints this list.
A flag that takes several values is given once for each.
""";

  private static final String OF_TABLES =
"""
Each table has these options. For a table other than `--trees` they begin with its name, as in `--earlier-sheet`
and `--predict-where`, and their keys stand beside its `file`. After `calibrate`, `recover` and `fit`, the flags `--visit`, `--dead` and
`--species-list` are for the standing trees, and `--trees-visit` and `--trees-species-list` for the table of `--trees`.

""";

  private static final String HEADER = "| Flag | Key | Commands | Meaning |\n|---|---|---|---|\n";

  private OptionReference() {}

  static String of(Map<String, List<Option>> byCommand) {
    Map<String, Map<Row, Set<String>>> sections = new LinkedHashMap<>();
    Stream.of("Tables", "How a table is read")
        .forEach(title -> sections.put(title, new LinkedHashMap<>()));
    byCommand.forEach(
        (command, options) ->
            options.stream()
                .filter(
                    option ->
                        option.table().isEmpty()
                            || option.role().equals("file")
                            || option.name().equals(option.role()))
                .forEach(
                    option ->
                        sections
                            .computeIfAbsent(section(option), unused -> new LinkedHashMap<>())
                            .computeIfAbsent(Row.of(option), unused -> new LinkedHashSet<>())
                            .add(command.replace('-', ' '))));
    StringBuilder text = new StringBuilder(OPENING);
    sections.forEach(
        (title, rows) -> {
          text.append("\n## ")
              .append(title)
              .append("\n\n")
              .append(title.startsWith("How a table") ? OF_TABLES : "")
              .append(HEADER);
          rows.forEach(
              (row, commands) ->
                  text.append(
                      row.with(
                          commands.size() == byCommand.size()
                              ? "all"
                              : String.join(", ", commands))));
        });
    return text.toString();
  }

  private static String section(Option option) {
    return option.table().isEmpty()
        ? option.section()
        : option.role().equals("file") ? "Tables" : "How a table is read";
  }

  private record Row(String flag, String key, String meaning) {
    static Row of(Option option) {
      boolean relative = !option.table().isEmpty() && !option.role().equals("file");
      String values =
          option.type() == ValueType.CHOICE && !option.pattern().contains("|")
              ? " One of "
                  + option.choices().keySet().stream()
                      .map(each -> "`" + each + "`")
                      .collect(Collectors.joining(", "))
                  + "."
              : "";
      return new Row(
          (option.flag() + " " + option.pattern()).strip(),
          option.key().substring(relative ? option.table().length() + 1 : 0),
          "**"
              + option.label()
              + (option.unit().isEmpty() ? "" : " (" + option.unit() + ")")
              + ".** "
              + option.help().replace("*", "\\*")
              + values
              + (option.usual().isEmpty()
                  ? ""
                  : " Default: " + option.usual().replace("<", "&lt;") + "."));
    }

    String with(String commands) {
      return "| `"
          + flag.replace("|", "\\|")
          + "` | "
          + (key.isEmpty() ? "" : "`" + key + "`")
          + " | "
          + commands
          + " | "
          + meaning
          + " |\n";
    }
  }
}
