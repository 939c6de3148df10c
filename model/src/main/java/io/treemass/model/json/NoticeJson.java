package io.treemass.model.json;

import com.fasterxml.jackson.databind.node.ArrayNode;
import io.treemass.tables.Notice;
import java.util.Collection;
import java.util.List;

/** A list of notices, as {@code model.json} and {@code run.json} hold it. */
public final class NoticeJson {
  private NoticeJson() {}

  /** Reads a list of objects with {@code code}, {@code severity} and {@code text}. */
  public static List<Notice> read(Setting list) {
    return list.list().stream()
        .map(
            each ->
                new Notice(
                    each.get("code").text(),
                    each.get("severity").choice(List.of(Notice.Severity.values())),
                    each.get("text").text()))
        .toList();
  }

  /** Writes the list. */
  public static ArrayNode write(Collection<Notice> notices) {
    ArrayNode list = JsonText.object().arrayNode();
    notices.forEach(
        each ->
            list.addObject()
                .put("code", each.code())
                .put("severity", each.severity().toString())
                .put("text", each.text()));
    return list;
  }
}
