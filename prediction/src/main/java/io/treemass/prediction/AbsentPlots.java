package io.treemass.prediction;

import io.treemass.model.json.Setting;
import java.util.Locale;
import java.util.stream.Stream;

/** What a plot that is found at only one of two visits was at the other. */
public enum AbsentPlots {
  /** It was not visited, so nothing is known of its change. */
  UNMEASURED,
  /** It had no trees, as after a clear-cut or before planting. */
  EMPTY;

  static AbsentPlots read(Setting value) {
    return Stream.of(values())
        .filter(each -> each.toString().equals(value.text()))
        .findFirst()
        .orElseThrow(() -> value.problem("must be \"unmeasured\" or \"empty\"."));
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
