package io.treemass.tables;

import java.util.List;
import java.util.Locale;

/** Every kind of {@link Notice}. A code that has been released keeps its name and its meaning. */
public enum NoticeCode {
  // Configs and tables
  UNUSED_KEY(Weight.WARNING),
  SEED_FROM_CONFIG(Weight.MINOR),
  ALL_NINES(Weight.DOUBT),
  IMPLAUSIBLE_COLUMN(Weight.DOUBT),
  IMPLAUSIBLE_ROWS(Weight.DOUBT),
  IMPOSSIBLE_COLUMN(Weight.FATAL),
  HIDDEN_ROWS(Weight.WARNING),
  KNOWN_LAYOUT(Weight.NOTE),
  PLOTS_WITHIN_SITES(Weight.WARNING),
  STATUS_UNKNOWN(Weight.WARNING),
  DEAD_LEFT_OUT(Weight.NOTE),
  DEAD_INCLUDED(Weight.WARNING),
  TREES_COUNTED(Weight.NOTE),
  COLUMN_SET_ASIDE(Weight.NOTE),
  OTHER_READING(Weight.NOTE),
  PLOTS_MAY_RECUR(Weight.WARNING),
  TABLE_RESHAPED(Weight.NOTE),
  DIAMETER_CLASSES(Weight.WARNING),
  AREA_WORKED_OUT(Weight.NOTE),
  SLENDER_TREES(Weight.MINOR),
  BELOW_BREAST_HEIGHT(Weight.WARNING),
  CODES_NAMED(Weight.NOTE),
  CODES_NOT_LISTED(Weight.WARNING),
  NAMES_CORRECTED(Weight.NOTE),
  RESULTS_REPLACED(Weight.NOTE),
  NO_FONTS(Weight.MINOR),

  // Felled trees and calibration
  BLANK_GROUP(Weight.MINOR),
  NO_SHARED_GROUP(Weight.MINOR),
  SEVERAL_SPECIES(Weight.DOUBT),
  SPECIES_NOT_LISTED(Weight.WARNING),
  MODEL_MISFIT(Weight.DOUBT),
  NOT_CONVERGED(Weight.FATAL),
  SAMPLING_LIMIT(Weight.MINOR),
  INSEPARABLE_PARAMETERS(Weight.MINOR),
  CORRELATED_PARAMETERS(Weight.MINOR),
  PRIOR_CUT(Weight.MINOR),
  PRIOR_CONFLICT(Weight.DOUBT),
  INFLUENTIAL_TREE(Weight.WARNING),

  STANDS_NOT_USED(Weight.WARNING),
  UNUSUAL_CORES(Weight.DOUBT),
  EXPANSION_BOUND(Weight.DOUBT),
  PRIORS_ALONE(Weight.DOUBT),
  NOT_MEASURED(Weight.NOTE),
  NO_FALLBACK(Weight.MINOR),

  // Published equations
  NAME_TRANSLATED(Weight.NOTE),
  RESPONSE_ASSUMED(Weight.WARNING),
  SCALE_INFERRED(Weight.NOTE),
  STRUCTURAL_NUMBER(Weight.NOTE),
  NUMBER_HELD(Weight.NOTE),
  ALREADY_CORRECTED(Weight.NOTE),
  EQUATION_UNITS_ASSUMED(Weight.DOUBT),
  SCALE_IN_DOUBT(Weight.DOUBT),
  CORRECTION_IN_DOUBT(Weight.WARNING),
  GENERALISED_EQUATION(Weight.FATAL),
  LOOKS_GENERALISED(Weight.DOUBT),
  IMPLAUSIBLE_EQUATION(Weight.FATAL),
  IMPLAUSIBLE_PRECISION(Weight.DOUBT),
  SMALL_SAMPLE(Weight.DOUBT),
  CONSTANT_SD(Weight.DOUBT),
  REFIT_INFLATES(Weight.DOUBT),
  COEFFICIENT_HELD(Weight.WARNING),
  PREDICTORS_ASSUMED_CORRELATED(Weight.WARNING),
  SMALL_INVENTORY(Weight.WARNING),
  OUTSIDE_PUBLISHED_RANGE(Weight.WARNING),
  NO_PUBLISHED_RANGE(Weight.DOUBT),
  NARROW_INVENTORY(Weight.FATAL),
  DRAWN_OVER_RANGE(Weight.NOTE),
  ABSURD_ERROR(Weight.FATAL),
  ILL_CONDITIONED(Weight.WARNING),
  FEW_REPLICATES(Weight.DOUBT),
  FAILED_REPLICATES(Weight.DOUBT),
  COARSE_COVARIANCE(Weight.DOUBT),
  SIGMA_DISAGREES(Weight.DOUBT),
  BETWEEN_STUDIES_NOT_SHOWN(Weight.MINOR),
  METHOD_NOT_COMPARED(Weight.MINOR),
  EQUATIONS_FAILED(Weight.WARNING),
  EQUATIONS_UNTRUSTED(Weight.WARNING),
  STATISTICS_READ(Weight.NOTE),
  STATISTICS_ASSUMED(Weight.DOUBT),
  ABOVE_STUMP(Weight.DOUBT),
  RESPONSE_IN_DOUBT(Weight.DOUBT),
  DENSITY_OF_ROW(Weight.DOUBT),
  CORRECTION_NOT_APPLIED(Weight.DOUBT),
  CORRECTION_LIMITED(Weight.DOUBT),
  SHEET_IN_DOUBT(Weight.WARNING),
  CONDITION_UNMET(Weight.WARNING),
  LESSER_DOUBTS(Weight.WARNING),
  CATALOGUE_READ(Weight.NOTE),
  BACK_TRANSFORMATION(Weight.NOTE),
  NO_EQUATION(Weight.WARNING),
  EQUATIONS_DISAGREE(Weight.NOTE),
  TREES_NOT_FOLLOWED(Weight.WARNING),
  EQUATION_CHANGED(Weight.WARNING),
  OTHER_ZONE(Weight.WARNING),
  CANNOT_TELL(Weight.NOTE),
  TREES_NOT_NEW(Weight.WARNING),

