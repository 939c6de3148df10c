package io.treemass.bench;

import io.treemass.model.BiomassModel;
import io.treemass.model.Covariance;
import io.treemass.model.Execution;
import io.treemass.model.ModelFile;
import io.treemass.model.ModelSpec;
import io.treemass.model.Provenance;
import io.treemass.model.Range;
import io.treemass.model.formula.Formula;
import io.treemass.model.json.JsonText;
import io.treemass.model.json.Setting;
import io.treemass.priors.PriorsJson;
import io.treemass.recovery.PastedEquation;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Plausibility;
import io.treemass.tables.StandingTrees;
import io.treemass.tables.TreeTable;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.rng.UniformRandomProvider;

/** Feeds damaged inputs to the parsers. Each must end in a result or in a message for the user. */
final class Fuzzing {
  private static final List<String> PIECES =
      List.of(
          "\"",
          ",",
          ";",
          "\t",
          "\n",
          "\r",
          " ",
          "(",
          ")",
          "[",
          "]",
          "{",
          "}",
          ":",
          "\\",
          "-",
          "^",
          "*",
          ".",
          "e",
          "0",
          "1e999",
          "-1",
          "NA",
          "null",
          "²",
          "\0",
          "\ufeff",
          "'",
          "=",
          "d",
          "log",
          "mm",
          "sep=",
          "99999999999",
          "[]",
          "{}",
          "true");

  private Fuzzing() {}

  private record Target(String name, List<String> seeds, Consumer<String> parser) {}

  static void run(Consumer<Object> out) {
    List<String> crashes = crashes(1_000_000);
    out.accept(
        "1,000,000 inputs, " + crashes.size() + " kinds of crash\n" + String.join("\n", crashes));
  }

  /** Returns the first input for each place where a parser crashed. */
  static List<String> crashes(int inputs) {
    Map<String, String> crashes = new TreeMap<>();
    UniformRandomProvider random = Execution.withSeed(Execution.DEFAULT_SEED).random("fuzzing", 0);
    try {
      Path file = Files.createTempFile("fuzzing", ".csv");
      List<Target> targets = targets(file);
      for (int i = 0; i < inputs; i++) {
        Target target = targets.get(i % targets.size());
        String input = damaged(target.seeds.get(random.nextInt(target.seeds.size())), random);
        try {
          target.parser.accept(input);
        } catch (RuntimeException | StackOverflowError e) {
          if (!(e instanceof BadInputException)) {
            crashes.putIfAbsent(
                target.name
                    + " "
                    + e.getClass().getSimpleName()
                    + Stream.of(e.getStackTrace())
                        .filter(frame -> frame.getClassName().startsWith("io.treemass"))
                        .limit(2)
                        .toList(),
                input);
          }
        }
      }
      Files.delete(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return crashes.entrySet().stream().map(Object::toString).toList();
  }

  private static List<Target> targets(Path file) throws IOException {
    StringWriter model = new StringWriter();
    JsonText.write(
        ModelFile.json(
            BiomassModel.of(
                    ModelSpec.of("agb", "a * d^b"),
                    Map.of("a", 0.1, "b", 2.4, "sigma", 3.0),
                    Covariance.of(List.of("a", "b"), MatrixUtils.createRealIdentityMatrix(2)),
                    new Provenance("fit", 9, true, JsonText.object()))
                .withRanges(Map.of("d", new Range(5, 50)))
                .withDegreesOfFreedom(7)),
        model);
    return List.of(
        new Target(
            "formula",
            List.of(
                "a * d^b + if(species == 'x', 1e-3, log(h/20))",
                "d >= 7 and not (h < 2 or `my col` != 3)",
                "0.05 × d² · h − 1"),
            text -> Formula.parse(Formula.parse(text).toString())),
        new Target(
            "pasted equation",
            List.of(
                "ln(agb) = -1.62 + 2.12*ln(dbh)",
                "0.0416*(dbh^2*h)^0.9154",
                "Y (kg) = 0.0509 ρD²H",
                "ln AGB = −2.48 + 2.48 ln dbh − 0.1 ln² H",
                "PS = 6,1 × 10⁻²·[DAP²·H]^0,93 e^{0,1 H}"),
            text -> PastedEquation.read(text, Set.of(), true)),
        new Target(
            "model",
            List.of(model.toString().replaceAll("\\s+", " ")),
            text -> ModelFile.readSystem(Setting.parse(text, "model.json"))),
        new Target(
            "priors",
            List.of(
                "{\"a\": {\"distribution\": \"normal\", \"mean\": 400, \"sd\": 50, \"lower\": 0},"
                    + " // x\n"
                    + " \"b\": {\"distribution\": \"uniform\", \"lower\": 1, \"upper\": 3}}"),
            text -> PriorsJson.read(Setting.parse(text, "config.json"))),
        new Target(
            "table",
            List.of(
                "Title\n\nplot;BHD [cm];Höhe\n;cm;m\n007;12,5;1.200,5\n8;\"13\";NA\nTotal;25,5;",
                """
                site,plot,tree,year,status,count,dbh,h
                N,1,1,2012,dead,2,30,24
                S,1,1,2017,A,1,32,25
                """,
                "sep=,\n\"\",\"dbh_mm\",h\n\"1\",120,-\n\"2\",130,11.5\n"),
            text -> readTable(file, text)));
  }

  private static void readTable(Path file, String text) {
    try {
      // Truncating a file in place makes some file systems flush it, which is slow.
      Files.delete(file);
      TreeTable table = TreeTable.read(Files.writeString(file, text));
      table.columns().forEach(table::text);
      Plausibility.check(StandingTrees.of(table, List.of(), false), List.of("d", "h"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String damaged(String seed, UniformRandomProvider random) {
    StringBuilder text = new StringBuilder(seed);
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      int from = random.nextInt(text.length() + 1);
      int to = Math.min(text.length(), from + random.nextInt(random.nextInt(8) == 0 ? 40 : 4));
      text.replace(
          from,
          to,
          switch (random.nextInt(4)) {
            case 0 -> "";
            case 1 -> text.substring(from, to).repeat(2 + random.nextInt(3));
            default -> PIECES.get(random.nextInt(PIECES.size()));
          });
    }
    return text.toString();
  }
}
