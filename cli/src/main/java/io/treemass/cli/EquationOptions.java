package io.treemass.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.treemass.jobs.Config;
import io.treemass.model.json.JsonText;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Variable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that describe a published equation. They override the config. */
final class EquationOptions {
  @Option(
      names = "--equation",
      paramLabel = "TEXT",
      description = "The equation, with named coefficients or with its numbers in place.")
  @Nullable String equation;

  @Option(
      names = "--coef",
      paramLabel = "NAME=VALUE",
      description = "A coefficient's published value.")
  Map<String, Double> coefficients = new LinkedHashMap<>();

  @Option(names = "--fix", paramLabel = "NAME", description = "A coefficient to hold fixed.")
  List<String> fixed = new ArrayList<>();

  @Option(
      names = "--scale",
      paramLabel = "SCALE",
      description = "Where R² was computed: original, log or log10.")
  @Nullable String scale;

  @Option(
      names = "--response",
      paramLabel = "NAME",
      description = "What the equation gives (default: agb).")
  @Nullable String response;

  @Option(
      names = "--unit",
      paramLabel = "NAME=UNIT",
      description = "A unit that the equation is written in, as in d=in or agb=lb.")
  Map<String, String> units = new LinkedHashMap<>();

  @Option(names = "--r2", paramLabel = "R2", description = "The published R², between 0 and 1.")
  @Nullable Double r2;

  @Option(names = "--adjusted", description = "That R² is an adjusted one.")
  @Nullable Boolean adjusted;

  @Option(names = "--n", paramLabel = "N", description = "The number of trees behind the equation.")
  @Nullable Integer n;

  @Option(names = "--sigma", paramLabel = "SD", description = "The published residual sd.")
  @Nullable Double sigma;

  @Option(
      names = "--se",
      paramLabel = "NAME=VALUE",
      description = "A coefficient's published standard error.")
  Map<String, Double> errors = new LinkedHashMap<>();

  @Option(
      names = "--range",
      paramLabel = "NAME=MIN:MAX",
      description = "The fitted range in standard units, as in d=5:50.")
  Map<String, String> ranges = new LinkedHashMap<>();

  @Option(
      names = "--sd",
      paramLabel = "FORMULA",
      description = "A published variance function, as in sigma*fitted^0.9.")
  @Nullable String sd;

  @Option(
      names = "--between-studies",
      paramLabel = "NAME=SD",
      description = "A coefficient's sd between studies, in a mixed model.")
  Map<String, Double> betweenStudies = new LinkedHashMap<>();

  @Option(
      names = "--studies",
      paramLabel = "N",
      description = "The number of studies behind those sds.")
  @Nullable Integer studies;

  @Option(
      names = "--weights",
      paramLabel = "FORMULA",
      description = "The weights of the fit, as in d^-2.")
  @Nullable String weights;

  @Option(
      names = "--correction",
      paramLabel = "FACTOR",
      description = "A correction factor that is still to be applied.")
  @Nullable Double correction;

  @Option(names = "--corrected", description = "The equation already holds its correction factor.")
  @Nullable Boolean corrected;

  @Option(
      names = "--pooled",
      description =
          "The equation was fitted across many sites, so its residual holds their differences.")
  @Nullable Boolean pooled;

  @Option(
      names = "--species",
      paramLabel = "NAME",
      description = "The species or genus that the equation is for. Other trees are flagged.")
  @Nullable String species;

  Config over(Config config) {
    ObjectNode model =
        JsonText.object()
            .put("equation", equation)
            .put("sd", sd)
            .put("scale", scale)
            .put("response", response);
    coefficients.forEach(
        (name, value) -> model.withObjectProperty("coefficients").put(name, value));
    fixed.forEach(name -> model.withArrayProperty("fixed").add(name));
    units.forEach(
        (name, unit) ->
            model
                .withObjectProperty("units")
                .put(Variable.headed(name).map(Variable::key).orElse(name), unit));

    ObjectNode published =
        JsonText.object()
            .put("r2", r2)
            .put("adjusted", adjusted)
            .put("n", n)
            .put("studies", studies)
            .put("sigma", sigma)
            .put("weights", weights)
            .put("correction", correction)
            .put("corrected", corrected)
            .put("pooled", pooled);
    errors.forEach((name, value) -> published.withObjectProperty("se").put(name, value));
    betweenStudies.forEach(
        (name, value) -> published.withObjectProperty("between_studies").put(name, value));
    ranges.forEach(
        (name, ends) -> {
          if (!ends.matches("\\d+(\\.\\d+)?[:-]\\d+(\\.\\d+)?")) {
            throw new BadInputException(
                "--range " + name + "=" + ends + " is not a range. Write it as " + name + "=5:50.");
          }
          published
              .withObjectProperty("range")
              .set(
                  name,
                  JsonText.array(
                      Stream.of(ends.split("[:-]", -1))
                          .mapToDouble(Double::parseDouble)
                          .toArray()));
        });
    return config
        .with("model", model)
        .with("published", published)
        .with("", JsonText.object().put("species", species));
  }
}
