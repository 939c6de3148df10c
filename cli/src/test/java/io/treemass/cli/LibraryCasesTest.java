package io.treemass.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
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
    names.forEach(
        name ->
            assertClose(
                Outcome.json(
                        Outcome.CHECKOUT.resolve(
                            "priors/src/main/resources/io/treemass/priors/library/" + name))
                    .json(),
                Outcome.json(rebuilt.resolve(name)).json(),
                name));
  }
}
