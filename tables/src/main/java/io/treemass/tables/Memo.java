package io.treemass.tables;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * Remembers what a pure function made of each text, as the same few headers and names are read
 * again and again. Thread-safe.
 */
public final class Memo<V> implements Function<String, V> {
  /** A server that reads table after table forgets everything when it has met so many. */
  private static final int MOST_REMEMBERED = 50_000;

  private final Function<String, V> function;
  private final Map<String, V> known = new ConcurrentHashMap<>();

  /** Takes a function whose results are immutable. It may call this memo itself. */
  public Memo(Function<String, V> function) {
    this.function = function;
  }

  @Override
  public V apply(String text) {
    V value = known.get(text);
    if (value == null) {
      value = function.apply(text);
      if (known.size() >= MOST_REMEMBERED) {
        known.clear();
      }
      known.put(text, value);
    }
    return value;
  }
}
