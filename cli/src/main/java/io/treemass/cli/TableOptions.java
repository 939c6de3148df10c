package io.treemass.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.treemass.model.json.JsonText;
import io.treemass.tables.Unit;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say which table a command reads, and how. They override the config. */
final class TableOptions {
  @Option(
      names = "--trees",
      paramLabel = "FILE",
      description = "The table of trees: CSV, TSV, xlsx or xls.")
  @Nullable Path trees;

  @Option(names = "--sheet", paramLabel = "NAME", description = "The workbook's sheet.")
  @Nullable String sheet;

  @Option(
      names = "--column",
      paramLabel = "NAME=HEADER",
      description =
          "The column that holds a variable, as in d=Diam. Add a unit as in d=Diam:mm; none ignores"
              + " it.")
  Map<String, String> columns = new LinkedHashMap<>();

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "The decimal mark, . or , where 1,234 could mean two things.")
  @Nullable String decimal;

  @Option(
      names = "--where",
      paramLabel = "CONDITION",
      description = "Use only the rows that meet a condition, as in \"d >= 7\".")
  @Nullable String where;

  @Option(
      names = "--layout",
      paramLabel = "FILE|none",
      description = "A layout of your own, or none to ignore a known one.")
  @Nullable Path layout;

  /** Returns the flags as keys of a config's {@code trees} block. */
  ObjectNode json() {
    ObjectNode block =
        JsonText.object()
            .put("file", Flags.absolute(trees))
            .put("sheet", sheet)
            .put("decimal", decimal)
            .put("where", where)
            .put(
                "layout",
                layout != null && layout.toString().equals("none")
                    ? "none"
                    : Flags.absolute(layout));
    return withColumns(block, columns);
  }

  static ObjectNode withColumns(ObjectNode block, Map<String, String> columns) {
    columns.forEach(
        (name, header) -> {
          int colon = header.lastIndexOf(':');
          ObjectNode column =
              block.withObjectProperty("columns").putObject(name).put("column", header);
          if (colon > 0 && Unit.find(header.substring(colon + 1)).isPresent()) {
            column
                .put("column", header.substring(0, colon))
                .put("unit", header.substring(colon + 1));
          }
        });
    return block;
  }
}
