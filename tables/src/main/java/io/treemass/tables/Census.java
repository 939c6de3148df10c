package io.treemass.tables;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What the reader knows of a table's rows beyond their values.
 *
 * @param chosen the names that the user or a known layout has settled, and whether each has a
 *     column
 * @param plotScope the columns within which plots are numbered
 * @param notices what the user should know of how the file was read
 */
record Census(
    Map<String, Boolean> chosen,
    Optional<KnownLayout> layout,
    List<String> plotScope,
    List<Notice> notices) {
  static final Census NONE = new Census(Map.of(), Optional.empty(), List.of(), List.of());

  boolean hasChosenColumn(Role role) {
    return chosen.getOrDefault(role.key(), false);
  }

  Census withScope(List<String> scope) {
    return new Census(chosen, layout, List.copyOf(scope), notices);
  }

  Census with(Notice notice) {
    return new Census(
        chosen, layout, plotScope, Stream.concat(notices.stream(), Stream.of(notice)).toList());
  }
}
