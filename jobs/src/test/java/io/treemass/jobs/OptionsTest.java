package io.treemass.jobs;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.treemass.jobs.options.Option;
import io.treemass.jobs.options.OptionCatalogue;
import io.treemass.mcmc.SamplerSettings;
import io.treemass.model.SpecJson;
import io.treemass.model.json.JsonText;
import io.treemass.model.json.Setting;
import io.treemass.recovery.PublishedJson;
import io.treemass.recovery.RecoverySettings;
import io.treemass.report.FigureSize;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Problem;
import io.treemass.tables.ProblemCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Everything that spells out an option is held to the catalogue. */
class OptionsTest extends JobRuns {
  private static List<Path> files(String folder, String ending) throws IOException {
    try (Stream<Path> paths = Files.walk(Starter.CHECKOUT.resolve(folder))) {
      return paths.filter(path -> path.toString().endsWith(ending)).sorted().toList();
    }
  }

  @Test
  void theManualAndTheSchemaAreThoseOfTheCatalogue() throws IOException {
    assertEquals(
        OptionCatalogue.reference(),
        Files.readString(Starter.CHECKOUT.resolve("docs/reference/options.md")),
        "Run: ./treemass options > docs/reference/options.md");
    assertEquals(
        JsonText.text(OptionCatalogue.schema()),
        Files.readString(Starter.CHECKOUT.resolve("docs/config.schema.json")),
        "Run: ./treemass options --schema > docs/config.schema.json");
  }

  @ParameterizedTest
  @EnumSource(Command.class)
  void eachOptionHasItsOwnNameAndWordsWithoutFlags(Command command) {
    assertEquals(
        command.options().size(), command.options().stream().map(Option::name).distinct().count());
    for (Option option : command.options()) {
      assertTrue(
          !option.label().isEmpty() && option.help().endsWith(".") && !option.help().contains("--"),
          option.name());
      assertTrue(!option.key().isEmpty() || !option.whyNotOnPage().isEmpty(), option.name());
    }
  }

  /** The modules below the catalogue check their own blocks, since programs call them directly. */
  @Test
  void theReadersOfBlocksKnowTheSameKeys() {
    Map<String, Consumer<Setting>> readers =
        Map.of(
            "sampler", SamplerSettings::read,
            "recovery", RecoverySettings::read,
            "published", PublishedJson::read,
            "figures", FigureSize::read,
            "model", block -> SpecJson.allow(block, "coefficients", "fixed", "random"));
    readers.forEach(
        (block, reader) -> {
          String advice =
              assertThrows(
                      BadInputException.class,
                      () -> reader.accept(Setting.of(keys("`zzzzzzzzzz`: 1"), block)))
                  .getMessage();
          assertEquals(
              Set.copyOf(OptionCatalogue.keysIn(block)),
              Set.of(advice.replaceAll(".*one of: |\\.$", "").split(", ")),
              block);
        });
  }

  @Test
  void everyRemedyNamesAnOptionAndNoMessageNamesAFlag() throws IOException {
    Set<String> known =
        Stream.of(Command.values())
            .flatMap(each -> each.options().stream())
            .map(Option::role)
            .collect(Collectors.toCollection(HashSet::new));
    known.addAll(List.of("trees", "earlier"));
    Pattern remedy = Pattern.compile("Remedy\\.(?:of|toFillIn)\\([^;]*?,\\s+\"([a-z0-9-]+)\",");
    int found = 0;
    for (String module :
        "tables model priors regression mcmc recovery prediction validation report jobs"
            .split(" ")) {
      for (Path file : files(module + "/src/main/java", ".java")) {
        String source = Files.readString(file);
        for (MatchResult match : remedy.matcher(source).results().toList()) {
          assertTrue(known.contains(match.group(1)), file + ": " + match.group(1));
          found++;
        }
        assertTrue(
            file.toString().matches(".*(Question|Command|OptionReference|ConfigSchema)\\.java")
                || !Pattern.compile("\"[^\"\\n]*--[a-z]").matcher(source).find(),
            file.toString());
      }
    }
    assertTrue(found > 30, found + " remedies");
  }

  /** This is how the page opens a config. */
  @Test
  void aConfigThatIsSplitIntoOptionsMeansTheSame() throws IOException {
    for (Path file : files("configs", ".json")) {
      Config config = Config.parse(Files.readString(file)).confinedTo(folder);
      Command command = Command.forConfig(config).orElseThrow();
      Invocation split = Invocation.splitting(command, config);
      assertFalse(split.values().isEmpty(), file.toString());
      assertEquals(
          leaves(config.root().json(), ""),
          leaves(split.config().root().json(), ""),
          file.toString());
      assertTrue(
          OptionCatalogue.keysIn("", command.toString())
              .containsAll(config.root().entries().keySet()),
          file + " as " + command);
    }
  }

