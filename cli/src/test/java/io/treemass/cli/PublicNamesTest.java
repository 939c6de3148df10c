package io.treemass.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.formula.Formula;
import io.treemass.priors.Lineage;
import io.treemass.priors.Taxa;
import io.treemass.tables.TableSource;
import io.treemass.tables.TreeTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("real-data")
class PublicNamesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "nouragues-inventory.csv,",
    "cauaxi-inventory.csv,nome.cient",
    "kenya-surveys.txt,SPECIES"
  })
  void fewLatinNamesAreUnknown(String file, String header) {
    TableSource source = TableSource.of(RealData.file("data/" + file));
    List<String> names =
        (header == null ? Taxa.names(source.read()) : source.readAsWritten().text(header))
            .stream()
                .filter(name -> !Lineage.of(name, "", genus -> Optional.empty()).isUnidentified())
                .toList();
    List<String> unknown =
        names.stream()
            .filter(name -> !Lineage.of(name, "", genus -> Optional.empty()).hasFamily())
            .toList();
    assertTrue(
        names.size() > 1000 && unknown.size() < 0.03 * names.size(),
        unknown.size() + " of " + names.size() + ": " + new TreeSet<>(unknown));
  }

  private TreeTable predicted(String name, String option, String table) throws IOException {
    Path trees =
        Files.writeString(folder.resolve("trees.csv"), "species,d,h\n" + name + ",30,20\n");
    Outcome.of(
            "predict",
            "--trees",
            trees,
            "--model",
            "chave-2014",
            option,
            RealData.file("data/" + table),
            "--no-report",
            "--out",
            folder.resolve("out"))
        .expect(0);
    return TreeTable.read(folder.resolve("out/trees.csv"));
  }

  @Test
  void tableOfEstimatesGivesItsOwnDensity() throws IOException {
    TreeTable table = TableSource.of(RealData.file("data/wood-density-v2.csv")).readAsWritten();
    double listed =
        Formula.parse(
                "species == 'Tectona grandis' or (genus == 'Tectona' and species == 'grandis')")
            .filter(table)
            .numbers("wsg")[0];
    assertEquals(
        1000 * listed,
        predicted("teak", "--densities", "wood-density-v2.csv").numbers("density_used")[0],
        0.5);
  }

  @Test
  void tableOfSynonymsGivesTheAcceptedNames() throws IOException {
    TreeTable list = TableSource.of(RealData.file("data/wfo-synonyms.csv")).readAsWritten();
    assertEquals(
        list.text("accepted").get(0),
        predicted(list.text("synonym").get(0), "--species-list", "wfo-synonyms.csv")
            .text("species")
            .get(0));
  }
}
