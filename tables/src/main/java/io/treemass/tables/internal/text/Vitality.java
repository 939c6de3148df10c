package io.treemass.tables.internal.text;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a row's status says of its tree. */
@SuppressWarnings("ImmutableEnumChecker") // The sets come from Set.copyOf.
public enum Vitality {
  LIVING(
      "living",
      "alive live living lebend lebendig leb vivant vivante vivo viva healthy sano sana sadia sain"
          + " gesund ok normal recruit ingrowth recluta recruta einwuchs recrue survivor new vivi"
          + " hidup живое 生立木 活立木",
      "a l v"),
  DEAD(
      "dead",
      "dead snag deadwood died mortality killed tot abgestorben totholz durrstander duerrstaender"
          + " durrling durr duerr mort morte morto morta mortos mortas muerto muerta seco seca sec"
          + " chandelle morti mati сухостои 枯損木 枯死 枯立木 枯死木",
      "d t sd"),
  GONE(
      "gone",
      "gone fallen down downed windthrown uprooted prior ausgeschieden liegend chablis caido caida",
      "g p x"),
  REMOVED(
      "removed",
      "removed cut felled harvested logged stump thinned gefallt entnommen genutzt stock stubben"
          + " coupe abattu exploite souche cortado cortada talado talada tocon toco ceppaia"
          + " removido removida explorada",
      ""),
  /** It is not counted any more, though it may live. */
  OUTSIDE("outside", "", ""),
  /** Nobody looked for it. */
  UNSAMPLED("missing", "notsampled unsampled unmeasured notmeasured notvisited inaccessible", ""),
  /** It was looked for, and not found. */
  MISSING(
      "lost",
      "missing lost notfound fehlt fehlend nichtgefunden manquant disparu"
          + " absent introuvable nontrouve perdido perdida ausente desaparecido desaparecida"
          + " noencontrado naoencontrado naoencontrada",
      "m");

  /** With one of these, only a part is dead, or the word is denied. */
  private static final Set<String> QUALIFIERS =
      words(
          "not no non nao nicht top crown branch branches limb limbs tip partly partially half"
              + " almost nearly krone wipfel teilweise fast cime partiellement presque copa ponta"
              + " punta parcialmente quase casi");

  private static final Pattern UNMEASURED =
      Pattern.compile(
          "(?iu)not (measured|visited|surveyed|sampled|found)|inacc?ess?[ií](ble|vel)|nicht"
              + " (gemessen|aufgenommen)|unzugänglich|non (mesur|inventori|visit)|n[aã]?o"
              + " (medid|visitad)");

  private final String key;
  private final Set<String> words;
  private final Set<String> letters;

  Vitality(String key, String words, String letters) {
    this.key = key;
    this.words = words(words);
    this.letters = words(letters);
  }

  private static Set<String> words(String text) {
    return text.isEmpty() ? Set.of() : Set.copyOf(List.of(text.split(" ", -1)));
  }

  /** Whether the row says nothing of whether the tree is still there. */
  public boolean isUnknown() {
    return this == UNSAMPLED || this == MISSING;
  }

  /** Names the rows of this state, and of those that are left out together with it. */
  public String group() {
    return this == LIVING || this == DEAD
        ? key
        : isUnknown() ? "missing or not sampled" : "removed or not standing";
  }

  /**
   * Reads a status in English, German, French, Spanish or Portuguese. A tree that is called alive
   * in it is.
   */
  public static Optional<Vitality> ofWords(String cell) {
    List<String> parts =
        Stream.of(cell.split("[^\\p{L}\\p{M}]+", -1)).map(Header::squeeze).toList();
    return ofWord(cell)
        .or(
            () ->
                parts.contains("not")
                        || parts.contains("nicht")
                        || parts.contains("non")
                        || parts.contains("no")
                        || parts.contains("nao")
                    ? Optional.empty()
                    : Stream.of(values())
                        .filter(each -> parts.stream().anyMatch(each.words::contains))
                        .findFirst()
                        .filter(
                            each ->
                                each == LIVING || parts.stream().noneMatch(QUALIFIERS::contains)));
  }

  /** Reads a cell that is one such word and no more. */
  public static Optional<Vitality> ofWord(String cell) {
    String whole = Header.squeeze(cell);
    return Stream.of(values()).filter(each -> each.words.contains(whole)).findFirst();
  }

  /** Whether a remark says that something was not measured, or could not be reached. */
  public static boolean saysUnmeasured(String cell) {
    return UNMEASURED.matcher(cell).find();
  }

  /** Reads a letter. M is missing or morta, and not alive in either case. */
  public static Optional<Vitality> ofLetter(String cell) {
    return Stream.of(values())
        .filter(each -> each.letters.contains(cell.toLowerCase(Locale.ROOT)))
        .findFirst();
  }

  /** Reads a code of a known layout, in which a star stands for any other. */
  public static Optional<Vitality> ofCode(String cell, KnownLayout layout) {
    return Stream.of(cell.replaceFirst("\\.0$", ""), "*")
        .flatMap(
            code ->
                Stream.of(values())
                    .filter(
                        each ->
                            layout.list(each.key).stream()
                                .anyMatch(
                                    own ->
                                        own.replace(" ", "")
                                            .equalsIgnoreCase(code.replaceAll("[ ,]", "")))))
        .findFirst();
  }

  /** Finds the state that layouts and options know by a name. */
  public static Optional<Vitality> ofKey(String key) {
    return Stream.of(values()).filter(each -> each.key.equals(key)).findFirst();
  }

  /**
   * Returns a code as it is compared, and as a list of codes can hold it. An empty cell is "blank".
   */
  public static String plainCode(String cell) {
    return cell.isBlank()
        ? "blank"
        : cell.strip()
            .replaceFirst("(?<=\\d)[.,]0$", "")
            .replaceAll("[\\s,]+", " ")
            .toLowerCase(Locale.ROOT);
  }
}
