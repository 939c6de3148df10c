package io.treemass.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Two visits of invented trees, with the world prior. */
class WorldVisitsTest extends WorldRuns {
  @Test
  void heightsImputedAtOneVisitLeaveAnUnchangedStandUnchanged() throws IOException {
    StringBuilder measured = new StringBuilder("plot,tree,species,d,h\n");
    for (int i = 0; i < 24; i++) {
      double d = 12 + 2 * i;
      measured.append(
          i % 4
              + ","
              + i
              + ",Fagus sylvatica,"
              + d
              + ","
              + (1.3 + 32 * d / (18 + d) + 0.02 * (i % 3))
              + "\n");
    }
    Path earlier = table(measured.toString());
    Path now = table(measured.toString().replaceAll("(?m),[\\d.]+$", ","));
    Path config =
        Files.writeString(
            folder.resolve("c.json"),
            "{\"predict\": {\"trees\": {\"file\": \""
                + now.getFileName()
                + "\"}, \"earlier\": {\"file\": \""
                + earlier.getFileName()
                + "\"}}}");
    run("out", "predict", config).expect(0);
    assertEquals(
        1,
        value(
            "out/change.csv",
            "quantity == 'agb'",
            "lower < mean and mean < upper and lower < 0 and 0 < upper"));
  }

  @Test
  void visitWithoutAColumnOfHeightsTakesTheOthers() throws IOException {
    StringBuilder measured = new StringBuilder("plot,tree,species,d,h\n");
    IntStream.range(0, 24)
        .forEach(
            i ->
                measured.append(
                    i % 4
                        + ","
                        + i
                        + ",Picea abies,"
                        + (12 + i)
                        + ","
                        + (8 + 0.3 * i + 0.1 * (i % 3))
                        + "\n"));
    Path earlier = table(measured.toString().replaceAll("(?m),[^,\n]+$", ""));
    Path config =
        Files.writeString(
            folder.resolve("c.json"),
            "{\"predict\": {\"earlier\": {\"file\": \"" + earlier.getFileName() + "\"}}}");
    run("out", "predict", config, "--trees", table(measured.toString()))
        .expect(0, "takes the other visit's");
    assertEquals(0, value("out/change.csv", "quantity == 'agb'", "mean"), 0.01 * sum("out"));
  }

  @Test
  void presentVisitShowsTheZoneOfBoth() throws IOException {
    Path named = table("plot,tree,species,d,h\n1,1,Picea abies,20,18\n2,1,Picea abies,30,25\n");
    Path unnamed = table("plot,tree,d,h\n1,1,18,17\n2,1,28,24\n");
    for (Path now : List.of(named, unnamed)) {
      Path earlier = now.equals(named) ? unnamed : named;
      Path config =
          Files.writeString(
              folder.resolve("c.json"),
              "{\"predict\": {\"earlier\": {\"file\": \"" + earlier.getFileName() + "\"}}}");
      run("out", "predict", config, "--trees", now).expect(0);
      assertEquals(
          now.equals(unnamed),
          Files.readString(folder.resolve("out/run.json"))
              .contains("Nothing shows where these trees grow"));
    }
  }

  /** The felled trees follow Chave's equation at 900 kg/m³, which the standing one has too. */
}
