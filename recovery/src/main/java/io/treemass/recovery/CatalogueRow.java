package io.treemass.recovery;

import io.treemass.model.ModelSpec;
import io.treemass.model.Range;
import io.treemass.model.Scale;
import io.treemass.model.formula.Formula;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Unit;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One row of a table of published equations, with the columns of allodb or shorter names. */
final class CatalogueRow {
  /** Sources whose equations were fitted to other equations. */
  private static final Pattern GENERALISED =
      Pattern.compile("(?i).*(jenkins|chojnacky|muukkonen).*");

  /** The columns that are read, each with the headers that it may have. */
  enum Field {
    ID("equation_id id"),
    SOURCE("ref_id source reference"),
    TAXON("equation_taxa species taxon"),
    QUANTITY("dependent_variable response"),
    EQUATION("equation_allometry equation"),
    DIAMETER_UNIT("dbh_units_original d_unit"),
    OUTPUT_UNIT("output_units_original unit"),
    MIN("dbh_min_cm d_min"),
    MAX("dbh_max_cm d_max"),
    N("sample_size n"),
    R2("r_squared r2 R2 R²"),
    FITTING("regression_model scale"),
    LOGGED("log_biomass"),
    CORRECTED("bias_corrected corrected"),
    CORRECTION("bias_correction_factor correction");

    private final String headers;

    Field(String headers) {
      this.headers = headers;
    }

    List<String> headers() {
      return List.of(headers.split(" ", -1));
    }

    Optional<String> column(TreeTable table) {
      return headers().stream()
          .flatMap(header -> table.columns().stream().filter(header::equalsIgnoreCase))
          .findFirst();
    }
  }

  private final TreeTable row;
  private final List<Notice> notes = new ArrayList<>();
  private String scaleReason = "";

  CatalogueRow(TreeTable table, int position) {
    row = table.select(position);
  }

  String text(Field field) {
    return field.column(row).map(column -> row.text(column).get(0)).orElse("");
  }

  private Optional<Double> number(Field field) {
    // Catalogues mark gaps with codes such as NI and NRA.
    return text(field).matches("\\D*")
        ? Optional.empty()
        : field.column(row).map(column -> row.numbers(column)[0]);
  }

  PublishedEquation equation() {
    Published published = statistics();
    EquationReading reading = EquationReading.of(text(Field.EQUATION), Set.of(), true);
    PastedEquation pasted = reading.equation();
    reading.notices().stream().filter(note -> note.is(NoticeCode.NUMBER_HELD)).forEach(notes::add);
    String response = pasted.response().orElseGet(this::response);
    ModelSpec spec = withUnits(response, pasted.equation()).withScale(scale(pasted));
    if (spec.scale().isLog()) {
      published = correction(reading).map(published::withCorrection).orElse(published);
    }
    return new PublishedEquation(spec, pasted.coefficients(), published, Set.of(), true);
  }

  /**
   * Returns the factor that is still to be applied. In allodb, bias_corrected says that the paper
   * has a correction; where it gives that as a factor, the coefficients are the paper's own,
   * without it. Some rows hold an error or a percentage in its place.
   */
  private Optional<Double> correction(EquationReading reading) {
    Optional<Double> given = number(Field.CORRECTION);
    Optional<Double> factor = given.filter(each -> each == 1 || EquationReading.isCorrection(each));
    if (given.isPresent() && factor.isEmpty()) {
      notes.add(
          NoticeCode.CORRECTION_IN_DOUBT.of(
              Words.number(given.get())
                  + " cannot be a correction factor, which is a little above 1, and is not used"));
    }
    boolean marked = text(Field.CORRECTED).matches("(?i)1|true|yes");
    boolean beside =
        factor.isPresent()
            && Field.CORRECTED.column(row).filter("bias_corrected"::equalsIgnoreCase).isPresent();
    if (reading.holdsCorrection() || (marked && !beside)) {
      notes.add(
          NoticeCode.ALREADY_CORRECTED.of(
              "the equation holds its correction, so no factor is applied again"));
      return Optional.of(1.0);
    }
    return factor;
  }

