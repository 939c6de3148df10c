package io.treemass.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.treemass.priors.Zone;
import io.treemass.regression.FelledRecords;
import io.treemass.tables.ColumnChoice;
import io.treemass.tables.TableSource;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Unit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The shipped priors and models are what treemass itself makes of the public data. */
@Tag("real-data")
class LibraryCasesTest {
  @TempDir Path folder;

  private static void assertClose(JsonNode shipped, JsonNode rebuilt, String place) {
    if (shipped.isNumber()) {
      assertEquals(
          shipped.doubleValue(),
          rebuilt.doubleValue(),
          1e-3 * Math.abs(shipped.doubleValue()) + 1e-6,
          place);
    } else if (shipped.isContainerNode()) {
      assertEquals(shipped.size(), rebuilt.size(), place);
      Iterator<JsonNode> others = rebuilt.iterator();
      shipped.forEach(child -> assertClose(child, others.next(), place));
    }
  }

  @Test
  void libraryIsRebuiltByItsCommand() throws IOException, InterruptedException {
    Path rebuilt = folder.resolve("library");
    Outcome.ofProcess(
            folder,
            List.of(
                Outcome.CHECKOUT.resolve("priors/library/rebuild"), RealData.file("data"), rebuilt))
        .expect(0);
    Set<String> names = Outcome.contents(rebuilt).keySet();
    assertTrue(names.size() > 30);
    Path shipped = Outcome.CHECKOUT.resolve("priors/src/main/resources/io/treemass/priors/library");
    for (String name : names) {
      if (name.endsWith(".json")) {
        assertClose(
            Outcome.json(shipped.resolve(name)).json(),
            Outcome.json(rebuilt.resolve(name)).json(),
            name);
      } else {
        assertEquals(-1, Files.mismatch(shipped.resolve(name), rebuilt.resolve(name)), name);
      }
    }
  }

  @Test
  void studiesThatTwoCompilationsListStandOnce() {
    TreeTable records =
        FelledRecords.of(
            List.of(
                TableSource.of(RealData.file("data/eurasia-felled-trees.xlsx"))
                    .withSheet("Tree_db")
                    .withColumn("v", new ColumnChoice("Vtot", Unit.DM3))
                    .read(),
                TreeTable.read(RealData.file("data/baad-felled-trees.csv")),
                TreeTable.read(RealData.file("data/pantropical-felled-trees.csv"))),
            Optional.of(Zone.TROPICAL));
    Set<String> studies = Set.copyOf(records.text("study"));
    Map.of(
            "Williams2005",
            "Australia",
            "SantaRegina0000",
            "Salazar2010",
            "Yamakura1986",
            "Kaliman2",
            "Kenzo2009b",
            "Sarawak")
        .forEach((one, other) -> assertTrue(studies.contains(one) ^ studies.contains(other), one));
    assertTrue(records.size() > 19_000);
  }
}
