package io.treemass.priors.internal.names;

import java.text.Normalizer;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The taxa that common names stand for, as {@code common-names.txt} lists them. Immutable. */
public final class CommonNames {
  /** The name of its file in the library. */
  public static final String FILE = "common-names.txt";

  /** The file's columns of English and German names, which end with their head word. */
  private static final int ENDING_IN_HEAD = 2;

  private static final Pattern GAP = Pattern.compile("[^a-z]+");
  private static final Pattern FILLER = Pattern.compile(" (spp?|species|trees?)$");

  private final Map<String, Set<String>> taxa = new HashMap<>();
  private final Map<String, String> lastWords = new LinkedHashMap<>();
  private final Map<String, String> firstWords = new LinkedHashMap<>();
  private final Set<String> listed = new TreeSet<>();

  public CommonNames(String file) {
    for (String line : file.split("\n", -1)) {
      int colon = line.indexOf(':');
      if (colon < 0 || line.startsWith("#")) {
        continue;
      }
      String taxon = line.substring(0, colon);
      listed.add(taxon);
      String[] languages = line.substring(colon + 1).split("\\|", -1);
      for (int language = 0; language < languages.length; language++) {
        for (String name : languages[language].split(",", -1)) {
          add(name.strip(), taxon, language);
        }
      }
    }
  }

  private void add(String name, String taxon, int language) {
    String words = words(name);
    if (!words.isEmpty()) {
      taxa.computeIfAbsent(words.replace(" ", ""), unused -> new LinkedHashSet<>()).add(taxon);
    }
    if (name.startsWith("*") && language < ENDING_IN_HEAD) {
      // German writes a name as one word.
      lastWords.put(language == 0 ? " " + words : words, taxon);
    } else if (name.startsWith("*")) {
      firstWords.put(words + " ", taxon);
    }
  }

  /** Returns the letters in lower case and without accents, with a space between words. */
  private static String words(String name) {
    StringBuilder plain = new StringBuilder();
    Normalizer.normalize(name.toLowerCase(Locale.ROOT), Normalizer.Form.NFKD)
        .chars()
        .filter(each -> Character.getType(each) != Character.NON_SPACING_MARK)
        .forEach(plain::appendCodePoint);
    return GAP.matcher(
            plain
                .toString()
                .replace("ß", "ss")
                .replace("ae", "a")
                .replace("oe", "o")
                .replace("ue", "u"))
        .replaceAll(" ")
        .strip();
  }

  /** Returns the taxa that have common names. */
  public Set<String> taxa() {
    return Collections.unmodifiableSet(listed);
  }

  /**
   * Returns the taxa of a listed name. It may be in the plural, or turned round as in "oak, red".
   */
  public List<String> exactly(String written) {
    String words = inOrder(written);
    return Stream.of(
            words,
            FILLER.matcher(words).replaceFirst(""),
            words.replaceFirst("s$", ""),
            words.replaceFirst("(es|n)$", ""))
        .filter(each -> each.equals(words) || each.length() > 2)
        .map(each -> taxa.get(each.replace(" ", "")))
        .filter(Objects::nonNull)
        .findFirst()
        .map(List::copyOf)
        .orElse(List.of());
  }

  private static String inOrder(String written) {
    int comma = written.indexOf(',');
    return words(
        comma < 0 ? written : written.substring(comma + 1) + " " + written.substring(0, comma));
  }

  /** Returns the taxa of a name's head word, such as the oaks for "Nuttall oak". */
  public List<String> byHead(String written) {
    String words = FILLER.matcher(inOrder(written)).replaceFirst("");
    List<String> last =
        lastWords.keySet().stream()
            .filter((" " + words)::endsWith)
            .max(Comparator.comparingInt(String::length))
            .map(lastWords::get)
            .stream()
            .toList();
    return !last.isEmpty()
        ? last
        : firstWords.keySet().stream()
            .filter((words + " ")::startsWith)
            .map(firstWords::get)
            .distinct()
            .toList();
  }
}
