package io.treemass.bench;

import io.treemass.mcmc.WorldFit;
import io.treemass.model.Execution;
import io.treemass.model.formula.Formula;
import io.treemass.model.json.Setting;
import io.treemass.priors.Kinship;
import io.treemass.priors.Taxa;
import io.treemass.priors.World;
import io.treemass.tables.TextFile;
import io.treemass.tables.TreeTable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/** The public plants, with their studies dealt into folds, and a world prior without each fold. */
final class WorldFolds {
  static final int COUNT = 5;
  private static final int SWEEPS = 1000;

  final TreeTable plants = PublicData.plants();
  private final Map<String, Integer> folds = new HashMap<>();

  /**
   * The studies of trees are dealt first, so that studies of seedlings do not change their folds.
   */
  WorldFolds() {
    Stream.of(Formula.parse("d >= 5").filter(PublicData.felledRecords()), plants)
        .flatMap(table -> table.text("study").stream().distinct().sorted())
        .forEach(study -> folds.putIfAbsent(study, folds.size() % COUNT));
  }

  private IntPredicate isIn(int fold) {
    List<String> studies = plants.text("study");
    return i -> Objects.equals(folds.get(studies.get(i)), fold);
  }

  TreeTable tested(int fold) {
    List<Kinship.Name> names = Taxa.placed(plants);
    return plants.keep(isIn(fold).and(i -> !names.get(i).isNotWoody()), "fitted, or no trees");
  }

  World without(int fold, List<String> quantities) {
    return fitted(plants.keep(isIn(fold).negate(), "tested"), quantities, "of-plants-" + fold);
  }

  /** Fits are kept in the folder that treemass.cache names, if it names one. */
  static World fitted(TreeTable records, List<String> quantities, String name) {
    Optional<Path> file =
        Optional.ofNullable(System.getProperty("treemass.cache"))
            .map(folder -> Path.of(folder, "world-" + name + "-of-" + quantities.size() + ".json"));
    if (file.filter(Files::exists).isPresent()) {
      return World.read(Setting.parse(TextFile.read(file.get(), 1 << 24), file.get().toString()));
    }
    World world =
        WorldFit.run(records, quantities, SWEEPS, Execution.withSeed(Execution.DEFAULT_SEED))
            .world();
    try {
      if (file.isPresent()) {
        Files.writeString(file.get(), world.json().toString());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return world;
  }
}
