package io.treemass.priors;

import io.treemass.priors.internal.names.CommonNames;
import io.treemass.priors.internal.names.NameIndex;
import io.treemass.tables.Memo;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Reads plants' names as people write them: accepted Latin names, their synonyms, and common names
 * in English, German, French, Spanish and Portuguese. The accepted names are those of World Flora
 * Online (2023).
 */
public final class PlantNames {
  private static final Pattern BRACKETED = Pattern.compile("\\(([^)]*)\\)");

  /**
   * So short a word in capitals is more likely a code, as SAL is for Salix. One with a digit always
   * is.
   */
  private static final Pattern SHORT_CODE = Pattern.compile("(?!TEAK|ASH)\\p{Lu}{1,4}");

  private static final Pattern DIGIT = Pattern.compile("\\d");

  private static final Pattern ABBREVIATED =
      Pattern.compile("(\\p{Lu}(?:\\p{Ll}{1,3}(?=\\.))?)[. _]+(\\p{Ll}[\\p{Ll}-]{2,})(?:\\W.*)?");
  private static final Memo<List<Taxon>> MEANINGS = new Memo<>(PlantNames::read);

  private PlantNames() {}

  private static final class Latin {
    static final NameIndex INDEX = NameIndex.read(Library.bytes(NameIndex.FILE));
  }

  private static final class Common {
    static final CommonNames NAMES =
        new CommonNames(new String(Library.bytes(CommonNames.FILE), StandardCharsets.UTF_8));
  }

  /**
   * Returns the accepted taxon of a name. One that is not known, or that means several genera, is
   * returned as it is written.
   */
  public static Taxon accepted(String written) {
    List<Taxon> all = meanings(written);
    return all.size() == 1 ? all.get(0) : Taxon.parse(written);
  }

  /**
   * Returns what a name may mean: one taxon, several of different genera, or none. Species of one
   * genus are given as that genus.
   */
  public static List<Taxon> meanings(String written) {
    return MEANINGS.apply(written);
  }

  private static List<Taxon> read(String written) {
    Taxon taxon = Taxon.parse(written);
    if (!taxon.family().isEmpty()
        || (taxon.epithet().isEmpty()
            ? Latin.INDEX.isAccepted(taxon.genus()) && !written.contains(",")
            : Latin.INDEX.isKnown(taxon.toString()))) {
      return List.of(ofLatin(taxon));
    }
    Optional<Taxon> inBrackets =
        BRACKETED
            .matcher(written)
            .results()
            .map(found -> Taxon.parse(found.group(1)))
            .filter(each -> !each.epithet().isEmpty() && Latin.INDEX.isKnown(each.toString()))
            .findFirst();
    if (inBrackets.isPresent()) {
      return List.of(ofLatin(inBrackets.get()));
    }
    String plain = BRACKETED.matcher(written).replaceAll(" ").strip();
    boolean isCode = DIGIT.matcher(plain).find();
    List<String> common =
        isCode || SHORT_CODE.matcher(plain).matches() ? List.of() : Common.NAMES.exactly(plain);
    if (common.isEmpty() && !isCode && !Latin.INDEX.isAccepted(taxon.genus())) {
      common = Common.NAMES.byHead(plain);
    }
    if (common.isEmpty()) {
      return Latin.INDEX.isKnown(taxon.genus()) && !SHORT_CODE.matcher(plain).matches()
          ? List.of(ofLatin(taxon))
          : List.of();
    }
    return byGenus(common.stream().map(name -> ofLatin(Taxon.parse(name))));
  }

  private static Taxon ofLatin(Taxon taxon) {
    if (taxon.genus().isEmpty()) {
      return taxon;
    }
    String[] words = Latin.INDEX.accepted(taxon.genus(), taxon.epithet()).split(" ", 2);
    return new Taxon(words[0], words.length > 1 ? words[1] : "", "");
  }

  private static List<Taxon> byGenus(Stream<Taxon> taxa) {
    return taxa
        .distinct()
        .collect(
            Collectors.groupingBy(
                each -> each.genus() + each.family(), LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(
            kin ->
                kin.size() == 1
                    ? kin.get(0)
                    : new Taxon(kin.get(0).genus(), "", kin.get(0).family()))
        .toList();
  }

  /** Whether a name is an accepted Latin one, or a synonym. */
  public static boolean isLatin(String written) {
    Taxon taxon = Taxon.parse(written);
    return !taxon.family().isEmpty() || Latin.INDEX.isKnown(taxon.toString());
  }

  /** Whether a name is understood as a common one. */
  public static boolean isCommon(String written) {
    List<Taxon> all = meanings(written);
    return !all.isEmpty() && !all.equals(List.of(ofLatin(Taxon.parse(written))));
  }

  /** Whether a word is an accepted genus. */
  static boolean isGenus(String word) {
    return Latin.INDEX.genera().contains(word);
  }

  static Optional<String> familyOf(String genus) {
    return Latin.INDEX.family(genus);
  }

  /**
   * Returns the species that an abbreviated name such as "N. obliqua" may stand for; none for any
   * other name. Those whose genus is written out among some other names come before all others, and
   * then those of a zone.
   */
  public static List<Taxon> expansions(
      String written, Collection<String> others, Optional<Zone> zone) {
    Matcher name = ABBREVIATED.matcher(written.strip());
    if (!name.matches() || !meanings(written).isEmpty()) {
      return List.of();
    }
    Function<Stream<String>, List<Taxon>> among =
        genera ->
            genera
                .filter(
                    genus ->
                        genus.startsWith(name.group(1))
                            && Latin.INDEX.isKnown(genus + " " + name.group(2)))
                .distinct()
                .sorted()
                .map(genus -> new Taxon(genus, name.group(2), ""))
                .toList();
    List<Taxon> ofTable = among.apply(others.stream().map(other -> Taxon.parse(other).genus()));
    List<Taxon> all = ofTable.isEmpty() ? among.apply(Latin.INDEX.genera().stream()) : ofTable;
    List<Taxon> local =
        all.stream()
            .filter(
                each ->
                    zone.isPresent()
                        && SiteErrors.shipped().zoneOf(List.of(each.toString())).equals(zone))
            .toList();
    List<Taxon> found = (local.isEmpty() || all.size() == 1 ? all : local);
    // A forgotten synonym is no rival to a name in use.
    List<Taxon> inUse =
        found.stream()
            .filter(each -> Latin.INDEX.isAccepted(each.toString()) || isMuchInventoried(each))
            .toList();
    return (inUse.isEmpty() ? found : inUse)
        .stream()
            .map(PlantNames::ofLatin)
            .distinct()
            .sorted(Comparator.comparing(each -> !isMuchInventoried(each)))
            .toList();
  }

  private static boolean isMuchInventoried(Taxon taxon) {
    return Common.NAMES.taxa().contains(taxon.toString());
  }

  /** Whether a name has the form of "N. obliqua". */
  public static boolean isAbbreviated(String written) {
    return ABBREVIATED.matcher(written.strip()).matches() && meanings(written).isEmpty();
  }

  /** Returns a Latin name as it is written, and a common one in Latin. */
  public static Taxon latin(String written) {
    return isCommon(written) ? accepted(written) : Taxon.parse(written);
  }
}
