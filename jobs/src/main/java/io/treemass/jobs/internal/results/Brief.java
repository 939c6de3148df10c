package io.treemass.jobs.internal.results;

import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.TableAccount;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Cuts a job's findings down to one screen. */
public final class Brief {
  /** Warnings of more words than this are folded, and then cut to their first sentences. */
  private static final int MOST_WORDS = 110;

  private static final Pattern SENTENCE_END =
      Pattern.compile("(?<=[\\p{Ll}\\d)']\\.)\\s+(?=\\p{Lu})");

  /** The lesser notices that the short summary has too, since a user would look for them. */
  private static final List<NoticeCode> TELLING =
      List.of(
          NoticeCode.NO_AREA,
          NoticeCode.EMPTY_PLOTS,
          NoticeCode.NO_INTERVAL,
          NoticeCode.NO_FLOWS,
          NoticeCode.NAMES_CORRECTED,
          NoticeCode.NAMES_READ,
          NoticeCode.RESULTS_REPLACED,
          NoticeCode.NO_FONTS);

  /**
   * The warnings of a value or a design that may be misread. They say how to mend it, so they are
   * not shortened.
   */
  private static final List<NoticeCode> SLIPS =
      List.of(
          NoticeCode.ODD_FELLED_TREES,
          NoticeCode.IMPLAUSIBLE_ROWS,
          NoticeCode.UNUSUAL_CORES,
          NoticeCode.LEADING_TREE,
          NoticeCode.PRIOR_CONFLICT,
          NoticeCode.PLOTS_IN_TURNS,
          NoticeCode.STANDS_NOT_STRATA,
          NoticeCode.STRATA_NOT_MEASURED,
          NoticeCode.FAR_FROM_WORLD,
          NoticeCode.EQUATIONS_FAILED);

  private Brief() {}

  /** Returns how the input was read, the answer, and what most limits it. */
  public static List<String> paragraphs(Findings findings) {
    List<String> answers =
        Stream.concat(
                findings.of(Finding.Lead.class).map(Finding.Lead::text),
                findings.of(Finding.Verdict.class).map(Finding.Verdict::text))
            .filter(text -> !text.isEmpty())
            .toList();
    if (answers.isEmpty()) {
      return findings.of(Finding.Said.class).map(Finding.Said::text).distinct().toList();
    }
    return Stream.of(
            stressed(findings, true),
            Stream.of(tables(findings), String.join("\n", answers)),
            stressed(findings, false))
        .flatMap(each -> each)
        .filter(text -> !text.isEmpty())
        .distinct()
        .toList();
  }

  private static Stream<String> stressed(Findings findings, boolean ahead) {
    return findings
        .of(Finding.Stressed.class)
        .filter(each -> each.ahead() == ahead)
        .map(Finding.Stressed::text);
  }

  /** A table that is read again, as for its earlier visit, adds only what differs. */
  private static String tables(Findings findings) {
    Map<String, TableAccount> first = new HashMap<>();
    List<String> lines = new ArrayList<>();
    for (TableAccount table :
        findings.of(Finding.Account.class).map(Finding.Account::account).distinct().toList()) {
      TableAccount earlier = first.putIfAbsent(table.name(), table);
      lines.add(
          table.name()
              + (earlier == null ? ": " : ", read again: ")
              + Words.grouped(table.used())
              + " of "
              + Words.count(table.read(), "row")
              + " used.");
      if (earlier == null) {
        table
            .leftOut()
            .forEach(
                rows ->
                    lines.add("  " + Words.grouped(rows.count()) + " left out: " + rows.reason()));
        table.notes().forEach(note -> lines.add("  " + note));
      }
      String columns =
          table.columns().entrySet().stream()
              .filter(column -> earlier == null || !earlier.columns().entrySet().contains(column))
              .map(column -> column.getKey() + " = " + column.getValue())
              .collect(Collectors.joining("; "));
      if (!columns.isEmpty()) {
        lines.add("  " + columns);
      }
    }
    return String.join("\n", lines);
  }

  /** Returns the notices that can change the answer. One that rules it out is never shortened. */
  public static List<Notice> notices(List<Notice> all) {
    List<Notice> warnings = all.stream().filter(Brief::matters).toList();
    if (words(warnings) > MOST_WORDS) {
      List<Notice> whole = folded(warnings, text -> text);
      warnings =
          words(whole) > MOST_WORDS
              ? folded(warnings, text -> SENTENCE_END.split(text, 2)[0])
              : whole;
    }
    return Stream.of(
            all.stream().filter(each -> TELLING.stream().anyMatch(each::is)),
            all.stream().filter(each -> each.severity() == Notice.Severity.UNTRUSTED),
            warnings.stream())
        .flatMap(each -> each)
        .toList();
  }

  /**
   * Returns the first sentence of a warning that can change the answer; of a slip, if there is one.
   */
  static Optional<String> gravest(List<Notice> all) {
    return all.stream()
        .filter(Brief::matters)
        .min(Comparator.comparing(notice -> !isSlip(notice)))
        .map(notice -> SENTENCE_END.split(notice.text(), 2)[0]);
  }

  private static boolean isSlip(Notice notice) {
    return SLIPS.stream().anyMatch(notice::is);
  }

  private static boolean matters(Notice notice) {
    return notice.severity() == Notice.Severity.WARNING && !notice.isMinor();
  }

  /** Lets the first warning of each kind stand for the others. */
  private static List<Notice> folded(List<Notice> warnings, UnaryOperator<String> shorten) {
    return warnings.stream()
        .collect(Collectors.groupingBy(Notice::code, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(
            kind ->
                new Notice(
                    kind.get(0).code(),
                    kind.get(0).severity(),
                    (isSlip(kind.get(0)) ? kind.get(0).text() : shorten.apply(kind.get(0).text()))
                        + (kind.size() > 1 ? " (And " + (kind.size() - 1) + " more like it.)" : ""),
                    kind.get(0).remedies()))
        .toList();
  }

  private static int words(List<Notice> notices) {
    return notices.stream().mapToInt(notice -> notice.text().split(" ", -1).length).sum();
  }
}
