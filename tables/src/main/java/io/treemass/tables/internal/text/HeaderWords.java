package io.treemass.tables.internal.text;

import io.treemass.tables.Memo;
import io.treemass.tables.Role;
import io.treemass.tables.Variable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a header is about, going by its words in any order. So {@code tree/dbh_cm}, {@code
 * new.status} and {@code PlotCode} need no entry of their own.
 *
 * @param words in lower case and without accents
 */
public record HeaderWords(List<String> words, Set<Topic> topics) {
  private static final Map<String, Topic> KNOWN = load();
  private static final Pattern GAP =
      Pattern.compile(
          "[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{Lu}{2})(?=\\p{Lu}\\p{Ll}{2})|(?<=\\p{L})(?=\\d)(?!(?<=\\bm|_m)2)|(?<=\\d)(?=\\p{L})");

  /** Forms of KoboToolbox and the like put their groups in front. */
  private static final Pattern GROUPS = Pattern.compile("^([\\w-]+/)+(?=[\\w-]{3,}$)(?!acre|hect)");

  private static final Memo<HeaderWords> READ = new Memo<>(HeaderWords::read);
  private static final int LONGEST = 120;

  private static final Set<String> BASE =
      Set.of(
          "basal",
          "base",
          "collar",
          "ground",
          "wurzelhals",
          "collet",
          "cuello",
          "suelo",
          "colo",
          "coleto",
          "solo");
  private static final Set<String> STUMP = Set.of("stump", "stock", "souche", "tocon", "toco");

