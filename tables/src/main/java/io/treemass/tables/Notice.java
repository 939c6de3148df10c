package io.treemass.tables;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Something that the user should know. Programs go by the code, since the text may be reworded.
 *
 * @param code one of {@link NoticeCode}, or one that a later release saved in a model
 */
public record Notice(String code, Severity severity, String text) {
  /** How much a notice matters, from least to most. */
  public enum Severity {
    /** A choice that was made for the user. */
    NOTE,
    /** The result stands, but may not mean what it seems to. */
    WARNING,
    /** The result must not be used. */
    UNTRUSTED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Returns the texts of those notices that are more than notes. */
  public static List<String> warnings(Collection<Notice> notices) {
    return notices.stream()
        .filter(notice -> notice.severity != Severity.NOTE)
        .map(Notice::text)
        .toList();
  }

  /** Returns the texts of the warnings under headings, the most important first. */
  public static Map<String, List<String>> grouped(Collection<Notice> notices) {
    Map<String, List<String>> groups = new LinkedHashMap<>();
    Predicate<Notice> minor =
        notice ->
            Stream.of(NoticeCode.values()).anyMatch(code -> code.isMinor() && notice.is(code));
    groups.put(
        "Why these results must not be used",
        warnings(
            notices.stream().filter(notice -> notice.severity == Severity.UNTRUSTED).toList()));
    List<Notice> others =
        notices.stream().filter(notice -> notice.severity == Severity.WARNING).toList();
    groups.put(
        "Warnings that can change the result",
        warnings(others.stream().filter(minor.negate()).toList()));
    groups.put("Minor warnings", warnings(others.stream().filter(minor).toList()));
    groups.values().removeIf(List::isEmpty);
    return groups;
  }

  /** Whether this notice has a code. */
  public boolean is(NoticeCode other) {
    return code.equals(other.toString());
  }

  /** Returns the same notice with a wider place, such as a file or a component, put in front. */
  public Notice at(String place) {
    return new Notice(code, severity, place + ": " + text);
  }
}
