package io.treemass.cli;

import io.treemass.jobs.Config;
import io.treemass.model.json.JsonText;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say where the trees grow. They override the config. */
final class SiteOptions {
  @Option(
      names = "--site",
      paramLabel = "same|new",
      description =
          "Whether the trees are from the site of the model's own (default: new for a published"
              + " model, same for one made of your trees).")
  @Nullable String site;

  @Option(
      names = "--zone",
      paramLabel = "tropical|temperate",
      description = "Where they grow (default: from a latitude column, else from the species).")
  @Nullable String zone;

  /** Lays the flags over a config, with the site in one of its blocks. */
  Config over(Config config, String block) {
    return config
        .with(block, JsonText.object().put("site", site))
        .with("", JsonText.object().put("zone", zone));
  }
}
