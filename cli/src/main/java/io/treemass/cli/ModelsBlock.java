package io.treemass.cli;

import io.treemass.model.ModelFile;
import io.treemass.model.ModelSystem;
import io.treemass.model.json.Setting;
import io.treemass.priors.Library;
import io.treemass.tables.Words;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Opens the saved models that a config names: one file, or one for each quantity. */
final class ModelsBlock {
  private ModelsBlock() {}

  static ModelSystem read(Setting block, Run run) {
    if (!block.isObject()) {
      return open(block, run);
    }
    List<ModelSystem> systems = new ArrayList<>();
    block
        .entries()
        .forEach(
            (quantity, path) -> {
              ModelSystem system = open(path, run);
              if (!system.quantities().contains(quantity)) {
                throw path.problem(
                    "this is a model of "
                        + Words.list(system.quantities(), 10)
                        + ", not of "
                        + quantity
                        + ". Correct the key or the file.");
              }
              systems.add(system);
            });
    if (systems.isEmpty()
        || (systems.size() > 1
            && systems.stream().anyMatch(system -> system.quantities().size() > 1))) {
      throw block.problem(
          "name one system, or a single model for each quantity, as in {\"agb\":"
              + " \"results/spruce/model.json\"}.");
    }
    return systems.size() == 1
        ? systems.get(0)
        : ModelSystem.of(systems.stream().map(system -> system.components().get(0)).toList(), 0);
  }

  /** Opens a file or, if there is none of that name, an entry of the library. */
  static ModelSystem open(Setting path, Run run) {
    Path named = run.config().path(path);
    String name = String.valueOf(named.getFileName());
    if (!Files.exists(named) && !name.contains(".")) {
      return path.within(() -> Library.model(name));
    }
    Path file = run.input(Files.isDirectory(named) ? named.resolve("model.json") : named);
    ModelSystem system = ModelFile.readSystem(file);
    if (system.components().stream().anyMatch(model -> !model.provenance().converged())) {
      run.distrust(
          file
              + " comes from a run that did not converge, so do not use these intervals. Make the"
              + " model again.");
    }
    return system;
  }
}
