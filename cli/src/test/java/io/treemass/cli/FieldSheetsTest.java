package io.treemass.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.tables.TreeTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Invented inventories and workbooks with the habits of real ones. Their totals were worked out by
 * hand.
 */
class FieldSheetsTest {
  private static final Path INVENTED = Outcome.CHECKOUT.resolve("cli/src/test/resources/invented");

  @TempDir Path folder;

  private Outcome run(String command, Path trees, String flags) {
    return Outcome.of(
        Stream.concat(
                Stream.of(
                    command,
                    "--trees",
                    trees,
                    "--draws",
                    200,
                    "--no-report",
                    "--out",
                    folder.resolve("out")),
                Stream.of(flags.split(" +")))
            .toArray());
  }

  private double last(String file) {
    double[] means = TreeTable.read(folder.resolve("out").resolve(file)).numbers("mean");
    return means[means.length - 1];
  }

  private void check(Outcome outcome, String expected, String said) {
    if (expected.startsWith("exit")) {
      outcome.expect(Integer.parseInt(expected.substring(5)));
    } else {
      outcome.expect(0);
      assertEquals(
          Double.parseDouble(expected), last("totals.csv"), 6e-4 * Double.parseDouble(expected));
    }
    assertTrue(said == null || (outcome.out() + outcome.err()).contains(said), outcome.toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
"""
area-m2-read-as-ha | zell-beech | exit 2 | --column area=plot_area:m2
area-m2-read-as-ha | zell-beech --column area=plot_area:m2 | 59.46 |
area-m2-read-as-ha | zell-beech --column area=plot_area:ha | exit 3 | no forest has
area-m2-read-as-ha | zell-beech --column area=none --area 500 | exit 2 | --area 500m2
area-m2-read-as-ha | zell-beech --column area=none --area 500m2 | 59.46 |
censuses-summed | zell-beech | exit 2 | --visit 2022
censuses-summed | zell-beech --visit 2022 | 34.38 |
censuses-summed | zell-beech --where year==2022 | 34.38 |
dead-counted-as-living | zell-beech | 28.32 | 2 rows of dead
dead-counted-as-living | zell-beech --dead include | 74.32 | include 2 trees
dead-counted-as-living | zell-beech --where status!='Live' | 46.0 |
footer-note-counted-as-empty-plot | zell-beech --area 0.04 | 60.15 | Measured in spring
girth-header-read-as-diameter | zell-beech-d --column d=Circ | 4197 |
girth-header-read-as-diameter | zell-beech-d --column girth=Circ:cm | 4197 |
inches-read-as-cm | zell-beech --column h=HT:ft | 3053 | FIA
inches-read-as-cm | zell-beech --column h=HT:ft --layout none --column status=none | exit 2 | d=DIA:in
mm-census-read-as-cm | zell-beech-d | 3016 | ForestGEO
mm-census-read-as-cm | zell-beech-d --layout none | exit 2 | --column d=dbh:mm
per-acre-read-as-per-ha | zell-beech --column d=DIA:in --column h=HT:ft --column per_ha=TPA_UNADJ | 16.25 |
per-acre-read-as-per-ha | zell-beech --column per_ha=TPA_UNADJ:acre | 16.25 |
planting-density-read-as-wood-density | chave-2014 | exit 2 | --column density=none
planting-density-read-as-wood-density | chave-2014 --column density=none | 853 |
plots-of-two-sites-merged | zell-beech | 30.07 | recur
text-area-column-blocks | zell-beech --area 0.04 | 7.773 | holds names
tree-count-ignored | zell-beech --area 0.04 | 95.38 | 21 trees in 4 rows
where-drops-emptied-plot | zell-beech --where status=='live' | 9.496 |
""")
  void inventoryGivesTheRightTotalOrAQuestion(
      String name, String flags, String expected, String said) {
    check(
        run("predict", INVENTED.resolve("inventories/" + name + "/trees.csv"), "--model " + flags),
        expected,
        said);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
"""
date-in-number | | exit 2 | is a date
date-col | --area 0.04 --where date!='2015-05-01' | 97.63 | 15 of 30
date-col | --area 0.04 --where date>=2020 | exit 2 | is a date
plain | --area 0.04 | 181.4 |
err-label | --area 0.04 | exit 2 | #REF!
x000d | --area 0.04 | 181.4 |
hidden-sheet | --area 0.04 | 181.4 | sheet 'trees'
filtered | --area 0.04 --dead include | 181.4 | 10 rows are hidden
merged | --area 0.04 | 181.4 |
density-plain | --area 0.04 | 269.5 |
density-openpyxl | --area 0.04 | exit 2 | without a saved value
perha-plain | | 181.4 |
perha-xlsxwriter | | exit 2 | without a saved value
strict | --area 0.04 | 181.4 |
iso-date | --area 0.04 | 181.4 |
""")
  void workbookGivesTheRightTotalOrItsCause(
      String name, String flags, String expected, String said) {
    check(
        run(
            "predict",
            INVENTED.resolve("workbooks/" + name + ".xlsx"),
            "--model chave-2014 " + Objects.toString(flags, "")),
        expected,
        said);
  }

  private Path inventory(String name) {
    return INVENTED.resolve("inventories").resolve(name);
  }

  @Test
  void unitsAboveTheHeaderAreReadAndGramsOnSaplingsAreAskedAbout() throws IOException {
    Path right = inventory("unit-row-above-header/right.csv");
    Path above = inventory("unit-row-above-header/trees.csv");
    assertArrayEquals(TreeTable.read(right).numbers("agb"), TreeTable.read(above).numbers("agb"));
    Path bare =
        Files.write(
            folder.resolve("bare.csv"), Files.readAllLines(above).stream().skip(1).toList());
    run("calibrate", bare, "--density 500").expect(2, "--column agb=biomass:g");
    run("calibrate", bare, "--density 500 --column agb=biomass:kg").expect(3);
  }

  @Test
  void zerosAreExplained() {
    run("calibrate", inventory("zero-diameter-felled/trees.csv"), "--density 500")
        .expect(2, "row 1", "--where \"d > 0\"");
    run("predict", inventory("zero-height-not-imputed/right.csv"), "--model zell-beech").expect(0);
    check(
        run("predict", inventory("zero-height-not-imputed/trees.csv"), "--model zell-beech"),
        "" + last("totals.csv"),
        "h_imputed");
  }

  @Test
  void percentIsAShareOfTheValue() throws IOException {
    Path config = inventory("percent-error-advice/config.json");
    Path formula =
        Files.writeString(
            folder.resolve("c.json"), Files.readString(config).replace("2%", "0.02 * d"));
    Files.copy(config.resolveSibling("trees.csv"), folder.resolve("trees.csv"));
    Function<Path, double[]> errors =
        file -> {
          Outcome.of("predict", file, "--no-report", "--out", folder.resolve("out")).expect(0);
          return TreeTable.read(folder.resolve("out/totals.csv")).numbers("se");
        };
    assertArrayEquals(errors.apply(formula), errors.apply(config), 1e-9);
  }

  @Test
  void changeWithinOneTableNamesImpossibleTreesAndReplacedResults() throws IOException {
    Path censuses = inventory("censuses-summed/trees.csv");
    run("predict", censuses, "--model zell-beech --visit 2012").expect(0);
    double earlier = last("totals.csv");
    run("predict", censuses, "--model zell-beech --visit latest --since 2012").expect(0);
    assertEquals(34.38 - earlier, last("change.csv"), 0.005);
    Path odd =
        Files.writeString(
            folder.resolve("odd.csv"),
            Files.readString(censuses).replace("2022,25", "2022,15").replace("2022,45", "2022,75"));
    Outcome outcome =
        run("predict", odd, "--model zell-beech --visit 2022 --since previous")
            .expect(0, "1 tree shrank", "1 tree grew");
    assertTrue(outcome.out().contains("came from other inputs"));
  }

  @Test
  void realGiantsPassInAnAssumedUnit() throws IOException {
    run(
            "predict",
            Files.writeString(
                folder.resolve("giants.csv"), "dbh,height\n310,95\n420,104\n560,99\n"),
            "--model world")
        .expect(0);
  }

  @Test
  void everyFigureHasItsOwnFile() throws IOException {
    Outcome.of("fit", INVENTED.resolve("figure-names/ls.json"), "--out", folder).expect(0);
    assertEquals(
        6,
        Outcome.contents(folder).keySet().stream().filter(name -> name.endsWith(".png")).count());
  }

  @Test
  void repeatedCoefficientIsRefused() {
    Outcome.of(
            "recover",
            "--equation",
            "a*d^b",
            "--coef",
            "a=0.1",
            "--coef",
            "b=2.4",
            "--coef",
            "a=0.2",
            "--r2",
            0.9,
            "--n",
            30)
        .expect(2, "--coef", "twice");
  }
}
