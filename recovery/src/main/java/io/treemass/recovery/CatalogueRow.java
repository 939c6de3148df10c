package io.treemass.recovery;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.treemass.model.BiomassModel;
import io.treemass.model.ModelSpec;
import io.treemass.model.Provenance;
import io.treemass.model.Range;
import io.treemass.model.Scale;
import io.treemass.model.formula.Formula;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.Unit;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads one row of a sheet as a published equation, and notes how. */
final class CatalogueRow {
  /** A residual sd of this or more is one of masses, unless the row says otherwise. */
  private static final double LEAST_KILOGRAMS = 1;

  private final EquationSheet sheet;
  private final SheetColumns columns;
  private final int position;
  private final List<Notice> notes = new ArrayList<>();
  private final List<String> assumed = new ArrayList<>();
  private String scaleReason = "";
  private Optional<RowRanges> ranges = Optional.empty();
  private boolean sizeAssumed;

  /** Gives the recovered model, with a limit to its correction if that is needed. */
  private Function<MethodResult, BiomassModel> limited = MethodResult::model;

  CatalogueRow(EquationSheet sheet, SheetColumns columns, int position) {
    this.sheet = sheet;
    this.columns = columns;
    this.position = position;
  }

  private String text(SheetField field) {
    return columns.text(field, position);
  }

  /** Takes whether there is an inventory to draw trees from. */
  PublishedEquation equation(String response, boolean hasInventory) {
    RowFormula formula =
        RowFormula.of(
            columns,
            position,
            RowFormula.form(columns, position, sheet.forms()),
            unit(SheetField.DENSITY_UNIT, Variable.DENSITY.key()));
    PastedEquation pasted = formula.reading().equation();
    noteReading(formula.reading(), response);
    RowStatistics given = new RowStatistics(columns, position, notes);
    ModelSpec unscaled = withUnits(response, pasted);
    List<String> predictors =
        unscaled.predictors(
            Stream.concat(pasted.coefficients().keySet().stream(), Stream.of(ModelSpec.SIGMA))
                .toList());
    DensityUnit.check(unscaled, pasted.coefficients());
    Optional<EquationSheet.Usual> usual = sheet.usual(response, predictors);
    RowRanges own = new RowRanges(columns, position, predictors);
    ranges = Optional.of(own);
    RowScatter scatter =
        new RowScatter(given, own.values(unscaled, pasted.coefficients(), predictors), usual);
    ModelSpec spec = unscaled.withScale(scale(pasted, given, scatter));
    Optional<Double> sigma = given.sigma.filter(value -> isSigma(value, spec.scale()));
    boolean lacksScatter =
        (given.r2.isEmpty() && sigma.isEmpty() && formula.errors().isEmpty())
            || (given.generalised && usual.isPresent());
    if (usual.isEmpty()) {
      requireStatistics(given, lacksScatter);
    }
    sizeAssumed = given.n.isEmpty() || (given.generalised && lacksScatter);
    Published published =
        Published.ofTrees(sizeAssumed ? usual.orElseThrow().trees() : given.n.orElseThrow());
    if (sizeAssumed) {
      assumed.add("a sample of " + published.n() + " trees");
    }
    Optional<Double> correction =
        correction(formula.reading(), spec.scale().isLog() || lacksScatter);
    if (lacksScatter) {
      published = withUsualScatter(published, usual.orElseThrow(), spec.scale());
      // An equation that is not known to have been fitted to logarithms is taken as it is printed.
      correction =
          correction.or(
              () -> Optional.of(1.0).filter(unused -> !spec.scale().isLog() || given.generalised));
    } else {
      published =
          given.r2.isPresent() ? published.withR2(given.r2.get(), given.adjusted) : published;
      published =
          sigma.map(published::withSigma).orElse(published).withStandardErrors(formula.errors());
      published = given.generalised ? published.asGeneralised() : published;
      boolean sizesAssumed = !hasInventory && !own.statesSizes(predictors);
      limited = result -> scatter.limited(result, sigma, sizesAssumed, notes);
    }
    published = correction.map(published::withCorrection).orElse(published);
    published =
        withRanges(
            columns.isSet(SheetField.POOLED, position) ? published.asPooled() : published,
            spec,
            pasted,
            predictors,
            hasInventory || usual.isEmpty());
    noteAssumed(given);
    return new PublishedEquation(
        lacksScatter ? spec.withScale(Scale.LOG) : spec,
        pasted.coefficients(),
        published,
        Set.of(),
        true);
  }

