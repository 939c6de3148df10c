package io.treemass.jobs.internal.inputs;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.treemass.jobs.internal.options.JobConfig;
import io.treemass.jobs.internal.results.Findings;
import io.treemass.jobs.internal.results.Reported;
import io.treemass.model.json.JsonText;
import io.treemass.model.json.Setting;
import io.treemass.tables.TextFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * The answers that a run was given about its inventory, as {@code layout.json}. A later run that
 * names the file as its layout has the same options, unless it gives its own.
 */
public final class SavedLayout {
  private static final String FILE = "layout.json";
  private static final long MOST_BYTES = 1 << 20;
  private static final String TREES = "trees";
  private static final String PREDICT = "predict";
  private static final String PLOTS_COLUMNS = "plots_columns";

  /**
   * These say how a table is written. Which of its trees and visits are wanted is for each run to
   * say.
   */
  private static final List<String> OF_TABLE =
      List.of(
          "sheet",
          "columns",
          "codes",
          "several",
          "species_sheet",
          "rename",
          "missing",
          "derive",
          "decimal",
          "encoding");

  private static final List<String> OF_PLOTS = List.of("area", "area_under");

  private SavedLayout() {}

  /** Takes the block of the inventory. */
  public static Findings save(Setting block, JobConfig config) {
    ObjectNode layout = JsonText.object().put("layout", 1);
    ObjectNode table = layout.putObject(TREES);
    OF_TABLE.forEach(key -> block.find(key).ifPresent(value -> table.set(key, value.json())));
    block
        .find("layout")
        .filter(own -> own.text().equals("none"))
        .ifPresent(none -> table.set("layout", none.json()));
    OF_PLOTS.forEach(
        key -> config.block(PREDICT).find(key).ifPresent(value -> layout.set(key, value.json())));
    if (config.at("predict.plots.file").equals(block.get("file").json())
        && config.at("predict.plots.sheet").isTextual()) {
      layout.set("plots_sheet", config.at("predict.plots.sheet"));
      if (config.at("predict.plots.columns").isObject()) {
        layout.set(PLOTS_COLUMNS, config.at("predict.plots.columns"));
      }
    }
    return new Findings()
        .json(FILE, layout)
        .stress(
            "The answers about this table are saved in "
                + FILE
                + ". Give that file as the layout of the next table that is kept in the same way.");
  }

  /** Returns a config with the options of any saved layouts in their place. */
  public static Reported<JobConfig> applied(JobConfig given) {
    Findings findings = new Findings();
    JobConfig config = given;
    for (String key : List.of(TREES, "predict.trees", "predict.earlier")) {
      if (given.at(key + ".layout").asText().toLowerCase(Locale.ROOT).endsWith(".json")) {
        Setting block =
            key.equals(TREES)
                ? given.root().get(TREES)
                : given.block(PREDICT).get(key.substring(PREDICT.length() + 1));
        Path file = findings.input(given.path(block.get("layout")));
        config =
            with(
                config.without((key + ".layout").split("\\.", -1)),
                key,
                Setting.parse(TextFile.read(file, MOST_BYTES), given.shown(file)));
      }
    }
    return findings.with(config);
  }

  private static JobConfig with(JobConfig own, String key, Setting layout) {
    layout
        .allow("layout", TREES, "area", "area_under", "plots_sheet", PLOTS_COLUMNS)
        .get("layout")
        .whole(1, 1);
    ObjectNode table =
        (ObjectNode)
            layout
                .get(TREES)
                .allow(Stream.concat(OF_TABLE.stream(), Stream.of("layout")).toList())
                .json()
                .deepCopy();
    if (table.has("layout")) {
      layout.get(TREES).get("layout").choice(List.of("none"));
    }
    if (table.get("columns") instanceof ObjectNode columns) {
      // A column that this run names takes the place of the saved one, with its unit.
      own.at(key + ".columns")
          .fieldNames()
          .forEachRemaining(
              name ->
                  columns.remove(
                      Stream.of(List.of("d", "girth"), List.of("per_ha", "per_acre"))
                          .filter(names -> names.contains(name))
                          .findFirst()
                          .orElse(List.of(name))));
    }
    JobConfig config = own.with(key, table).with(key, own.at(key));
    if (key.equals("predict.earlier")) {
      return config;
    }
    for (String name : OF_PLOTS) {
      if (layout.find(name).isPresent() && own.at(PREDICT + "." + name).isMissingNode()) {
        config = config.with(PREDICT + "." + name, layout.get(name).json());
      }
    }
    if (layout.find("plots_sheet").isEmpty() || !own.at("predict.plots").isMissingNode()) {
      return config;
    }
    JobConfig listed =
        config
            .with("predict.plots.file", own.at(key + ".file"))
            .with("predict.plots.sheet", layout.get("plots_sheet").text());
    return layout
        .find(PLOTS_COLUMNS)
        .map(columns -> listed.with("predict.plots.columns", columns.json()))
        .orElse(listed);
  }
}