  // Fitting and validation
  GROWING_RESIDUALS(Weight.DOUBT),
  RESIDUALS_NOT_NORMAL(Weight.MINOR),
  ZERO_PLOT_CORRELATION(Weight.DOUBT),
  LARGE_NU(Weight.MINOR),
  ZERO_GROUP_VARIANCE(Weight.MINOR),
  FEW_GROUPS(Weight.DOUBT),
  FITS_FAILED(Weight.WARNING),
  LOW_COVERAGE(Weight.WARNING),

  // Prediction
  NO_PARAMETER_ERROR(Weight.WARNING),
  KNOWN_GROUPS(Weight.WARNING),
  FEW_DRAWS(Weight.MINOR),
  MISSING(Weight.WARNING),
  UNDEFINED(Weight.WARNING),
  ZERO(Weight.WARNING),
  UNSEEN(Weight.WARNING),
  FALLBACK(Weight.WARNING),
  VOLUME_NOT_USED(Weight.WARNING),
  NEGATIVE_EQUATION(Weight.WARNING),
  IMPUTED(Weight.MINOR),
  BELOW_RANGE(Weight.MINOR),
  ABOVE_RANGE(Weight.WARNING),
  CUT_AT_ZERO(Weight.MINOR),
  UNSTABLE_MEAN(Weight.WARNING),
  DENSITIES_LOOKED_UP(Weight.NOTE),
  DENSITY_UNKNOWN(Weight.WARNING),
  HEIGHT_MODEL(Weight.NOTE),
  HEIGHT_ERRORS(Weight.NOTE),
  LOW_HEIGHTS(Weight.DOUBT),
  ODD_HEIGHTS(Weight.DOUBT),
  HEIGHTS_EXTRAPOLATED(Weight.DOUBT),
  HEIGHTS_OF_FEW_PLOTS(Weight.DOUBT),
  HEIGHTS_BORROWED(Weight.WARNING),
  UNUSED_ERROR(Weight.MINOR),
  DEFAULT_COMPONENT_CORRELATION(Weight.NOTE),