  private static void requireStatistics(RowStatistics given, boolean lacksScatter) {
    if (lacksScatter || given.n.isEmpty()) {
      throw new BadInputException(
          "the row gives no "
              + (lacksScatter
                  ? "R²" + (given.n.isEmpty() ? " and no sample size" : "")
                  : "sample size")
              + ".");
    }
  }

  private Published withUsualScatter(Published published, EquationSheet.Usual usual, Scale scale) {
    assumed.add(0, "a scatter of " + Words.number(100 * usual.scatter(), 2) + " % between trees");
    if (!scale.isLog()) {
      scaleReason =
          "the assumed scatter is in logarithms, although the fit is taken to be on the original"
              + " scale, because "
              + scaleReason;
    }
    return published.withSigma(usual.scatter());
  }

  private void noteAssumed(RowStatistics given) {
    if (!assumed.isEmpty()) {
      notes.add(
          NoticeCode.STATISTICS_ASSUMED.of(
              (given.generalised
                      ? "It was fitted to other equations, so its R² says nothing of trees"
                      : "Not all of its statistics are given")
                  + ". Its error is assumed, from what is usual for such equations: "
                  + String.join(", ", assumed)
                  + "."));
    }
  }

  private void noteReading(EquationReading reading, String response) {
    reading.notices().stream()
        .filter(
            note ->
                note.is(NoticeCode.NUMBER_HELD)
                    || note.is(NoticeCode.SCALE_IN_DOUBT)
                    || note.is(NoticeCode.DENSITY_OF_ROW))
        .forEach(notes::add);
    reading.notices().stream()
        .filter(note -> note.is(NoticeCode.RESPONSE_ASSUMED) && text(SheetField.RESPONSE).isEmpty())
        .forEach(
            note ->
                notes.add(
                    NoticeCode.RESPONSE_IN_DOUBT.of(
                        note.text() + " in a column headed response.")));
    if (response.equals(Variable.AGB.key()) && Responses.lacksStump(text(SheetField.RESPONSE))) {
      notes.add(
          NoticeCode.ABOVE_STUMP.of(
              "It gives the mass above the stump, which is a few percent less than that above"
                  + " ground."));
    }
  }

  private boolean isSigma(double value, Scale scale) {
    boolean possible = !scale.isLog() || value * scale.logOfBase() <= RowStatistics.MOST_LOG_SIGMA;
    if (!possible) {
      notes.add(
          NoticeCode.STATISTICS_READ.of(
              Words.number(value) + " cannot be the residual sd of logarithms, and is not used"));
    }
    return possible;
  }

  private Published withRanges(
      Published bare,
      ModelSpec spec,
      PastedEquation pasted,
      List<String> predictors,
      boolean statedOnly) {
    RowRanges own = ranges.orElseThrow();
    Published published = bare;
    for (Map.Entry<String, Range> range :
        (statedOnly ? own.closed() : own.spread(spec, pasted.coefficients(), predictors))
            .entrySet()) {
      published = published.withRange(range.getKey(), range.getValue());
      if (range.getKey().equals(Variable.D.key()) && !own.closed().containsKey(range.getKey())) {
        assumed.add("felled trees of " + range.getValue() + " cm");
      }
    }
    return published;
  }

