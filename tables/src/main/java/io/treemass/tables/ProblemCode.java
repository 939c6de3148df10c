package io.treemass.tables;

import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Every kind of {@link Problem}. A code that has been released keeps its name and its meaning. */
public enum ProblemCode {
  /** Anything that has no code of its own. */
  BAD_INPUT,

  // Options
  BAD_VALUE,
  MISSING_OPTION,
  UNKNOWN_KEY,

  // Files and cells
  WHICH_SHEET,
  NO_SUCH_SHEET,
  DECIMAL_MARK,
  UNREADABLE_CELL,
  IMPOSSIBLE_VALUE,

  // Columns
  NO_COLUMN,
  NO_SUCH_HEADER,
  RIVAL_COLUMNS,
  COLUMNS_DIFFER,
  WHICH_AREA,
  TWO_AREAS,
  DENSITY_OR_STOCKING,
  COUNT_COLUMN,
  BAD_COUNT,
  STATUS_COLUMN,
  STATUS_CODES,
  SPECIES_CODES,
  SEVERAL_DIAMETERS,
  UNREAD_COLUMN,
  OTHER_SHEET,
  SUBPLOTS,
  BAF_UNIT,

  // Masses
  FRESH_OR_DRY,
  NO_DRY_FRACTION,
  MOISTURE_BASIS,
  BLANK_MOISTURE,
  TOTAL_WITH_ROOTS,
  WHICH_MASS,

  // Units
  LAYOUT_UNIT,
  MIXED_UNITS,
  ODD_STATURE,
  TALL_TREES,
  AREA_UNIT,
  THICK_TREES,
  SMALL_STEM_UNITS,
  BASAL_OR_BREAST,
  IMPLAUSIBLE_COLUMN,

  // Plots and visits
  LABELS_NOT_FILLED,
  LABELS_ALIKE,
  PLOTS_BEGIN_ANEW,
  PLOTS_RECUR,
  BLANK_SITE,
  SEVERAL_VISITS,
  NO_SUCH_VISIT,
  NO_VISIT_COLUMN,
  VISITS_UNORDERED,
  YEAR_CUTS_VISIT,
  NO_EARLIER_VISIT,
  PARTIAL_VISIT,

  // Models
  NO_SPECIES,
  AMBIGUOUS_NAME,
  NO_DENSITY,
  NO_RANGE,
  DENSITY_UNIT,
  NO_EQUATION,
  NO_AREA,
  ZERO_SIZE,
  INSEPARABLE_COEFFICIENTS;

  /** Returns a problem of this kind. */
  public Problem of(String cause, List<Remedy> remedies) {
    return new Problem(this, cause, remedies, Optional.empty());
  }

  /** Returns a problem of this kind, to throw. */
  public BadInputException error(String cause, Remedy... remedies) {
    return new BadInputException(of(cause, List.of(remedies)));
  }

  /** Returns the code as JSON has it, such as {@code several_visits}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