  // Plots and totals
  DEFAULT_PLOT_CORRELATION(Weight.NOTE),
  EMPTY_PLOTS(Weight.NOTE),
  RANDOM_SAMPLE(Weight.NOTE),
  NO_PLOT(Weight.WARNING),
  REPEATED_IDENTIFIER(Weight.WARNING),
  UNREAD_STEM_COLUMN(Weight.WARNING),
  TREES_NOT_SUMMED(Weight.WARNING),
  STEMS_MISSING(Weight.VOID),
  PLOTS_NOT_PREDICTED(Weight.WARNING),
  PLOTS_WITHOUT_AREA(Weight.WARNING),
  SINGLE_PLOT(Weight.WARNING),
  STRATA_WITHOUT_AREAS(Weight.WARNING),
  PLOTS_EMPTIED(Weight.NOTE),
  PLOTS_REMOVED(Weight.NOTE),
  ABSENT_PLOTS(Weight.WARNING),
  PLOTS_IN_TURNS(Weight.WARNING),
  PLOTS_NOT_MEASURED(Weight.WARNING),
  STRATA_NOT_MEASURED(Weight.WARNING),
  LEADING_TREE(Weight.WARNING),
  STANDS_NOT_STRATA(Weight.WARNING),
  ODD_EMPTY_PLOT(Weight.WARNING),
  ODD_GROWTH(Weight.WARNING),
  VISITS_DIFFER(Weight.WARNING),
  STRATUM_CHANGED(Weight.WARNING),
  KEPT_FROM_OTHER_VISIT(Weight.NOTE),
  TREES_RENAMED(Weight.WARNING),
  TREES_NOT_PAIRED(Weight.WARNING),
  TREES_NOT_COMPARED(Weight.WARNING),
  TREES_NOT_SAMPLED(Weight.WARNING),
  PARTIAL_VISIT(Weight.WARNING),
  OLD_VISITS(Weight.WARNING),
  INTERVAL(Weight.NOTE),
  INTERVAL_IN_DOUBT(Weight.WARNING),
  NO_INTERVAL(Weight.NOTE),
  FLOWS(Weight.NOTE),
  NO_FLOWS(Weight.NOTE),
  SERIES_UNEVEN(Weight.WARNING),
  TARGET_IN_DOUBT(Weight.WARNING),
  NO_AREA(Weight.NOTE),
  THIN_STOCK(Weight.WARNING),
  HEAVY_STOCK(Weight.WARNING),
  IMPOSSIBLE_STOCK(Weight.VOID),
  CARBON_OF(Weight.NOTE),
  CARBON_OF_PART(Weight.WARNING),
  ROOT_RATIO(Weight.NOTE),
  ROOT_CLASS_CHANGED(Weight.WARNING),
  STANDARD_ON_STOCK(Weight.WARNING),
  NOTHING_CREDITABLE(Weight.WARNING),
  PARTS_SUMMED(Weight.NOTE),
  PART_NOT_SUMMED(Weight.WARNING),
  QUANTITY_NOT_SHARED(Weight.WARNING),

  // Sites and species
  SITE_ASSUMED(Weight.NOTE),
  ZONE_ASSUMED(Weight.WARNING),
  FELL_LOCAL_TREES(Weight.NOTE),
  ONE_STAND(Weight.NOTE),
  OTHER_SPECIES(Weight.WARNING),

  // The world prior
  WORLD_PRIOR(Weight.NOTE),
  SMALL_STEMS(Weight.NOTE),
  HEIGHT_ALONE(Weight.WARNING),
  LIFE_FORMS(Weight.NOTE),
  ROUGH_EQUATION(Weight.WARNING),
  NAMES_READ(Weight.NOTE),
  SYNONYMS(Weight.NOTE),
  NAME_AMBIGUOUS(Weight.WARNING),
  NAME_UNKNOWN(Weight.WARNING),
  NOT_WOODY(Weight.WARNING),
  THIN_DATA(Weight.WARNING),
  PARTS_DERIVED(Weight.NOTE),
  COLUMN_DERIVED(Weight.NOTE),
  FRESH_WEIGHTS_DRIED(Weight.NOTE),
  PARTS_APART(Weight.WARNING),
  PARTS_LEFT_OUT(Weight.WARNING),
  PARTS_JOINED(Weight.WARNING),
  COLUMN_BESIDE_MODEL(Weight.WARNING),
  DENSITY_NOT_USED(Weight.WARNING),
  ODD_FELLED_TREES(Weight.DOUBT),
  SECOND_OPINION(Weight.NOTE),
  FAR_FROM_WORLD(Weight.DOUBT),
  BEYOND_BELIEF(Weight.FATAL);

  private enum Weight {
    NOTE,
    /** A warning that seldom calls for any action. */
    MINOR,
    /** A warning about one run. */
    WARNING,
    /** A warning that also casts doubt on any model that the run makes. */
    DOUBT,
    /** What rules one run out. */
    VOID,
    /** A doubt that rules the model out. */
    FATAL
  }

  private final Weight weight;

  NoticeCode(Weight weight) {
    this.weight = weight;
  }

  /** Returns a notice of this kind. */
  public Notice of(String text) {
    return new Notice(toString(), severity(), text);
  }

  /** Returns a notice of this kind, with the options that would meet it. */
  public Notice of(String text, Remedy... remedies) {
    return of(text).with(List.of(remedies));
  }

  /** Returns how much such a notice matters. */
  public Notice.Severity severity() {
    return switch (weight) {
      case NOTE -> Notice.Severity.NOTE;
      case MINOR, WARNING, DOUBT -> Notice.Severity.WARNING;
      case VOID, FATAL -> Notice.Severity.UNTRUSTED;
    };
  }

  boolean isMinor() {
    return weight == Weight.MINOR;
  }

  /** Whether such a notice is saved in the model that it was raised about. */
  public boolean travels() {
    return weight == Weight.DOUBT || weight == Weight.FATAL;
  }

  /** Returns the code as {@code run.json} has it, such as {@code not_converged}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
