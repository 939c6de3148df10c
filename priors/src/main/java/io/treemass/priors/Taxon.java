package io.treemass.priors;

import io.treemass.tables.Memo;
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
  private static final Memo<Taxon> PARSED = new Memo<>(Taxon::read);
  private static final Set<String> FILLERS =
      Set.of("sp", "spp", "spec", "cf", "aff", "x", "indet", "unknown", "na");
  private static final Pattern WORD =
      Pattern.compile(
          "[\\p{L}\\d](?:[\\p{L}\\d-]|(?<=\\d)\\.(?=\\d*[1-9]))*(?:\\.0+\\b|(?<!\\d)\\.)?");
  private static final Pattern NUMBERED =
      Pattern.compile("(?i)(?<!\\p{L})(?:spp?|spec)[\\s._#-]*(\\d)");
  private static final Pattern BRACKETED = Pattern.compile("\\([^)]*\\)");
  private static final Pattern LAST_STOP = Pattern.compile("\\.$");
  private static final Pattern YEAR = Pattern.compile("(1[789]|20)\\d\\d");

  /** An epithet with a number, as of a clone or a tree, is still that species. */
  private static final Pattern BINOMIAL_END = Pattern.compile("^(\\p{L}{4,})-?\\d+$");

  private static final Pattern NAMELESS = Pattern.compile("(?i)\\W*(indet|unknown|na)[\\W_\\d]*");

  /**
   * Reads a name, whatever its letter case, authors, underscores, "sp." or "?". Digits count in a
   * code such as ACRU2, and in a morphospecies such as "Inga sp. 2", but not after a whole
   * binomial.
   */
  public static Taxon parse(String name) {
    return PARSED.apply(name);
  }

  private static Taxon read(String name) {
    String plain = BRACKETED.matcher(name).replaceAll(" ");
    List<String> words =
        WORD.matcher(NUMBERED.matcher(plain).replaceAll("sp$1"))
            .results()
            .map(word -> word.group().toLowerCase(Locale.ROOT))
            .map(word -> word.endsWith("0") ? word.replaceFirst("\\.0+$", "") : word)
            .filter(word -> !FILLERS.contains(word.replace(".", "")))
            .toList();
    String first =
        words.isEmpty() ? "" : capitalised(LAST_STOP.matcher(words.get(0)).replaceFirst(""));
    // What ends in a full stop, like L. or Mill., is an author, and so is a year.
    String second =
        words.size() > 1 && !words.get(1).endsWith(".") && !YEAR.matcher(words.get(1)).matches()
            ? words.get(1)
            : "";
    boolean numbered = second.chars().anyMatch(Character::isDigit);
    if (first.endsWith("aceae")) {
      return new Taxon("", numbered ? second : "", first);
    } else if (NAMELESS.matcher(plain).matches()) {
      return new Taxon("", "", "");
    }
    return new Taxon(first, BINOMIAL_END.matcher(second).replaceFirst("$1"), "");
  }

  static String capitalised(String word) {
    return word.isEmpty()
        ? word
        : word.substring(0, 1).toUpperCase(Locale.ROOT)
            + word.substring(1).toLowerCase(Locale.ROOT);
  }

  /**
   * Whether another name is this species or, if this is only a genus, belongs to it. Synonyms
   * count.
   */
  public boolean includes(Taxon other) {
    return includesAsWritten(other) || accepted().includesAsWritten(other.accepted());
  }

  /** Returns it under its accepted name. */
  Taxon accepted() {
    return genus.isEmpty() ? this : PlantNames.accepted(toString());
  }

  private boolean includesAsWritten(Taxon other) {
    return !genus.isEmpty()
        && genus.equals(other.genus)
        && (epithet.isEmpty() || epithet.equals(other.epithet));
  }

  /** Returns the binomial, or as much of it as there is. */
  @Override
  public String toString() {
    return (genus + family + " " + epithet).strip();
  }
}
