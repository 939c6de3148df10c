package io.treemass.cli;

import io.treemass.jobs.Config;
import io.treemass.model.json.JsonText;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say how to predict, for every command that can. They override the config. */
final class StandingOptions {
  @Mixin SiteOptions site = new SiteOptions();

  @Option(
      names = "--area",
      paramLabel = "HA",
      description = "The area of every plot, if the table does not give it.")
  @Nullable Double area;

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
    return site.over(config, "predict")
        .with(
            "predict",
            JsonText.object()
                .put("draws", draws)
                .put("level", level)
                .put("area", area)
                .put("tree_table", noTreeTable ? Boolean.FALSE : null));
  }

  /** The same flags, after a command that makes a model. */
  static final class Afterwards {
    @Option(
        names = "--predict",
        paramLabel = "FILE",
        description = "A table of standing trees to predict.")
    @Nullable Path trees;

    @Mixin StandingOptions how = new StandingOptions();

    Config over(Config config) {
      return how.over(config)
          .with("predict.trees", JsonText.object().put("file", Flags.absolute(trees)));
    }
  }
}
