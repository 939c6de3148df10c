package io.treemass.tables;

import java.text.Normalizer;
import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds the name that a user probably meant. */
public final class Spelling {
  private static final Pattern NOT_ALPHANUMERIC = Pattern.compile("[^\\p{L}\\p{N}]");

  private Spelling() {}

  /** Returns the known name nearest to the typed one, if any is near enough to be a slip. */
  public static Optional<String> nearest(String typed, Collection<String> known) {
    String wanted = typed.toLowerCase(Locale.ROOT);
    String best = null;
    int bestDistance = Integer.MAX_VALUE;
    for (String candidate : known) {
      int longer = Math.max(wanted.length(), candidate.length());
      int allowed = longer == 1 ? 0 : Math.min(3, Math.max(1, longer / 3));
      if (Math.abs(wanted.length() - candidate.length()) <= allowed) {
        int distance = distance(wanted, candidate.toLowerCase(Locale.ROOT));
        if (distance <= allowed && distance < bestDistance) {
          best = candidate;
          bestDistance = distance;
        }
      }
    }
    return Optional.ofNullable(best);
  }

  /** Returns a sentence that suggests the nearest known name, or else lists the known ones. */
  public static String advice(String typed, Collection<String> known) {
    return nearest(typed, known)
        .map(name -> "Did you mean '" + name + "'?")
        .orElseGet(
            () -> known.isEmpty() ? "Remove it." : "Use one of: " + Words.list(known, 40) + ".");
  }

  /** Counts insertions, deletions, substitutions and swaps of neighbours. */
  private static int distance(String a, String b) {
    int[] twoBack = new int[b.length() + 1];
    int[] previous = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int[] current = new int[b.length() + 1];
      current[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int substitution = previous[j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        current[j] = Math.min(substitution, Math.min(previous[j], current[j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          current[j] = Math.min(current[j], twoBack[j - 2] + 1);
        }
      }
      twoBack = previous;
      previous = current;
    }
    return previous[b.length()];
  }

  /**
   * Keeps only letters and digits, in lower case and without accents; m³ becomes m3. The reader
   * squeezes headers in the same way.
   */
  static String squeeze(String text) {
    String decomposed = Normalizer.normalize(text, Normalizer.Form.NFKD);
    return NOT_ALPHANUMERIC
        .matcher(decomposed)
        .replaceAll("")
        .toLowerCase(Locale.ROOT)
        .replace("ß", "ss");
  }

  /** Counts the letters that were added, left out, mistyped or swapped with a neighbour. */
  public static int slips(String typed, String right) {
    return distance(typed, right);
  }
}