  private Published statistics() {
    List<String> absent =
        Stream.of(Field.R2, Field.N)
            .filter(field -> number(field).isEmpty())
            .map(field -> field == Field.N ? "sample size" : "R²")
            .toList();
    if (!absent.isEmpty()) {
      throw new BadInputException("the row gives no " + String.join(" and no ", absent) + ".");
    }
    double n = number(Field.N).orElseThrow();
    if (n != Math.rint(n)) {
      throw new BadInputException("the sample size " + Words.number(n) + " is not a whole number.");
    }
    Published published = Published.of(number(Field.R2).orElseThrow(), (int) n);
    if (number(Field.MIN).isPresent() && number(Field.MAX).isPresent()) {
      published =
          published.withRange(
              Variable.D.key(),
              new Range(number(Field.MIN).orElseThrow(), number(Field.MAX).orElseThrow()));
    }
    return GENERALISED.matcher(text(Field.SOURCE)).matches()
        ? published.asGeneralised()
        : published;
  }

  private String response() {
    String quantity = text(Field.QUANTITY).toLowerCase(Locale.ROOT);
    if (quantity.isEmpty() || quantity.matches(".*(above.?ground|above stump).*")) {
      return Variable.AGB.key();
    }
    String word = quantity.replaceFirst("[^\\p{L}].*", "");
    return Variable.headed(quantity)
        .or(() -> Variable.headed(word))
        .map(Variable::key)
        .orElse(word.isEmpty() ? "mass" : word);
  }

  private ModelSpec withUnits(String response, String equation) {
    Optional<Unit> output = unit(Field.OUTPUT_UNIT);
    ModelSpec spec = ModelSpec.of(response, equation);
    if (output.isPresent() && Variable.unitOf(response).isPresent()) {
      spec = spec.withUnit(response, output.get());
    } else if (output.isPresent() && Unit.KG.alternatives().contains(output.get())) {
      // A part such as bark has no standard unit, so the equation itself is made to give kg.
      spec = spec.withEquation(spec.equation().times(output.get().convert(1, Unit.KG)));
    }
    Optional<Unit> diameter = unit(Field.DIAMETER_UNIT);
    if (diameter.isEmpty() || output.isEmpty()) {
      notes.add(
          NoticeCode.EQUATION_UNITS_ASSUMED.of(
              "units that the row does not give are taken as cm and kg"));
    }
    return diameter.isPresent() ? spec.withUnit(Variable.D.key(), diameter.get()) : spec;
  }

  private Optional<Unit> unit(Field field) {
    return Optional.of(text(field)).filter(text -> !text.isEmpty()).map(Unit::of);
  }

  /** The stated method of fitting decides, then the equation's form, then the flag. */
  private Scale scale(PastedEquation pasted) {
    String fitting = text(Field.FITTING).toLowerCase(Locale.ROOT);
    Formula formula = Formula.parse(pasted.equation());
    Set<String> names = pasted.coefficients().keySet();
    boolean linear = formula.isLinearIn(names);
    Scale log = pasted.scale().orElse(fitting.contains("10") ? Scale.LOG10 : Scale.LOG);
    if (fitting.equals("original")) {
      return decide(Scale.ORIGINAL, "the row says so");
    } else if (linear && names.size() > 1) {
      return decide(Scale.ORIGINAL, "the equation is a sum of terms, linear in its coefficients");
    } else if (fitting.contains("log")) {
      return decide(log, "the regression is described as " + Words.quote(fitting));
    } else if (pasted.scale().isPresent()) {
      return decide(log, "the equation is written as a back-transformed logarithm");
    } else if (!linear && fitting.matches("(simple )?linear")) {
      return decide(
          log, "the regression is described as linear, which a power law is only on the log scale");
    } else if (text(Field.LOGGED).equals("1")) {
      return decide(log, "log_biomass is 1");
    }
    return decide(Scale.ORIGINAL, "nothing in the row points to logarithms");
  }

  private Scale decide(Scale scale, String reason) {
    String flag = text(Field.LOGGED);
    scaleReason =
        reason
            + (flag.equals(scale.isLog() ? "0" : "1") ? ", although log_biomass is " + flag : "");
    return scale;
  }

  String scaleReason() {
    return scaleReason;
  }

  List<Notice> notes() {
    return notes;
  }
}
