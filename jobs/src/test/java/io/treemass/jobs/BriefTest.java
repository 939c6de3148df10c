package io.treemass.jobs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.jobs.internal.results.Brief;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What a run says at first sight, and what it says of areas. The trees are invented. */
class BriefTest extends JobRuns {
  private Config plot(int trees, double area) throws IOException {
    return standing(
            sheet(
                IntStream.range(0, trees)
                    .mapToObj(i -> "1," + (20 + i % 21))
                    .collect(Collectors.joining("\n", "plot,d (cm)\n", ""))))
        .with("predict.models", "zell-beech-d")
        .with("predict.draws", 50)
        .with("predict.area", area);
  }

  /** Two hundred such trees have a basal area of 14.5 m². */
  @Test
  void aStockBeyondAnyForestIsNotToBeTrusted() throws IOException {
    assertTrue(
        run(Job.predict(plot(200, 0.3))).result().notices().stream()
            .noneMatch(each -> each.is(NoticeCode.HEAVY_STOCK)));
    run(Job.predict(plot(200, 0.1)), "hardly any forest");
    untrusted(Job.predict(plot(200, 0.05)), "without giant trees");
  }

  @Test
  void theAnswerIsInTheUnitAskedForAndAMissingAreaIsNamed() throws IOException {
    Result result =
        run(Job.predict(
                standing(sheet("plot,d\n1,20\n2,30\n"))
                    .with("predict.carbon_fraction", 0.47)
                    .with("predict.draws", 50)))
            .result();
    assertTrue(result.brief().get(0).contains("2 of 2 rows used"), result.brief().toString());
    assertTrue(
        result.brief().get(1).matches("The 2 trees hold [\\d,.]+ kg CO₂e ±\\d+ % .*"),
        result.brief().get(1));
    assertEquals("[--area HA]", result.briefNotices().get(0).remedies().toString());
  }

  @Test
  void manyWarningsAreFoldedButNoneThatRulesTheResultOut() {
    String more = " Then more follows." + " word".repeat(60);
    List<Notice> all =
        List.of(
            NoticeCode.MISSING.of("The first, of 2.5 cm." + more),
            NoticeCode.MISSING.of("The second."),
            NoticeCode.IMPUTED.of("A minor one."),
            NoticeCode.ZERO.of("Another kind." + more),
            NoticeCode.IMPOSSIBLE_STOCK.of("Impossible." + more));
    assertEquals(
        List.of(
            "Impossible." + more, "The first, of 2.5 cm. (And 1 more like it.)", "Another kind."),
        Brief.notices(all).stream().map(Notice::text).toList());
    assertEquals(all.subList(0, 2), Brief.notices(all.subList(0, 3)));
  }

  @Test
  void rowsHaveTheNumbersThatASpreadsheetShows() throws IOException {
    Config config =
        standing(sheet("Plot survey\n\nplot,d,h\n1,20,18\n1,,19\n1,30,24\n"))
            .with("predict.draws", 10);
    run(Job.predict(config), ", row 5: the tree has");
    run(Job.predict(config.with("predict.trees.data_frame", true)), ", row 2: the tree has");
  }

  @Test
  void aNameIsCorrectedInBothTablesOfAChange() throws IOException {
    String trees = "plot,species,d\n1,Fagus sylvatca,30\n1,Eiche,40\n";
    Run run =
        run(
            Job.predict(
                standing(sheet(trees))
                    .with("predict.earlier.file", sheet(trees))
                    .with("predict.draws", 20)
                    .with("predict.trees.rename.Eiche", "Quercus robur")
                    .with("predict.earlier.rename.Fagus sylvatca", "Fagus sylvatica")));
    assertEquals(
        List.of("Fagus sylvatica", "Quercus robur"), run.table("trees.csv").text("species"));
    assertEquals(0, run.value("change.csv", "quantity == 'agb'", "mean"), 1e-9);
  }
}
