package io.treemass.jobs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.tables.BadInputException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.api.Test;

/**
 * Simulated inventories, written as carelessly as real ones, give the total of their clean form or
 * a question.
 */
class RandomSheetsTest extends JobRuns {
  /** A unit, with what one of the standard unit is in it. */
  private record Written(String unit, double factor) {}

  private static final List<Written> DIAMETERS =
      List.of(
          new Written("cm", 1),
          new Written("mm", 10),
          new Written("m", 0.01),
          new Written("in", 1 / 2.54),
          new Written("girth", Math.PI));
  private static final List<Written> HEIGHTS =
      List.of(
          new Written("m", 1),
          new Written("ft", 1 / 0.3048),
          new Written("dm", 10),
          new Written("cm", 100));
  private static final List<Written> AREAS =
      List.of(new Written("ha", 1), new Written("m2", 10_000));
  private static final List<List<String>> STATES =
      List.of(
          List.of("status", "live", "dead"),
          List.of("Zustand", "lebend", "tot"),
          List.of("morta", "FALSE", "TRUE"),
          List.of("status", "1", "2"),
          List.of("statut", "V", "M"));

  /**
   * Stands are 1.0 to 1.3 times as tall as the middling one. Bare inches on a lower stand, or bare
   * girths on a taller one, look like real trees, as docs/reference/tables.md says.
   */
  @Test
  void totalIsCleanOrAskedAbout() throws IOException {
    UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(1L);
    int answered = 0;
    for (int trial = 0; trial < 300; trial++) {
      List<Written> units =
          Stream.of(DIAMETERS, HEIGHTS, AREAS)
              .map(all -> all.get(random.nextBoolean() ? 0 : random.nextInt(all.size())))
              .toList();
      List<String> states = STATES.get(random.nextInt(STATES.size()));
      int visits = 1 + random.nextInt(2);
      StringBuilder sheet =
          new StringBuilder(
              "plot,tree,"
                  + List.of("year", "census", "t").get(random.nextInt(3))
                  + ","
                  + states.get(0));
      for (int i = 0; i < units.size(); i++) {
        String name = List.of("dbh", "height", "plot area").get(i);
        sheet
            .append(",")
            .append(
                random.nextBoolean()
                    ? name
                    : units.get(i).unit.equals("girth")
                        ? "girth (cm)"
                        : name + " (" + units.get(i).unit + ")");
      }
      double clean = addRows(sheet, units, states, visits, random);
      Config config =
          standing(sheet(sheet.toString()))
              .with("predict.models", "zell-beech")
              .with("predict.draws", 10)
              .with("predict.tree_table", false);
      Optional<Run> answer =
          unlessAsked(
              visits > 1 && random.nextBoolean()
                  ? config.with("predict.trees.visit", "2020")
                  : config);
      if (answer.isPresent()) {
        assertEquals(
            clean,
            answer.get().table("totals.csv").numbers("mean")[1],
            1e-6 * clean,
            sheet.toString());
        answered++;
      }
    }
    assertTrue(answered > 60, "only " + answered + " needed no question");
  }

  private Optional<Run> unlessAsked(Config config) {
    try {
      return Optional.of(run(Job.predict(config)));
    } catch (BadInputException question) {
      return Optional.empty();
    }
  }

  /** Returns the living mass in Mg/ha at the last visit, by Zell's equation for beech. */
  private static double addRows(
      StringBuilder sheet,
      List<Written> units,
      List<String> states,
      int visits,
      UniformRandomProvider random) {
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
    double stature = random.nextDouble(1, 1.3);
    double typical = random.nextDouble(18, 40);
    double sum = 0;
    for (int tree = 0; tree < 30; tree++) {
      double last = Math.max(8, typical * Math.exp(0.3 * normal.sample()));
      for (int back = 0; back < visits; back++) {
        double d = last - 2 * back;
        double h = stature * 2.2 * Math.pow(d, 0.65) * Math.exp(0.05 * normal.sample());
        boolean dead = back == 0 && tree % 7 == 3;
        sheet.append(
            Stream.of(
                    tree % 3,
                    tree,
                    2020 - 5 * back,
                    states.get(dead ? 2 : 1),
                    d * units.get(0).factor,
                    h * units.get(1).factor,
                    0.05 * units.get(2).factor)
                .map(String::valueOf)
                .collect(Collectors.joining(",", "\n", "")));
        sum += back == 0 && !dead ? 0.0253 * Math.pow(d, 2.0559) * Math.pow(h, 0.9670) : 0;
      }
    }
    return sum / 0.15 / 1000;
  }
}
