package io.treemass.report;

import io.treemass.model.Quantity;
import io.treemass.model.Range;
import io.treemass.report.internal.draw.Numbers;
import io.treemass.tables.Variable;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.Properties;

/** Puts the names of columns, codes, quantities and units into a reader's words. */
final class Wording {
  private static final Properties WORDS = load();

  private Wording() {}

  private static Properties load() {
    Properties words = new Properties();
    try (Reader in =
        new InputStreamReader(
            Objects.requireNonNull(Wording.class.getResourceAsStream("wording.properties")),
            StandardCharsets.UTF_8)) {
      words.load(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return words;
  }

  static String header(String name) {
    return WORDS.getProperty(
        name,
        name.matches("[a-z]{3,}(_[a-z]{2,})+")
            ? name.replace("_percent", " (%)").replace('_', ' ')
            : name);
  }

  static String cell(String column, String text) {
    return column.equals("statistic") ? header(text) : text;
  }

  static String quantity(String name) {
    return switch (name) {
      case "agb" -> "above-ground biomass";
      case "co2" -> "CO₂ equivalent";
      default -> Variable.named(name).map(Variable::meaning).orElse(name.replace('_', ' '));
    };
  }

  /** Foresters and standards write t where the tables have Mg. */
  static String unit(String quantity, String unit) {
    String of =
        switch (quantity) {
          case "carbon" -> " C";
          case "co2" -> " CO₂e";
          default -> "";
        };
    return unit.replaceFirst("^(Mg|kg)", "$1" + of).replaceFirst("^Mg", "t").replace("m3", "m³");
  }

  static String unit(Quantity quantity) {
    return unit(quantity.name(), quantity.unit());
  }

  static String capital(String text) {
    return text.isEmpty() ? text : Character.toUpperCase(text.charAt(0)) + text.substring(1);
  }

  /** Returns a range with its unit: "7 to 45 cm". */
  static String range(String column, Range range) {
    return Numbers.between(range.min(), range.max())
        + Variable.unitOf(column).map(unit -> " " + unit(column, unit.toString())).orElse("");
  }
}