  private static Map<String, Topic> load() {
    Properties lists = new Properties();
    try (InputStream in =
        Objects.requireNonNull(
            HeaderWords.class.getResourceAsStream("/io/treemass/tables/header-words.properties"))) {
      lists.load(new InputStreamReader(in, StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Map<String, Topic> known = new HashMap<>();
    for (Topic topic : Topic.values()) {
      Stream.of(lists.getProperty(topic.name().toLowerCase(Locale.ROOT), "").split(" ", -1))
          .filter(word -> !word.isEmpty())
          .forEach(word -> known.putIfAbsent(Header.squeeze(word), topic));
    }
    return known;
  }

  public static HeaderWords of(String header) {
    return READ.apply(header);
  }

  private static HeaderWords read(String header) {
    List<String> words =
        header.length() > LONGEST
            ? List.of("")
            : GAP.splitAsStream(
                    GROUPS
                        .matcher(Normalizer.normalize(header, Normalizer.Form.NFKC))
                        .replaceFirst(""))
                .map(Header::squeeze)
                .filter(word -> !word.isEmpty())
                .flatMap(word -> parts(word).orElse(List.of(word)).stream())
                .toList();
    return new HeaderWords(
        words,
        words.stream()
            .map(HeaderWords::topic)
            .collect(Collectors.toCollection(() -> EnumSet.noneOf(Topic.class))));
  }

  private static Topic topic(String word) {
    return word.matches("\\d+") ? Topic.NUMBER : KNOWN.getOrDefault(word, Topic.UNKNOWN);
  }

  /** Cuts a word into known ones, the longest first. Only the last may be in the plural. */
  private static Optional<List<String>> parts(String word) {
    Optional<String> whole =
        Stream.of(
                word, word.replaceFirst("(?<=...)s$", ""), word.replaceFirst("(?<=....)e[sn]$", ""))
            .filter(KNOWN::containsKey)
            .findFirst();
    if (whole.isPresent()) {
      return whole.map(List::of);
    }
    for (int end = word.length() - 2; end >= 2 && word.length() <= 30; end--) {
      String first = word.substring(0, end);
      Optional<List<String>> rest =
          KNOWN.containsKey(first) && (end > 2 || word.length() > 5)
              ? parts(word.substring(end))
              : Optional.empty();
      if (rest.isPresent()) {
        return Optional.of(Stream.concat(Stream.of(first), rest.get().stream()).toList());
      }
    }
    return Optional.empty();
  }

  /** Whether it has a word of any of some topics. */
  public boolean has(Topic... any) {
    return Stream.of(any).anyMatch(topics::contains);
  }

  /** Whether it has a word of the first topic, and beside fillers only words of the others. */
  public boolean says(Topic key, Topic... others) {
    return has(key)
        && topics.stream()
            .allMatch(
                each -> each == key || each == Topic.FILLER || List.of(others).contains(each));
  }

  /** Whether it has no word that tells what it holds, apart from those of some topics. */
  public boolean isSilent(Topic... apartFrom) {
    Set<Topic> empty =
        EnumSet.of(Topic.UNKNOWN, Topic.NUMBER, Topic.FILLER, Topic.LABEL, Topic.UNIT, Topic.TREE);
    return topics.stream()
        .allMatch(each -> empty.contains(each) || List.of(apartFrom).contains(each));
  }

  /** Whether it plainly names a variable. */
  public boolean names(Variable variable) {
    return switch (variable) {
      case D ->
          (namesThickness()
                  || says(Topic.DIAMETER, Topic.CLASS, Topic.UNIT, Topic.TREE, Topic.STEM))
              && words.stream()
                  .allMatch(
                      word -> !word.matches("\\d+") || word.matches("[1-9]|13|130|(19|20)\\d\\d"));
      case H ->
          says(Topic.HEIGHT, Topic.TREE, Topic.UNIT)
              && Collections.disjoint(words, List.of("breast", "bh", "measurement", "meas", "at"));
      case BASAL_D -> namesBasalDiameter(BASE);
      case SPECIES ->
          says(Topic.SPECIES, Topic.TREE, Topic.LABEL, Topic.LATIN)
              || says(Topic.LATIN, Topic.TREE, Topic.LABEL);
      case PLOT -> says(Topic.PLOT, Topic.LABEL) && !words.contains("per");
      case AREA ->
          (says(Topic.AREA, Topic.PLOT, Topic.PART, Topic.UNIT)
                  || says(Topic.SIZE, Topic.PLOT, Topic.PART, Topic.UNIT))
              && has(Topic.PLOT, Topic.PART);
      case RADIUS -> says(Topic.RADIUS, Topic.PLOT, Topic.PART, Topic.UNIT);
      case PER_HA ->
          says(Topic.FACTOR, Topic.DENSITY, Topic.TREE, Topic.PLOT, Topic.UNIT) && words.size() > 1;
      case BAF ->
          says(Topic.PRISM, Topic.FACTOR, Topic.PLOT, Topic.UNIT)
              || (says(Topic.FACTOR, Topic.BASAL, Topic.AREA, Topic.UNIT) && has(Topic.BASAL));
      default -> false;
    };
  }

  /**
   * Whether it names the diameter of a stump, which may be that of a living stem at stump height.
   */
  public boolean namesStumpDiameter() {
    return namesBasalDiameter(STUMP);
  }

  private boolean namesBasalDiameter(Set<String> place) {
    return (has(Topic.DIAMETER, Topic.GIRTH)
            || (has(Topic.UNIT) && words.contains("collar") && !words.contains("height")))
        && Collections.disjoint(words, List.of("dbh", "gbh", "cbh", "bhd", "dap", "dhp"))
        && !Collections.disjoint(words, place)
        && words.stream()
            .allMatch(
                word ->
                    place.contains(word)
                        || List.of(
                                "root", "level", "altura", "height", "a", "al", "au", "no", "raiz")
                            .contains(word)
                        || List.of(
                                Topic.DIAMETER,
                                Topic.GIRTH,
                                Topic.FILLER,
                                Topic.UNIT,
                                Topic.TREE,
                                Topic.STEM)
                            .contains(topic(word)));
  }

  /** Whether it names a stand, a block or the like. */
  public boolean namesStand() {
    return says(Topic.PLACE, Topic.LABEL);
  }

  /** Whether it names a diameter or a girth, whatever its numbers. */
  public boolean namesThickness() {
    return Stream.of(Topic.DIAMETER, Topic.GIRTH)
        .anyMatch(
            key ->
                says(key, Topic.TREE, Topic.STEM, Topic.UNIT, Topic.NUMBER)
                    || (words.contains("breast")
                        && says(key, Topic.TREE, Topic.STEM, Topic.UNIT, Topic.HEIGHT)));
  }

  /** Whether it plainly names a role. */
  public boolean names(Role role) {
    return switch (role) {
      case STATUS ->
          has(Topic.STATUS, Topic.LIFE)
              && isSilent(Topic.STATUS, Topic.LIFE, Topic.STEM)
              && !words.contains("state");
      case SITE -> says(Topic.SITE, Topic.LABEL);
      case SUBPLOT -> says(Topic.PART, Topic.PLOT, Topic.LABEL);
      case TREE ->
          says(Topic.TAG, Topic.TREE, Topic.LABEL)
              || (says(Topic.TREE, Topic.LABEL) && words.contains("id"));
      case VISIT -> says(Topic.VISIT, Topic.LABEL, Topic.TIME) || says(Topic.TIME);
      default -> false;
    };
  }
}