  /**
   * Returns the factor that is still to be applied. In allodb, bias_corrected says that the paper
   * has a correction; where it gives that as a factor, the coefficients are the paper's own,
   * without it. Some rows hold an error or a percentage in its place.
   *
   * @param applies whether the row's errors are on a log scale, to which alone a factor belongs
   */
  private Optional<Double> correction(EquationReading reading, boolean applies) {
    Optional<Double> given = columns.number(SheetField.CORRECTION, position);
    Optional<Double> factor = given.filter(each -> each == 1 || EquationReading.isCorrection(each));
    if (given.isPresent() && factor.isEmpty()) {
      notes.add(
          NoticeCode.CORRECTION_IN_DOUBT.of(
              Words.number(given.get())
                  + " cannot be a correction factor, which is a little above 1, and is not used"));
    }
    boolean beside =
        factor.isPresent()
            && columns
                .of(SheetField.CORRECTED)
                .filter("bias_corrected"::equalsIgnoreCase)
                .isPresent();
    boolean held =
        reading.holdsCorrection() || (columns.isSet(SheetField.CORRECTED, position) && !beside);
    if (!applies) {
      factor
          .filter(each -> each != 1 && !held)
          .ifPresent(
              each ->
                  notes.add(
                      NoticeCode.CORRECTION_NOT_APPLIED.of(
                          "Its correction factor, "
                              + Words.number(each)
                              + ", is not applied. Such a factor belongs to a fit to logarithms,"
                              + " and this fit is taken to be on the original scale, because "
                              + scaleReason
                              + ". If the paper applies the factor, multiply the equation by"
                              + " it.")));
      return Optional.empty();
    } else if (held) {
      notes.add(
          NoticeCode.ALREADY_CORRECTED.of(
              "the equation holds its correction, so no factor is applied again"));
      return Optional.of(1.0);
    }
    return factor;
  }

  private ModelSpec withUnits(String response, PastedEquation pasted) {
    Optional<Unit> inResponse = Responses.unit(text(SheetField.RESPONSE));
    Optional<Unit> output =
        text(SheetField.UNIT).isEmpty()
            ? inResponse.or(() -> sheet.unit(response))
            : unit(SheetField.UNIT, response);
    if (inResponse.isPresent() && !inResponse.equals(output)) {
      throw new BadInputException(
          "the response is in "
              + inResponse.get()
              + ", but the row's unit is "
              + text(SheetField.UNIT)
              + ". Keep the one that the equation gives.");
    }
    ModelSpec spec = ModelSpec.of(response, pasted.equation());
    if (output.isPresent() && Variable.unitOf(response).isPresent()) {
      spec = spec.withUnit(response, output.get());
    } else if (output.isPresent() && Unit.KG.alternatives().contains(output.get())) {
      // A part such as bark has no standard unit, so the equation itself is made to give kg.
      spec = spec.withEquation(spec.equation().times(output.get().convert(1, Unit.KG)));
    }
    Set<String> read = spec.equation().names();
    String basal = Variable.BASAL_D.key();
    Optional<Unit> diameter = unit(SheetField.D_UNIT, Variable.D.key());
    Optional<Unit> base = unit(SheetField.BASAL_UNIT, basal).or(() -> diameter);
    Optional<Unit> height =
        unit(SheetField.H_UNIT, Variable.H.key()).filter(unused -> read.contains(Variable.H.key()));
    if (read.contains(Variable.H.key())
        && height.isEmpty()
        && diameter.filter(Unit.INCH::equals).isPresent()) {
      throw new BadInputException(
          "the diameter is in inches, and the height has no unit. Add a column h_unit, with ft or"
              + " m.");
    } else if ((read.contains(basal) ? base : diameter).isEmpty() || output.isEmpty()) {
      notes.add(
          NoticeCode.EQUATION_UNITS_ASSUMED.of(
              "units that the row does not give are taken as cm and kg"));
    }
    Optional<Unit> density =
        unit(SheetField.DENSITY_UNIT, Variable.DENSITY.key())
            .filter(unused -> read.contains(Variable.DENSITY.key()));
    spec = diameter.isPresent() ? spec.withUnit(Variable.D.key(), diameter.get()) : spec;
    spec = base.isPresent() && read.contains(basal) ? spec.withUnit(basal, base.get()) : spec;
    spec = height.isPresent() ? spec.withUnit(Variable.H.key(), height.get()) : spec;
    return density.isPresent() ? spec.withUnit(Variable.DENSITY.key(), density.get()) : spec;
  }

