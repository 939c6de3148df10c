package io.treemass.cli;

import io.treemass.model.formula.Formula;
import io.treemass.tables.TreeTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;

/** Short runs in a folder of their own. */
abstract class WorldRuns {
  @TempDir Path folder;

  Outcome run(String out, Object... words) {
    return Outcome.of(
        Stream.concat(
                Stream.of(words),
                Stream.of("--draws", 1000, "--no-report", "--out", folder.resolve(out)))
            .toArray());
  }

  double value(String file, String condition, String formula) {
    return Formula.parse(formula)
        .evaluate(Formula.parse(condition).filter(TreeTable.read(folder.resolve(file))))[0];
  }

  double sum(String out) {
    return value(out + "/totals.csv", "quantity == 'agb'", "mean");
  }

  Path table(String content) throws IOException {
    return Files.writeString(Files.createTempFile(folder, "trees", ".csv"), content);
  }
}
