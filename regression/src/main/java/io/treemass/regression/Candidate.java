package io.treemass.regression;

import io.treemass.model.ModelSpec;
import io.treemass.model.ParameterNames;
import io.treemass.model.SpecJson;
import io.treemass.model.json.Setting;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Spelling;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A model to fit.
 *
 * @param starts starting values for any of its parameters; the rest are found
 * @param random the group and the parameters that vary with it, for a mixed model
 */
public record Candidate(ModelSpec spec, Map<String, Double> starts, Optional<Grouping> random) {
  /** Which parameters vary between the groups of which column. */
  public record Grouping(String column, List<String> parameters) {}

  /** Takes a model without random effects or starting values. */
  public static Candidate of(ModelSpec spec) {
    return new Candidate(spec, Map.of(), Optional.empty());
  }

  /** Lets parameters vary between the groups of a column. */
  public Candidate withRandom(String column, List<String> parameters) {
    return new Candidate(spec, starts, Optional.of(new Grouping(column, List.copyOf(parameters))));
  }

  /** Reads a config's {@code model} block, with its {@code coefficients} and {@code random}. */
  public static Candidate read(Setting block) {
    ModelSpec spec = SpecJson.read(block, "coefficients", "random");
    return new Candidate(
        spec,
        block.find("coefficients").map(values -> values.entries(Setting::number)).orElse(Map.of()),
        block
            .find("random")
            .map(
                random ->
                    new Grouping(
                        random.allow("group", "parameters").get("group").text(),
                        random.get("parameters").texts())));
  }

  /** Returns the names that are not columns. One that looks like a column's is refused. */
  public List<String> parameters(TreeTable trees) {
    for (String name : spec.names()) {
      // Without priors to declare the parameters, a misspelt column would quietly become one.
      boolean suspect =
          Variable.named(name).isPresent()
              || (name.length() > 2
                  && (Variable.headed(name).isPresent()
                      || Spelling.nearest(name, trees.columns()).isPresent()));
      boolean ours =
          Set.of(ModelSpec.SIGMA, ModelSpec.PLOT_CORRELATION).contains(name) || name.contains(".");
      if (suspect && !ours && !trees.has(name) && !starts.containsKey(name)) {
        ParameterNames.match(Set.of(name), trees, List.of(), "starting value");
      }
    }
    List<String> parameters = spec.names().stream().filter(name -> !trees.has(name)).toList();
    Stream.concat(
            starts.keySet().stream(),
            random.stream().flatMap(grouping -> grouping.parameters.stream()))
        .filter(name -> !parameters.contains(name))
        .findFirst()
        .ifPresent(
            name -> {
              throw new BadInputException(
                  Words.quote(name)
                      + " is not a parameter of the model"
                      + (trees.has(name)
                          ? ", but a column. Give the parameter another name."
                          : ". " + Spelling.advice(name, parameters)));
            });
    return parameters;
  }

  /** Returns the columns that every tree of the fit must have. */
  public List<String> columns(TreeTable trees) {
    return Stream.of(
            spec.predictors(parameters(trees)),
            List.of(spec.response()),
            random.stream().map(Grouping::column).toList())
        .flatMap(List::stream)
        .distinct()
        .toList();
  }
}