  private Optional<Unit> unit(SheetField field, String variable) {
    return Optional.of(text(field))
        .filter(text -> !text.isEmpty())
        .map(Unit::of)
        .or(() -> sheet.unit(variable));
  }

  /**
   * The stated method of fitting decides, then the equation's form, then the flag, then the size of
   * the residual sd.
   */
  private Scale scale(PastedEquation pasted, RowStatistics given, RowScatter scatter) {
    String fitting = text(SheetField.SCALE).toLowerCase(Locale.ROOT);
    Formula formula = Formula.parse(pasted.equation());
    Set<String> names = pasted.coefficients().keySet();
    boolean linear = formula.isLinearIn(names);
    Scale log = pasted.scale().orElse(fitting.contains("10") ? Scale.LOG10 : Scale.LOG);
    if (fitting.equals("original")) {
      return decide(Scale.ORIGINAL, "the row says so");
    } else if (fitting.matches("log|ln|log10")) {
      return decide(
          fitting.equals("log") ? log : fitting.equals("ln") ? Scale.LOG : Scale.LOG10,
          "the row says so");
    } else if (linear && names.size() > 1) {
      return decide(Scale.ORIGINAL, "the equation is a sum of terms, linear in its coefficients");
    } else if (fitting.contains("log")) {
      return decide(log, "the regression is described as " + Words.quote(fitting));
    } else if (pasted.scale().isPresent()) {
      return decide(log, "the equation is written as a back-transformed logarithm");
    } else if (!linear && fitting.matches("(simple )?linear")) {
      return decide(
          log, "the regression is described as linear, which a power law is only on the log scale");
    } else if (text(SheetField.LOGGED).equals("1")) {
      return decide(log, "log_biomass is 1");
    } else if (columns
        .number(SheetField.CORRECTION, position)
        .filter(EquationReading::isCorrection)
        .isPresent()) {
      return decide(log, "it has a correction factor");
    } else if (given
            .sigma
            .filter(value -> value < LEAST_KILOGRAMS && scatter.suitsLogarithms(value))
            .isPresent()
        && text(SheetField.UNIT).matches("(?i)|kg|g|lbs?")) {
      return decide(log, "its residual sd is too small for one of masses");
    }
    return decide(Scale.ORIGINAL, "nothing in the row points to logarithms");
  }

  private Scale decide(Scale scale, String reason) {
    String flag = text(SheetField.LOGGED);
    scaleReason =
        reason
            + (flag.equals(scale.isLog() ? "0" : "1") ? ", although log_biomass is " + flag : "");
    return scale;
  }

  /** Gives a recovered model the row's own description, and takes from it what was only assumed. */
  BiomassModel described(MethodResult recovered, EquationSheet.Row row, boolean hasInventory) {
    BiomassModel model = limited.apply(recovered);
    ObjectNode details = model.provenance().details();
    details
        .putObject("catalogue")
        .put("id", row.id())
        .put("source", row.reference())
        .put("taxon", row.taxon())
        .put("quantity", text(SheetField.RESPONSE))
        .put("equation", RowFormula.form(columns, position, sheet.forms()));
    Optional.of(text(SheetField.ZONE).toLowerCase(Locale.ROOT))
        .filter(zone -> zone.matches("tropical|temperate"))
        .ifPresent(zone -> details.put("zone", zone));
    Provenance origin =
        new Provenance(
            model.provenance().method(),
            sizeAssumed ? 0 : model.provenance().trees(),
            true,
            details);
    return model
        .withProvenance(origin)
        .withRanges(hasInventory ? model.ranges() : ranges.orElseThrow().closed())
        .withNotices(notes);
  }

  /** Returns the ranges that the row states, whose ends may be open. */
  Map<String, Range> ranges() {
    return ranges.map(own -> own.stated).orElse(Map.of());
  }

  String scaleReason() {
    return scaleReason;
  }

  List<Notice> notes() {
    return notes;
  }
}
