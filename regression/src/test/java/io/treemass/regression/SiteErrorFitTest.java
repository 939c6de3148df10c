package io.treemass.regression;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.Execution;
import io.treemass.priors.SiteError;
import io.treemass.priors.Zone;
import io.treemass.tables.BadInputException;
import io.treemass.tables.TreeTable;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.junit.jupiter.api.Test;

class SiteErrorFitTest {
  private static final int TREES = 30;

  /** Studies of ten species, each of which has its own level and slope around one power law. */
  private static TreeTable studies(int count, double levelSd, double slopeSd) {
    UniformRandomProvider random = Execution.withSeed(1).random("studies", 0);
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
    double[] d = random.doubles(count * TREES, Math.log(6), Math.log(60)).map(Math::exp).toArray();
    double[] levels = normal.samples(count).map(z -> levelSd * z).toArray();
    double[] slopes = normal.samples(count).map(z -> slopeSd * z).toArray();
    return TreeTable.of("studies", d.length)
        .with("study", IntStream.range(0, d.length).mapToObj(i -> "s" + i / TREES).toList())
        .with(
            "species",
            IntStream.range(0, d.length)
                .mapToObj(i -> "Pinus spec" + (char) ('a' + i / TREES % 10))
                .toList())
        .with("d", d)
        .with(
            "agb",
            IntStream.range(0, d.length)
                .mapToDouble(
                    i ->
                        130
                            * Math.exp(
                                levels[i / TREES]
                                    + (2.4 + slopes[i / TREES]) * Math.log(d[i] / 20)
                                    + 0.1 * normal.sample()))
                .toArray());
  }

  private static TreeTable records(TreeTable... tables) {
    return FelledRecords.of(List.of(tables), Optional.of(Zone.TEMPERATE));
  }

  private static SiteError fitted(TreeTable trees) {
    return SiteErrorFit.fit(records(trees), Optional.empty(), Execution.withSeed(1))
        .entries()
        .get(0)
        .error();
  }

  @Test
  void findsTheDifferenceOfTwoStudies() {
    SiteError error = fitted(studies(150, 0.15, 0.1));
    // 150 studies of ten species give an sd to 1 / √(2·140) = 6 %, and this is four times that.
    assertEquals(1, error.level() / (0.15 * Math.sqrt(2)), 0.24);
    assertEquals(1, error.slope() / (0.1 * Math.sqrt(2)), 0.24);
  }

  @Test
  void errorsThatEquationsAlreadyClaimAreNotCounted() {
    // Those are 0.1·√(2/30) = 0.026 for a total, and more where a few large trees weigh most.
    assertTrue(fitted(studies(150, 0, 0)).level() < 0.026);
  }

  @Test
  void tooFewStudiesAreRefused() {
    assertTrue(
        assertThrows(BadInputException.class, () -> fitted(studies(12, 0.1, 0.1)))
            .getMessage()
            .contains("fewer than 10 studies"));
  }

  @Test
  void studyListedTwiceStandsOnceAndKeepsWhatEitherListHas() {
    TreeTable first = studies(20, 0.15, 0.1);
    TreeTable again = first.select(IntStream.range(0, TREES).toArray());
    TreeTable merged =
        records(
            first,
            again
                .with("study", Collections.nCopies(TREES, "Other 1999"))
                .with("roots", again.numbers("d")));
    assertEquals(first.text("study"), merged.text("study"));
    assertEquals(TREES, merged.complete(List.of("roots")).size());
    assertEquals(TREES, merged.leftOut().get(0).count());
  }

  @Test
  void impossibleRecordsAreSetAsideWithTheirReason() {
    TreeTable kept =
        records(
            TreeTable.of("trees", 4)
                .with("study", Collections.nCopies(4, "s"))
                .with("species", Collections.nCopies(4, "Picea abies"))
                .with("d", 20, 20, 20, 20)
                .with("h", 18, 1.2, 18, 18)
                .with("agb", 150, 150, 15_000, 150)
                .with("stem", 110, 110, 110, 200));
    assertEquals(1, kept.size());
    assertEquals(
        List.of("the height", "the mass i", "the parts "),
        kept.leftOut().stream().map(each -> each.reason().substring(0, 10)).toList());
  }
}
