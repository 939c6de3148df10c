package io.treemass.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.treemass.jobs.Config;
import io.treemass.model.json.JsonText;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say how to predict, for every command that can. They override the config. */
final class StandingOptions {
  @Mixin SiteOptions site = new SiteOptions();

  @Option(
      names = "--area",
      paramLabel = "HA",
      description = "The area of every plot, if the table does not give it: in ha, or as in 400m2.")
  @Nullable String area;

  @Option(
      names = "--visit",
      paramLabel = "VALUE",
      description = "Which census of a table that holds several, or latest for each plot's last.")
  @Nullable String visit;

  @Option(
      names = "--since",
      paramLabel = "VALUE",
      description = "An earlier census in the same table, or previous, to give the change since.")
  @Nullable String since;

  @Option(
      names = "--dead",
      paramLabel = "include|exclude",
      description = "Whether dead trees count (default: exclude).")
  @Nullable String dead;

  @Option(
      names = "--species-list",
      paramLabel = "FILE",
      description = "A table from species codes to Latin names.")
  @Nullable Path speciesList;

  @Option(
      names = "--carbon",
      paramLabel = "FRACTION|NAME",
      arity = "0..1",
      fallbackValue = "carbon-default",
      description =
          "Adds carbon and CO2: a fraction, or tropical, broadleaves or conifers (default: 0.47).")
  @Nullable String carbon;

  @Option(
      names = "--roots",
      paramLabel = "RATIO|NAME",
      description =
          "Adds roots: a ratio with its sd, as in 0.24+-0.05; an IPCC class such as"
              + " tropical-rainforest; cdm; or world.")
  @Nullable String roots;

  @Option(
      names = "--standard",
      paramLabel = "NAME",
      description = "Deducts for uncertainty by vcs, vm0047, gold-standard, cdm or all.")
  @Nullable String standard;

  @Option(names = "--draws", paramLabel = "N", description = "Monte Carlo draws (default: 4000).")
  @Nullable Integer draws;

  @Option(
      names = "--level",
      paramLabel = "P",
      description = "The intervals' level (default: 0.95).")
  @Nullable Double level;

  @Option(
      names = "--no-tree-table",
      description = "Write only plots and totals, which is much faster.")
  boolean noTreeTable;

  Config over(Config config) {
    Config sized =
        Flags.numberOrText(
            Flags.numberOrText(
                Flags.numberOrText(config, "predict.area", area),
                "predict.carbon_fraction",
                carbon),
            "predict.roots",
            roots);
    return site.over(sized, "predict")
        .with(
            "predict",
            JsonText.object()
                .put("draws", draws)
                .put("level", level)
                .put("since", since)
                .put("standard", standard)
                .put("tree_table", noTreeTable ? Boolean.FALSE : null));
  }

  /** Returns the flags that are keys of the standing trees' block. */
  ObjectNode rows() {
    return JsonText.object()
        .put("visit", visit)
        .put("dead", dead)
        .put("species_list", Flags.absolute(speciesList));
  }

  /** The same flags, after a command that makes a model. */
  static final class Afterwards {
    @Option(
        names = "--predict",
        paramLabel = "FILE",
        description = "A table of standing trees to predict.")
    @Nullable Path trees;

    @Option(
        names = "--predict-column",
        paramLabel = "NAME=HEADER",
        description = "As --column, for that table.")
    Map<String, String> columns = new LinkedHashMap<>();

    @Option(
        names = "--predict-where",
        paramLabel = "CONDITION",
        description = "As --where, for that table.")
    @Nullable String where;

    @Option(
        names = "--predict-sheet",
        paramLabel = "NAME",
        description = "As --sheet, for that table.")
    @Nullable String sheet;

    @Mixin StandingOptions how = new StandingOptions();

    Config over(Config config) {
      boolean ownTable = trees != null || config.block("predict").find("trees").isPresent();
      return how.over(config)
          .with(ownTable ? "predict.trees" : "trees", how.rows())
          .with(
              "predict.trees",
              TableOptions.withColumns(
                  JsonText.object()
                      .put("file", Flags.absolute(trees))
                      .put("where", where)
                      .put("sheet", sheet),
                  columns));
    }
  }
}
