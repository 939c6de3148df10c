package io.treemass.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.treemass.model.json.JsonText;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that choose a model and priors from the library. They override the config. */
final class SpeciesOptions {
  @Option(
      names = "--species",
      paramLabel = "NAME",
      description = "The Latin name, to look up the wood density.")
  @Nullable String species;

  @Option(
      names = "--density",
      paramLabel = "KG_PER_M3",
      description = "The basic wood density, if you know it.")
  @Nullable Double density;

  @Option(
      names = "--densities",
      paramLabel = "FILE",
      description = "A table of wood densities by species, to look in first.")
  @Nullable Path densities;

  ObjectNode json() {
    return JsonText.object()
        .put("species", species)
        .put("density", density)
        .put("densities", Flags.absolute(densities));
  }

  boolean isGiven() {
    return species != null || density != null;
  }
}
