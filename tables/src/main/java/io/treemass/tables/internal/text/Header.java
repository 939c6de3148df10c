package io.treemass.tables.internal.text;

import io.treemass.tables.Memo;
import io.treemass.tables.Unit;
import io.treemass.tables.Variable;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a column's header says.
 *
 * @param text the header as written
 * @param variable the variable that it names, if it is a usual one
 * @param unit the unit that it states
 * @param girth whether it names a circumference, from which the diameter follows
 * @param loose whether the header is one that other things have too
 */
public record Header(
    String text, @Nullable Variable variable, @Nullable Unit unit, boolean girth, boolean loose) {
  private static final Memo<Header> READ = new Memo<>(Header::read);
  private static final Memo<String> SQUEEZED = new Memo<>(Header::squeezed);
  private static final Pattern BRACKETED = Pattern.compile("[(\\[]([^()\\[\\]]*)[)\\]]");
  private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}]+");
  private static final Pattern NOT_ALPHANUMERIC = Pattern.compile("[^\\p{L}\\p{N}]");
  private static final Pattern BREAST_HEIGHT = Pattern.compile("(?<!\\d)1[.,_]30? ?m\\b");
  private static final Set<String> GIRTHS =
      Set.of(
          "girth",
          "gbh",
          "cbh",
          "c130",
          "c13",
          "circumference",
          "umfang",
          "bhu",
          "circonference",
          "cap",
          "circunferencia",
          "perimetro");
  private static final String ANY_GIRTH =
      "(stem|trunk|tree|brusthohen|brusthoehen|stamm)?(girth|gbh|cbh|circ|circum|circumference|circonference|circunferencia|umfang|perimetro|perimeter|cap)";
  private static final Pattern LOOSE_GIRTH =
      Pattern.compile(ANY_GIRTH + "(at|a)?(breastheight|bh|13|130|normal|alturadopeito)?");
  private static final Pattern NUMBERED_GIRTH =
      Pattern.compile(
          LOOSE_GIRTH.pattern()
              + "\\d{0,4}|.*(girth|circumference|circonference|circunferencia|umfang).*");
  private static final Pattern PER_ACRE =
      Pattern.compile("tpa(unadj|adj)?|.*(per|trees|stems)ac(re)?");
  private static final Pattern PER_HECTARE = Pattern.compile("tph|.*(ha|hectare)1?");
  private static final Set<String> RELATIVE_DENSITIES =
      Set.of("wsg", "woodspecificgravity", "specificgravity");
  private static final int LONGEST_USUAL = 120;

  public static Header of(String text) {
    return READ.apply(text);
  }

  private static Header read(String text) {
    if (text.length() > LONGEST_USUAL) {
      return new Header(text, null, null, false, false);
    }
    // In "D 1.3 m" the metres belong to the height of measurement, not to the diameter.
    String plain = BREAST_HEIGHT.matcher(text).replaceAll("13");
    Matcher bracket = BRACKETED.matcher(plain);
    while (bracket.find()) {
      // A symbol may stand before the unit, as in (ρ, g/cm3), and (*a) points to a footnote.
      Optional<Unit> unit =
          bracket.group(1).startsWith("*")
              ? Optional.empty()
              : Unit.find(bracket.group(1).replaceFirst("^[^,]{1,3}, ", ""));
      if (unit.isPresent()) {
        return named(text, plain.substring(0, bracket.start()), unit.get());
      }
    }
    Header whole = named(text, plain, null);
    return whole.variable != null ? whole : withTrailingUnit(text, plain);
  }

  /** Reads "dbh_mm", "density kg m3", "Höhe in m" and "DBHcm". */
  private static Header withTrailingUnit(String text, String plain) {
    List<Integer> starts = WORD.matcher(plain).results().map(word -> word.start()).skip(1).toList();
    Header unnamed = new Header(text, null, null, isGirth(plain), false);
    for (int start : starts) {
      Optional<Unit> unit = Unit.find(plain.substring(start));
      // "plot_a" and "h_t" end in a label, not in years or tonnes.
      boolean label = plain.length() - start == 1 && "altyALTY".indexOf(plain.charAt(start)) >= 0;
      if (unit.isPresent()) {
        String name = plain.substring(0, start).replaceFirst("(?i)[ _.](in|en|em)[ _.]+$", "");
        Header header = named(text, name, unit.get());
        boolean suits =
            header.variable != null
                && header
                    .variable
                    .unit()
                    .filter(own -> own.alternatives().contains(unit.get()))
                    .isPresent();
        boolean sevenMetres = header.variable == Variable.D7 && unit.get() == Unit.M;
        if (sevenMetres) {
          return named(text, name, null);
        } else if (suits) {
          return header;
        } else if (!label && unnamed.unit == null) {
          unnamed = new Header(text, null, unit.get(), isGirth(name), false);
        }
      }
    }
    for (Unit unit : List.of(Unit.CM, Unit.MM, Unit.KG)) {
      if (plain.endsWith(unit.toString())) {
        Header header = named(text, plain.substring(0, plain.length() - 2), unit);
        if (header.variable != null) {
          return header;
        }
      }
    }
    return unnamed;
  }

  private static Header named(String text, String name, @Nullable Unit unit) {
    String squeezed = squeeze(name);
    if (GIRTHS.contains(squeezed) || LOOSE_GIRTH.matcher(squeezed).matches()) {
      return new Header(text, Variable.D, unit, true, !GIRTHS.contains(squeezed));
    }
    Unit implied = unit == null && RELATIVE_DENSITIES.contains(squeezed) ? Unit.G_PER_CM3 : unit;
    Optional<Variable> usual = Variable.headed(name);
    Optional<Variable> any = usual.or(() -> LooseHeaders.find(squeezed));
    return new Header(text, any.orElse(null), implied, isGirth(name), usual.isEmpty());
  }

  private static boolean isGirth(String name) {
    return NUMBERED_GIRTH.matcher(squeeze(name)).matches()
        || (!Numeral.isNumber(name) && HeaderWords.of(name).has(Topic.GIRTH));
  }

  /** Returns the area that the header of a number of trees states. */
  public @Nullable Unit perArea() {
    String squeezed = squeeze(text);
    return PER_ACRE.matcher(squeezed).matches()
        ? Unit.ACRE
        : PER_HECTARE.matcher(squeezed).matches() ? Unit.HA : null;
  }

  /** Keeps only letters and digits, in lower case and without accents; m³ becomes m3. */
  public static String squeeze(String text) {
    return SQUEEZED.apply(text);
  }

  private static String squeezed(String text) {
    String decomposed = Normalizer.normalize(text, Normalizer.Form.NFKD);
    return NOT_ALPHANUMERIC
        .matcher(decomposed)
        .replaceAll("")
        .toLowerCase(Locale.ROOT)
        .replace("ß", "ss");
  }
}
