package io.treemass.cli;

import io.treemass.model.json.Setting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs the launcher on the reference cases, whose folder the property treemass.shared names. */
final class RealData {
  private RealData() {}

  static Path file(String name) {
    return Path.of(System.getProperty("treemass.shared")).resolve(name);
  }

  static Setting expected(String name) {
    return Outcome.json(file("cases/" + name + ".expected.json"));
  }

  /** Runs a command in a folder, and returns the folder of its results. */
  static Path launch(Path folder, Object... arguments) throws IOException, InterruptedException {
    Path out = Files.createTempDirectory(folder, "results");
    List<Object> command = new ArrayList<>(List.of(Outcome.CHECKOUT.resolve("treemass")));
    command.addAll(List.of(arguments));
    command.addAll(List.of("--out", out));
    Outcome.ofProcess(folder, command).expect(0);
    return out;
  }
}