  /**
   * Returns every value with its key, where a column's short form and a number's spelling do not
   * count.
   */
  private static Set<String> leaves(JsonNode value, String key) {
    if (!value.isObject()) {
      return Set.of(
          key.replaceFirst("(columns\\.\\w+)\\.column$", "$1")
              + "="
              + value.toString().replaceAll("\\.0\\b", ""));
    }
    return value
        .propertyStream()
        .flatMap(each -> leaves(each.getValue(), key + "." + each.getKey()).stream())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  @Test
  void aProblemNamesItsOption() {
    Invocation call =
        Invocation.of(Command.RECOVER)
            .with("equation", "0.1*d^2.4")
            .with("r2", "0.9")
            .with("n", "-3");
    Problem problem = assertThrows(BadInputException.class, () -> call.job().run()).problem();
    assertEquals(
        "Number of felled trees: must be a whole number of 0 or more, not '-3'.",
        call.explain(problem, Option::label));
  }

  @Test
  void aColumnThatIsGivenReplacesTheConfigsOwnWhole() {
    Config config =
        Config.parse(
            "{\"trees\": {\"file\": \"t.csv\", \"columns\": {\"d\": {\"column\": \"A\", \"unit\":"
                + " \"mm\"}, \"h\": \"B\"}}}");
    assertEquals(
        keys("`h`: `B`, `girth`: {`column`: `C`}"),
        Invocation.of(Command.PREDICT, config)
            .with("column", "girth=C")
            .config()
            .root()
            .json()
            .at("/trees/columns"));
  }

  /**
   * Given rho, the prior of the others must be as with that density given: their regression on ln
   * rho, and what is left.
   */
  @Test
  void anOwnPriorInAJointOneChangesOnlyItsOwnMargin() throws IOException {
    Config usual =
        standing(sheet("d\n20\n"))
            .with("species", "Fagus sylvatica")
            .with("density", Math.exp(6.5))
            .with("predict.draws", 10);
    List<double[]> given = new ArrayList<>();
    for (Config config :
        List.of(
            usual,
            standing(sheet("d\n20\n"))
                .with("species", "Fagus sylvatica")
                .with("predict.draws", 10)
                .with(
                    "priors",
                    keys("`rho`: {`distribution`: `lognormal`, `meanlog`: 6.5, `sdlog`: 0.02}")))) {
      Setting joint = run(Job.predict(config)).result().config().block("priors").get("rho, v0, vd");
      double[] mean = joint.get("mean").numbers();
      RealMatrix covariance = joint.get("covariance").matrix(3);
      double slope = covariance.getEntry(0, 1) / covariance.getEntry(0, 0);
      given.add(
          new double[] {
            slope,
            mean[1] - slope * mean[0],
            covariance.getEntry(1, 1) - slope * covariance.getEntry(0, 1)
          });
      if (given.size() == 2) {
        assertArrayEquals(
            new double[] {6.5, 0.0004}, new double[] {mean[0], covariance.getEntry(0, 0)}, 1e-9);
      }
    }
    assertArrayEquals(given.get(0), given.get(1), 1e-9);
  }

  @Test
  void theManualListsEveryQuestion() throws IOException {
    assertEquals(
        Stream.of(ProblemCode.values()).map(String::valueOf).toList(),
        Pattern.compile("(?m)^\\| `(\\w+)`")
            .matcher(
                Files.readString(Starter.CHECKOUT.resolve("docs/reference/questions.md"))
                    .split("## Codes")[1])
            .results()
            .map(match -> match.group(1))
            .toList());
  }

  @Test
  void whatChoosesTreesHoldsAtBothVisits() throws IOException {
    String trees = "plot,d,Corrected\n1,12,13\n1,30,31\n2,14,15\n2,40,41\n";
    Invocation call =
        Invocation.of(Command.PREDICT)
            .with("trees", sheet(trees).toString())
            .with("earlier", sheet(trees).toString())
            .with("model", "zell-beech-d")
            .with("draws", "10")
            .with("where", "d >= 20");
    assertEquals(
        0,
        run(call.job(), "the very same diameters")
            .value("change.csv", "quantity == 'agb'", "mean"));
    run(call.with("earlier-where", "plot > 0").job(), "chosen in different ways");
    refused(
        call.with("column", "d=Corrected").job(),
        "--column d=Corrected",
        "the earlier table has that column too");
    Config uneven = new Config(call.config().internal().without("predict", "earlier", "where"));
    assertEquals(
        uneven.root().json().at("/predict/earlier"),
        Invocation.splitting(Command.PREDICT, uneven)
            .config()
            .root()
            .json()
            .at("/predict/earlier"));
  }

  @Test
  void theAreaInAListOfPlotsIsCheckedToo() throws IOException {
    refused(
        Job.predict(
            standing(sheet("plot,d\n1,20\n2,30\n"))
                .with("predict.plots.file", sheet("plot,area\n1,1000\n2,1000\n"))),
        "--column area=area:m2");
  }
}
