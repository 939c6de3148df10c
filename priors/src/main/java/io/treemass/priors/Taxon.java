package io.treemass.priors;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * A plant's name, reduced to what a look-up needs. Any part may be empty.
 *
 * @param genus with a capital
 * @param epithet in lower case
 * @param family with a capital; known only if the name itself is a family's
 */
public record Taxon(String genus, String epithet, String family) {
  private static final Set<String> FILLERS =
      Set.of("sp", "spp", "spec", "cf", "aff", "x", "indet", "unknown", "na");
  private static final Pattern WORD = Pattern.compile("\\p{L}[\\p{L}-]*\\.?");

  /** Reads a name, whatever its letter case, authors, underscores, "sp." or "?". */
  public static Taxon parse(String name) {
    List<String> words =
        WORD.matcher(name.replaceAll("\\([^)]*\\)", " "))
            .results()
            .map(word -> word.group().toLowerCase(Locale.ROOT))
            .filter(word -> !FILLERS.contains(word.replace(".", "")))
            .toList();
    String first = words.isEmpty() ? "" : capitalised(words.get(0).replace(".", ""));
    if (first.endsWith("aceae")) {
      return new Taxon("", "", first);
    }
    // What ends in a full stop, like L. or Mill., is an author.
    return new Taxon(
        first, words.size() > 1 && !words.get(1).endsWith(".") ? words.get(1) : "", "");
  }

  static String capitalised(String word) {
    return word.isEmpty()
        ? word
        : word.substring(0, 1).toUpperCase(Locale.ROOT)
            + word.substring(1).toLowerCase(Locale.ROOT);
  }

  /** Whether another name is this species or, if this is only a genus, belongs to it. */
  public boolean includes(Taxon other) {
    return !genus.isEmpty()
        && genus.equals(other.genus)
        && (epithet.isEmpty() || epithet.equals(other.epithet));
  }

  /** Returns the binomial, or as much of it as there is. */
  @Override
  public String toString() {
    return (genus + " " + epithet + " " + family).strip();
  }
}
