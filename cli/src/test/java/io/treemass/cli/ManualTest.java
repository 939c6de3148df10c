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
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The manual's commands, the starters and the schema stay in step with the program. */
class ManualTest {
  private static final Pattern NUMBER = Pattern.compile("\\d(?:[\\d,]*\\d)?(?:\\.\\d+)?");

  @TempDir Path folder;

  private static List<Path> files(String folder, String extension) throws IOException {
    try (Stream<Path> paths = Files.walk(Outcome.CHECKOUT.resolve(folder))) {
      return paths.filter(path -> path.toString().endsWith(extension)).sorted().toList();
    }
  }

  /** Splits a command as a shell would, and aims its files at the checkout and a scratch folder. */
  private Object[] arguments(String line) {
    List<String> words =
        new ArrayList<>(
            Pattern.compile("\"([^\"]*)\"|\\S+")
                .matcher(line.replaceFirst(" +#.*", ""))
                .results()
                .skip(1)
                .map(word -> word.group(1) == null ? word.group() : word.group(1))
                .toList());
    if (!List.of("priors", "inspect").contains(words.get(0))) {
      words.add("--no-report");
      String name =
          words.get(1).endsWith(".json")
              ? Path.of(words.get(1)).getFileName().toString().replace(".json", "")
              : words.get(0);
      words.addAll(words.contains("--out") ? List.of() : List.of("--out", "results/" + name));
    }
    return words.stream()
        .map(
            word ->
                word.startsWith("configs/")
                    ? Outcome.CHECKOUT.resolve(word).toString()
                    : word.startsWith("results/") ? folder.resolve(word).toString() : word)
        .toArray();
  }

  private static List<Path> pages() throws IOException {
    return Stream.concat(
            Stream.of(Outcome.CHECKOUT.resolve("README.md")), files("docs", ".md").stream())
        .toList();
  }

  /**
   * The words must be the same. A chain may take another path on another processor, so a number may
   * differ by 5 %, which is several of its Monte Carlo errors, and a percentage by 2 points.
   */
  private static void assertQuoted(String quote, String printed) {
    Matcher found =
        Pattern.compile(
                Stream.of(NUMBER.split(quote, -1))
                    .map(Pattern::quote)
                    .collect(Collectors.joining("(" + NUMBER + ")")))
            .matcher(printed);
    assertTrue(found.find(), quote + "\nis not in\n" + printed);
    List<MatchResult> numbers = NUMBER.matcher(quote).results().toList();
    ToDoubleFunction<String> value = text -> Double.parseDouble(text.replace(",", ""));
    for (int i = 0; i < numbers.size(); i++) {
      double expected = value.applyAsDouble(numbers.get(i).group());
      assertEquals(
          expected,
          value.applyAsDouble(found.group(i + 1)),
          Math.max(0.05 * expected, quote.startsWith(" %", numbers.get(i).end()) ? 2 : 0),
          quote + "\nis now\n" + found.group());
    }
  }

  /** Each page runs in a folder of its own, as its reader would run it. */
  @ParameterizedTest
  @MethodSource("pages")
  void everyCommandRunsAndPrintsWhatIsQuoted(Path page) throws IOException {
    String printed = "";
    boolean shell = false;
    for (String line : Files.readAllLines(page)) {
      shell = line.startsWith("```") ? line.equals("```sh") : shell;
      if (shell && line.startsWith("./treemass ")) {
        Outcome outcome = Outcome.of(arguments(line));
        assertEquals(0, outcome.status(), line + "\n" + outcome.err());
        printed = outcome.out();
      } else if (line.startsWith("> ")) {
        assertQuoted(line.substring(2), printed);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyLinkLeadsSomewhere(Path page) throws IOException {
    for (MatchResult link :
        Pattern.compile("]\\((?!http)([^)#\\s]*)#?([^)\\s]*)\\)")
            .matcher(Files.readString(page))
            .results()
            .toList()) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertTrue(Files.exists(target), link.group());
      assertTrue(
          link.group(2).isEmpty()
              || Files.readAllLines(target).stream()
                  .filter(line -> line.startsWith("#"))
                  .anyMatch(
                      line ->
                          line.toLowerCase(Locale.ROOT)
                              .replaceAll("[^\\w -]", "")
                              .strip()
                              .replace(' ', '-')
                              .equals(link.group(2))),
          link.group());
    }
  }

  @Test
  void javaPageShowsTheExampleProject() throws IOException {
    String shown =
        Files.readString(Outcome.CHECKOUT.resolve("docs/reference/java.md")).split("```(java)?")[1];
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
