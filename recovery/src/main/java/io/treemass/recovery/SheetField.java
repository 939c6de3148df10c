package io.treemass.recovery;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * The columns of a sheet of equations, each with the headers that it may have. Case, spaces and
 * punctuation do not count.
 */
enum SheetField {
  ID("equation_id id"),
  REFERENCE("ref_id source reference citation"),
  TAXON(
      "equation_taxa species taxon taxa scientific_name",
      "species|spp?|taxon|taxa|latin|scientific|botanical|binomial|especies?|especes?|essence|baumart"),
  GENUS("genus"),
  FAMILY("family"),
  GROUP("group species_group"),
  RESPONSE(
      "dependent_variable response quantity component output",
      "parts?|components?|compartments?|fractions?|organs?|tissues?|pools?|response|dependent|predicted|componente|compartiment|kompartiment"),
  EQUATION("equation_allometry equation formula"),
  FORM("form form_id form_code equation_form equation_form_id"),
  D_UNIT("dbh_units_original d_unit dbh_unit diameter_unit"),
  BASAL_UNIT("basal_d_unit collar_unit"),
  H_UNIT("h_unit height_unit"),
  DENSITY_UNIT("density_unit wd_unit"),
  UNIT("output_units_original unit units output_unit mass_unit biomass_unit agb_unit"),
  N("sample_size n"),
  R2("r_squared r2 rsq"),
  ADJUSTED_R2("adjusted_r2 adj_r2 r2_adj r2_adjusted"),
  R("r"),
  SIGMA("sigma see rse rmse syx residual_sd"),
  MSE("mse"),
  SCALE("regression_model scale"),
  LOGGED("log_biomass"),
  CORRECTED("bias_corrected corrected"),
  CORRECTION("bias_correction_factor correction correction_factor cf"),
  POOLED("pooled"),
  GENERALISED("generalised generalized"),
  ZONE("zone"),
  PRIORITY("priority"),
  WHERE("where");

  private final String headers;

  /** The words of which any one says that a header is about this field. */
  private final String keywords;

  SheetField(String headers) {
    this(headers, "");
  }

  SheetField(String headers, String keywords) {
    this.headers = headers;
    this.keywords = keywords;
  }

  private static List<String> words(String header) {
    String spaced =
        Normalizer.normalize(header, Normalizer.Form.NFKD)
            .replaceAll("\\p{M}", "")
            .replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", " ");
    return Stream.of(spaced.toLowerCase(Locale.ROOT).split("[^\\p{L}\\d]+", -1))
        .filter(word -> !word.isEmpty())
        .toList();
  }

  /** Whether a header has one of the field's words, and is not that of a count or a sum. */
  boolean isMentionedIn(String header) {
    List<String> words = words(header);
    return words.stream().anyMatch(word -> word.matches(keywords))
        && words.stream().noneMatch(word -> word.matches("n|no|number|count|sum|units?|min|max"));
  }

  /** Whether all words of a header say that it holds this field, as in "Tree species name". */
  boolean isDescribedBy(String header) {
    return isMentionedIn(header)
        && words(header).stream()
            .allMatch(
                word ->
                    word.matches(keywords + "|trees?|plant|biomass|names?|variable|of|the|or|s"));
  }

  List<String> headers() {
    return List.of(headers.split(" ", -1));
  }

  /** Returns the name by which a user gives it a column. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
