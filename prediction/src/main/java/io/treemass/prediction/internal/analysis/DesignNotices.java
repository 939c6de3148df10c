package io.treemass.prediction.internal.analysis;

import io.treemass.prediction.internal.survey.Plots;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.Remedy;
import io.treemass.tables.Stocking;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Warns of strata and areas that may not be those of the inventory. */
final class DesignNotices {
  private DesignNotices() {}

  static List<Notice> of(Prediction prediction) {
    Plots layout = prediction.survey.sample().plots;
    return Stream.concat(
            ofStrata(prediction.stock.strata(), layout).stream(), ofStocking(layout).stream())
        .toList();
  }

  private static Optional<Notice> ofStrata(int strata, Plots layout) {
    TreeTable trees = layout.visit.sheet.trees();
    if (!layout.hasAreas || !layout.visit.sheet.stratumAreas().isEmpty()) {
      return Optional.empty();
    } else if (strata > 1) {
      return Optional.of(
          NoticeCode.STRATA_WITHOUT_AREAS.of(
              "The strata have no areas, so the estimate gives every plot the same weight. If"
                  + " strata were sampled unequally, give their areas.",
              Remedy.toFillIn("Give the area of each stratum", "stratum-area", "NAME=HA")));
    }
    List<Remedy> stands =
        trees.has(Variable.STRATUM.key()) || layout.byKey.isEmpty()
            ? List.of()
            : layout.visit.sheet.stratumColumns(2).toList();
    return stands.isEmpty()
        ? Optional.empty()
        : Optional.of(
            NoticeCode.STANDS_NOT_STRATA
                .of(
                    "A column seems to part the plots into stands, but every plot counts the same."
                        + " If you sampled each stand separately, take the stands as strata, and"
                        + " give their areas. Otherwise the result may be far off.")
                .with(stands));
  }

  /** Units that were stated are believed, as far as a forest can be like that. */
  private static List<Notice> ofStocking(Plots layout) {
    TreeTable trees = layout.visit.sheet.trees();
    List<Notice> notices = new ArrayList<>();
    Optional<Stocking> stocking = Stocking.of(trees);
    if (stocking.isPresent() && stocking.get().isThin(trees.size())) {
      String area =
          Words.number(stocking.get().plotArea())
              + " ha for each of the "
              + Words.count(layout.byKey.size(), "plot");
      String basal = ", the basal area is only " + Words.number(stocking.get().basalArea(), 2);
      notices.add(
          NoticeCode.THIN_STOCK.of(
              "With " + area + basal + " m2/ha. Check that this is the area of one, not of all."));
    }
    stocking
        .filter(each -> each.isHeavy(trees) && each.impossibility(trees).isEmpty())
        .ifPresent(
            each ->
                notices.add(
                    NoticeCode.HEAVY_STOCK.of(
                        "The basal area is "
                            + Words.number(each.basalArea(), 3)
                            + " m2/ha, which hardly any forest has. Check the area of the plots,"
                            + " and the unit of the diameters.")));
    String cause =
        ", which no forest has, so do not use this result. Check the units of the diameters and the"
            + " areas.";
    stocking
        .flatMap(each -> each.impossibility(trees))
        .map(finding -> NoticeCode.IMPOSSIBLE_STOCK.of(trees.name() + ": " + finding + cause))
        .ifPresent(notices::add);
    return notices;
  }
}
