package io.treemass.cli;

import io.treemass.model.ModelFile;
import io.treemass.model.ModelSystem;
import io.treemass.model.json.Setting;
import io.treemass.prediction.ModelChoice;
import io.treemass.priors.Library;
import io.treemass.tables.Words;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Opens the models that a config names: one, or one for each quantity, or for each species too. */
final class ModelsBlock {
  /** The parts of a tree err together. Assuming that they do not would narrow their total. */
  private static final double USUAL_CORRELATION = 0.4;

  private static final List<String> ABOVE_GROUND = List.of("stem", "branches", "foliage");

  private ModelsBlock() {}

  /** Reads {@code models}, with the {@code totals} and {@code component_correlation} beside it. */
  static ModelChoice read(Setting models, Setting beside, Run run) {
    Map<String, Map<String, ModelSystem>> byQuantity = new LinkedHashMap<>();
    (models.isObject() ? models.entries() : Map.of("", models))
        .forEach(
            (quantity, choice) -> {
              Map<String, ModelSystem> bySpecies = new LinkedHashMap<>();
              (choice.isObject() ? choice.entries() : Map.of(ModelChoice.ANY, choice))
                  .forEach(
                      (species, path) -> {
                        ModelSystem system = open(path, run);
                        if (!quantity.isEmpty() && !system.quantities().contains(quantity)) {
                          throw path.problem(
                              "this is a model of "
                                  + Words.list(system.quantities(), 10)
                                  + ", not of "
                                  + quantity
                                  + ". Correct the key or the file.");
                        }
                        bySpecies.put(species, system);
                      });
              byQuantity.put(quantity, bySpecies);
            });
    Map<String, ModelSystem> routes = new LinkedHashMap<>();
    byQuantity.values().stream()
        .flatMap(each -> each.keySet().stream())
        .distinct()
        .forEach(
            species -> {
              List<ModelSystem> systems =
                  byQuantity.values().stream()
                      .flatMap(
                          each -> ModelChoice.match(species, each.keySet()).map(each::get).stream())
                      .toList();
              if (systems.size() == byQuantity.size()) {
                routes.put(species, beside.within(() -> joined(systems, beside, run)));
              }
            });
    if (routes.isEmpty()) {
      throw models.problem(
          "no species has a model of every quantity. Name them as in {\"agb\": {\"Picea abies\":"
              + " \"spruce/model.json\", \"*\": \"other/model.json\"}}.");
    }
    return models.within(() -> ModelChoice.bySpecies(routes));
  }

  private static ModelSystem joined(List<ModelSystem> systems, Setting beside, Run run) {
    // A system that is named under several of its quantities counts once.
    List<ModelSystem> different =
        List.copyOf(
            systems.stream()
                .collect(
                    Collectors.toMap(
                        ModelSystem::quantities,
                        system -> system,
                        (first, second) -> first,
                        LinkedHashMap::new))
                .values());
    Optional<Double> correlation = beside.find("component_correlation").map(Setting::number);
    ModelSystem system = ModelSystem.join(different, correlation.orElse(USUAL_CORRELATION));
    if (correlation.isEmpty()
        && different.stream().filter(each -> ModelSystem.isMass(each.responses().get(0))).count()
            > 1) {
      run.answer(
          "The residuals of separately made components were given a correlation of "
              + USUAL_CORRELATION
              + "; \"component_correlation\" changes that.");
    }
    Map<String, List<String>> totals =
        beside.find("totals").map(block -> block.entries(Setting::texts)).orElse(Map.of());
    if (totals.isEmpty()
        && system.responses().containsAll(ABOVE_GROUND)
        && !system.quantities().contains("agb")) {
      totals =
          Map.of(
              "agb",
              system.responses().stream()
                  .filter(name -> ABOVE_GROUND.contains(name) || name.equals("dead_branches"))
                  .toList());
    }
    for (Map.Entry<String, List<String>> total : totals.entrySet()) {
      Map<String, List<String>> known = system.totals();
      system =
          system.withTotal(
              total.getKey(),
              total.getValue().stream()
                  .flatMap(part -> known.getOrDefault(part, List.of(part)).stream())
                  .toList());
    }
    return system;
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
