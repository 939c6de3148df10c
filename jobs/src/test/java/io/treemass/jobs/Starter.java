package io.treemass.jobs;

import io.treemass.tables.Notice;
import java.nio.file.Path;
import java.util.List;

/** The shipped configs and their simulated data. */
final class Starter {
  static final Path CHECKOUT = Path.of("").toAbsolutePath().getParent();

  private Starter() {}

  static Config config(String name) {
    return Config.read(CHECKOUT.resolve("configs/" + name + ".json"));
  }

  static Path data(String name) {
    return CHECKOUT.resolve("configs/data/simulated-" + name + ".csv");
  }

  static Config predicting(Path model) {
    return Config.empty("a test")
        .with("predict.models", model)
        .with("predict.trees.file", data("standing"));
  }

  static List<String> codes(List<Notice> notices) {
    return notices.stream().map(Notice::code).toList();
  }
}
