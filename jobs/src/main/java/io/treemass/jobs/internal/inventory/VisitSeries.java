package io.treemass.jobs.internal.inventory;

import io.treemass.jobs.internal.inputs.TreesBlock;
import io.treemass.jobs.internal.options.JobConfig;
import io.treemass.jobs.internal.results.Findings;
import io.treemass.jobs.internal.results.Reported;
import io.treemass.model.json.Setting;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Visits;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Cuts the trees of every visit from a table, for a {@code predict} block's {@code every_visit}.
 */
final class VisitSeries {
  private static final String VISIT = "visit";

  private VisitSeries() {}

  static boolean isAsked(JobConfig config) {
    return config.block("predict").find("every_visit").map(Setting::flag).orElse(false);
  }

  /**
   * Returns a block of trees with the last visit as the present one, if a series is asked for and
   * it names none.
   */
  static Setting withPresentVisit(Setting block, TreeTable whole, JobConfig config) {
    return isAsked(config)
            && block.find(VISIT).isEmpty()
            && config.block("predict").find("earlier").isEmpty()
        ? block.changed(keys -> keys.put(VISIT, Visits.last(whole)))
        : block;
  }

  /** Takes a table of all visits, which are parted as the present one was chosen. */
  static Reported<Map<String, TreeTable>> of(TreeTable whole, Setting block, TreeTable present) {
    Findings findings = new Findings();
    Map<String, TreeTable> series = new LinkedHashMap<>();
    for (TreeTable rows : Visits.all(whole, block.get(VISIT).text())) {
      String label = Visits.label(rows);
      try {
        TreeTable trees = TreesBlock.standing(rows, block, true).value();
        put(series, label, haveSameRows(trees.surveyed(), present.surveyed()) ? present : trees);
      } catch (BadInputException e) {
        findings.notice(leftOut(label, e));
      }
    }
    return findings.with(series);
  }

  static Notice leftOut(String label, BadInputException cause) {
    return NoticeCode.SERIES_UNEVEN.of(
        "The series lacks the visit " + label + ". " + cause.problem().text());
  }

  static Map<String, TreeTable> ofTwo(TreeTable earlier, TreeTable present) {
    List<String> labels =
        Stream.of(earlier, present).map(trees -> Visits.label(trees.surveyed())).toList();
    boolean named = !labels.contains("") && !labels.get(0).equals(labels.get(1));
    Map<String, TreeTable> series = new LinkedHashMap<>();
    series.put(named ? labels.get(0) : "earlier", earlier);
    series.put(named ? labels.get(1) : "present", present);
    return series;
  }

  /** Two rounds of one year have one label. */
  private static void put(Map<String, TreeTable> series, String label, TreeTable trees) {
    String name = label;
    for (int round = 2; series.containsKey(name); round++) {
      name = label + " (" + round + ")";
    }
    series.put(name, trees);
  }

  private static boolean haveSameRows(TreeTable first, TreeTable second) {
    return first.size() == second.size()
        && IntStream.range(0, first.size()).allMatch(i -> first.row(i) == second.row(i));
  }
}
