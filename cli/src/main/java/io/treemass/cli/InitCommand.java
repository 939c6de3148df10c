package io.treemass.cli;

import io.treemass.tables.BadInputException;
import io.treemass.tables.Spelling;
import io.treemass.tables.Words;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code treemass init}. */
@Command(name = "init", description = "Write a starter config and its simulated data.")
final class InitCommand implements Callable<Integer> {
  private static final List<String> STARTERS =
      List.of(
          "quickstart",
          "inventory",
          "zell-beech",
          "zell-pine",
          "zell-spruce",
          "mexico-guazuma",
          "mexico-inga",
          "mexico-ochroma",
          "mexico-trichospermum",
          "mexico-quercus",
          "mexico-quercus-castanea",
          "mexico-quercus-laeta",
          "german-beech-weighted",
          "fit-candidates",
          "fit-mixed",
          "fit-system",
          "validate-independent",
          "validate-learning-curve",
          "validate-studies",
          "eurasia-spruce",
          "eurasia-bef",
          "nouragues");
  private static final Pattern DATA = Pattern.compile("data/simulated-[a-z-]+\\.csv");
  private static final String SCHEMA = "config.schema.json";

  @Parameters(
      paramLabel = "NAME",
      arity = "0..1",
      description = "The starter. Without it, they are listed.")
  @Nullable String name;

  @Option(names = "--out", paramLabel = "DIR", description = "Where to write (default: here).")
  Path folder = Path.of("");

  @CommandLine.Spec CommandLine.Model.@Nullable CommandSpec command;

  @Override
  public Integer call() throws IOException {
    PrintWriter out = Objects.requireNonNull(command).commandLine().getOut();
    if (name == null) {
      STARTERS.forEach(out::println);
      return Main.DONE;
    } else if (!STARTERS.contains(name)) {
      throw new BadInputException(
          "there is no starter " + Words.quote(name) + ". " + Spelling.advice(name, STARTERS));
    }
    // A model that another starter makes lies beside the config, not one folder up.
    String config =
        resource(name + ".json")
            .replace("../results/", "results/")
            .replaceFirst("(?m)^\\{\n", "{\n  \"\\$schema\": \"" + SCHEMA + "\",\n");
    Map<String, String> files =
        new TreeMap<>(Map.of(name + ".json", config, SCHEMA, resource(SCHEMA)));
    for (String table : DATA.matcher(config).results().map(MatchResult::group).toList()) {
      files.put(table, resource(table));
    }
    write(files);
    out.println("Wrote " + String.join(", ", files.keySet()) + ".");
    return Main.DONE;
  }

  private void write(Map<String, String> files) {
    try {
      for (Map.Entry<String, String> file : files.entrySet()) {
        Path target = folder.resolve(file.getKey());
        if (Files.exists(target)
            && !Arrays.equals(
                Files.readAllBytes(target), file.getValue().getBytes(StandardCharsets.UTF_8))) {
          throw new BadInputException(
              target
                  + ": a different file of this name exists. Move it, or choose another folder with"
                  + " --out.");
        }
      }
      for (Map.Entry<String, String> file : files.entrySet()) {
        Path target = folder.resolve(file.getKey()).toAbsolutePath();
        Files.createDirectories(Objects.requireNonNull(target.getParent()));
        Files.writeString(target, file.getValue());
      }
    } catch (IOException e) {
      throw new BadInputException(
          folder.toAbsolutePath()
              + ": cannot write there ("
              + e.getMessage()
              + "). Choose another folder with --out.",
          e);
    }
  }

  private static String resource(String file) throws IOException {
    try (InputStream in =
        Objects.requireNonNull(InitCommand.class.getResourceAsStream("starters/" + file), file)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
