package io.treemass.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import io.treemass.model.json.Setting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The manual's commands, the starters and the schema stay in step with the program. */
class ManualTest {
  @TempDir Path folder;

  private static List<Path> files(String folder, String extension) throws IOException {
    try (Stream<Path> paths = Files.list(Outcome.CHECKOUT.resolve(folder))) {
      return paths.filter(path -> path.toString().endsWith(extension)).sorted().toList();
    }
  }

  /** Splits a command as a shell would, and aims its files at the checkout and a scratch folder. */
  private Object[] arguments(String line, int index) {
    List<String> words =
        Pattern.compile("\"([^\"]*)\"|\\S+")
            .matcher(line.replaceFirst(" +#.*", ""))
            .results()
            .skip(1)
            .map(word -> word.group(1) == null ? word.group() : word.group(1))
            .map(
                word ->
                    word.startsWith("configs/")
                        ? Outcome.CHECKOUT.resolve(word).toString()
                        : word.startsWith("results/") ? folder.resolve(word).toString() : word)
            .toList();
    String name =
        words.get(1).endsWith(".json")
            ? Path.of(words.get(1)).getFileName().toString().replace(".json", "")
            : "run" + index;
    return Stream.concat(
            words.stream(),
            words.get(0).equals("priors")
                ? Stream.of()
                : Stream.of("--no-report", "--out", folder.resolve("results").resolve(name)))
        .toArray();
  }

  @Test
  void everyShellExampleRuns() throws IOException {
    Set<String> commands = new LinkedHashSet<>();
    for (Path page : files("docs", ".md")) {
      Pattern.compile("(?s)```sh\n(.*?)```")
          .matcher(Files.readString(page))
          .results()
          .flatMap(block -> block.group(1).lines())
          .filter(line -> line.startsWith("./treemass "))
          .forEach(commands::add);
    }
    assertTrue(commands.size() > 10);
    int index = 0;
    for (String command : commands) {
      Outcome outcome = Outcome.of(arguments(command, index++));
      assertEquals(0, outcome.status(), command + "\n" + outcome.err());
    }
  }

  @Test
  void javaPageShowsTheExampleProject() throws IOException {
    String shown =
        Files.readString(Outcome.CHECKOUT.resolve("docs/java.md")).split("```(java)?")[1];
    assertTrue(
        Files.readString(
                Outcome.CHECKOUT.resolve("examples/java/src/main/java/example/ExampleMain.java"))
            .replaceAll("\\s", "")
            .contains(shown.replaceAll("\\s", "")));
  }

  @Test
  void everyConfigIsAStarterThatFitsTheSchema() throws IOException {
    JsonSchema schema =
        JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V7)
            .getSchema(Outcome.json(Outcome.CHECKOUT.resolve("docs/config.schema.json")).json());
    for (Path config : files("configs", ".json")) {
      Outcome.of("init", config.getFileName().toString().replace(".json", ""), "--out", folder)
          .expect(0);
      assertEquals(
          Set.of(),
          schema.validate(Outcome.json(folder.resolve(config.getFileName())).json()),
          config.toString());
    }
    assertEquals(
        1, schema.validate(Setting.parse("{\"sampler\": {\"drawz\": 5}}", "typo").json()).size());
  }

  @Test
  void starterRunsAndNeverReplacesAnEditedFile() throws IOException {
    Outcome.of("init", "quickstart", "--out", folder).expect(0);
    Outcome.of(
            "calibrate",
            folder.resolve("quickstart.json"),
            "--no-report",
            "--stan-csv",
            "--out",
            folder.resolve("out"))
        .expect(0);
    assertEquals(
        Files.readAllLines(folder.resolve("out/draws.csv")).size() - 1,
        4
            * (Files.readAllLines(folder.resolve("out/stan/chain-4.csv")).stream()
                    .filter(line -> !line.startsWith("#"))
                    .count()
                - 1));
    Files.writeString(folder.resolve("quickstart.json"), "mine");
    Outcome.of("init", "quickstart", "--out", folder).expect(2, "exists");
    assertEquals("mine", Files.readString(folder.resolve("quickstart.json")));
  }
}
