package io.treemass.tables;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A unit of measure. Conversion is decimal, so 168 mm becomes the same double as 16.8 cm. */
public enum Unit {
  MM("mm", Dimension.LENGTH, "0.001", "millimeter millimetre"),
  CM("cm", Dimension.LENGTH, "0.01", "centimeter centimetre"),
  DM("dm", Dimension.LENGTH, "0.1", "decimeter decimetre"),
  M("m", Dimension.LENGTH, "1", "meter metre metro"),
  INCH("in", Dimension.LENGTH, "0.0254", "inch inches"),
  FOOT("ft", Dimension.LENGTH, "0.3048", "foot feet"),
  G("g", Dimension.MASS, "0.001", "gram gramme"),
  KG("kg", Dimension.MASS, "1", "kilogram kilogramme"),
  TONNE("t", Dimension.MASS, "1000", "tonne metricton megagram"),
  POUND("lb", Dimension.MASS, "0.45359237", "lbs pound"),
  CM3("cm3", Dimension.VOLUME, "0.000001", ""),
  DM3("dm3", Dimension.VOLUME, "0.001", "l liter litre"),
  M3("m3", Dimension.VOLUME, "1", "fm vfm"),
  FT3("ft3", Dimension.VOLUME, "0.028316846592", "cuft"),
  KG_PER_M3("kg/m3", Dimension.DENSITY, "1", "kgperm3"),
  G_PER_CM3("g/cm3", Dimension.DENSITY, "1000", "gpercm3 gcc tm3 kgdm3"),
  LB_PER_FT3("lb/ft3", Dimension.DENSITY, "16.01846337396013957965507", ""),
  YEARS("years", Dimension.TIME, "12", "year yr yrs y a jahr jahre an ans ano anos"),
  MONTHS("months", Dimension.TIME, "1", "month monate mois meses"),
  M2("m2", Dimension.AREA, "1", "sqm"),
  HA("ha", Dimension.AREA, "10000", "hectare hectares"),
  KM2("km2", Dimension.AREA, "1000000", ""),
  ACRE("acre", Dimension.AREA, "4046.8564224", "ac acres");

  private enum Dimension {
    LENGTH,
    MASS,
    VOLUME,
    DENSITY,
    TIME,
    AREA
  }

  private static final Map<String, Unit> BY_SPELLING = new HashMap<>();

  static {
    for (Unit unit : values()) {
      BY_SPELLING.put(Spelling.squeeze(unit.symbol), unit);
      for (String spelling : unit.spellings.split(" ", -1)) {
        BY_SPELLING.put(spelling, unit);
        if (spelling.length() > 3) {
          BY_SPELLING.put(spelling + "s", unit);
        }
      }
    }
    BY_SPELLING.remove("");
  }

  private final String symbol;
  private final Dimension dimension;
  private final BigDecimal size;
  private final String spellings;

  Unit(String symbol, Dimension dimension, String size, String spellings) {
    this.symbol = symbol;
    this.dimension = dimension;
    this.size = new BigDecimal(size);
    this.spellings = spellings;
  }

  /** Finds a unit by its symbol or name, such as {@code cm}, {@code m³} or {@code g cm-3}. */
  public static Optional<Unit> find(String text) {
    String squeezed = Spelling.squeeze(text);
    // Only the capital tells a megagram from a milligram.
    if (text.contains("Mg") && squeezed.startsWith("mg")) {
      squeezed = "t" + squeezed.substring(2);
    }
    return Optional.ofNullable(BY_SPELLING.get(squeezed));
  }

  /** Returns the unit of that name, or refuses it with the known ones. */
  public static Unit of(String text) {
    List<String> symbols = Stream.of(values()).map(Unit::toString).toList();
    return find(text)
        .orElseThrow(
            () ->
                new BadInputException(
                    "unknown unit "
                        + Words.quote(text)
                        + ". Use one of: "
                        + String.join(", ", symbols)
                        + "."));
  }

  /** Returns the units that measure the same thing as this one, itself included. */
  public List<Unit> alternatives() {
    return Stream.of(values()).filter(other -> other.dimension == dimension).toList();
  }

  /** Converts a value in this unit to another unit of the same kind. */
  public double convert(double value, Unit target) {
    if (target.dimension != dimension) {
      throw new IllegalArgumentException("cannot convert " + this + " to " + target);
    }
    if (target == this || !Double.isFinite(value)) {
      return value;
    }
    BigDecimal asWritten = new BigDecimal(NumberOutput.toString(value, true));
    BigDecimal divisor = target.size.stripTrailingZeros();
    // Most standard units are a power of ten, by which it is much faster to divide.
    return (divisor.unscaledValue().equals(BigInteger.ONE)
            ? asWritten.multiply(size).scaleByPowerOfTen(divisor.scale())
            : asWritten.multiply(size).divide(divisor, MathContext.DECIMAL128))
        .doubleValue();
  }

  /** Returns the symbol, as configs spell it. */
  @Override
  public String toString() {
    return symbol;
  }
}
