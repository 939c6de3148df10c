package io.treemass.bench;

import io.treemass.jobs.Result;
import java.util.List;
import java.util.stream.Stream;

/** The law that spelling does not matter, for the shapes of sheets. */
record ShapeLaws(LawCase sample, Result plain, Breaches breaches) {
  void check() {
    Stream.of(SheetShape.values())
        .filter(shape -> shape.suits(sample.inventory))
        .forEach(
            shape -> {
              if (shape.addsStems()) {
                checkStems(shape);
              } else {
                sample
                    .run(sample.withChange(sample.stock(sample.inventory.rows(), shape)))
                    .ifPresent(
                        other ->
                            List.of("totals.csv", "change.csv")
                                .forEach(file -> agree(shape, plain, other, file)));
              }
            });
  }

  /** Plain rows cannot say which stem of a tree is which, so one visit is compared. */
  private void checkStems(SheetShape shape) {
    List<UntidyInventory.Row> last =
        sample.inventory.rows().stream()
            .filter(row -> row.year() == sample.inventory.last())
            .toList();
    if (sample.canPredict(last)) {
      sample
          .run(sample.stock(SheetShape.withFurtherStems(last), UntidyInventory.Spelling.PLAIN))
          .ifPresent(
              rows ->
                  agree(
                      shape,
                      rows,
                      sample.run(sample.stock(last, shape)).orElseThrow(),
                      "totals.csv"));
    }
  }

  private void agree(SheetShape shape, Result expected, Result actual, String file) {
    breaches.agree(
        shape + " in " + file,
        LawCase.means(expected, file),
        LawCase.means(actual, file),
        Breaches.SEARCH);
  }
}
