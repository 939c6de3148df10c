package io.treemass.model;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.treemass.model.json.JsonText;
import io.treemass.model.json.Setting;
import io.treemass.tables.TextFile;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** Saves and opens {@code model.json}. */
public final class ModelFile {
  private static final int FORMAT = 1;
  private static final long MOST_BYTES = 64L << 20;

  private ModelFile() {}

  /** Opens a saved model. */
  public static BiomassModel read(Path file) {
    return read(Setting.parse(TextFile.read(file, MOST_BYTES), file.toString()));
  }

  /** Reads a model from parsed JSON. */
  public static BiomassModel read(Setting root) {
    Setting format =
        root.find("format")
            .orElseThrow(
                () ->
                    root.problem(
                        "not a model file: it has no \"format\". Use the model.json that an earlier"
                            + " run wrote."));
    if (format.count(1) > FORMAT) {
      throw format.problem(
          "format "
              + format.count(1)
              + " is newer than the format "
              + FORMAT
              + " that this treemass reads. Upgrade treemass.");
    }
    root.allow(
        "format",
        "model",
        "parameters",
        "covariance",
        "df",
        "correction",
        "range",
        "labels",
        "provenance",
        "draws");
    return root.within(() -> model(root));
  }

  private static BiomassModel model(Setting root) {
    Map<String, Double> means =
        root.get("parameters").entries(value -> value.allow("mean", "sd").get("mean").number());
    BiomassModel model =
        BiomassModel.of(
                SpecJson.read(root.get("model")),
                means,
                Covariance.read(root.get("covariance")),
                Provenance.read(root.get("provenance")))
            .withRanges(
                root.find("range").map(block -> block.entries(Range::read)).orElse(Map.of()));
    model =
        root.find("labels")
            .map(block -> block.entries(Setting::texts))
            .map(model::withLabels)
            .orElse(model);
    model = root.find("df").map(Setting::number).map(model::withDegreesOfFreedom).orElse(model);
    model = root.find("correction").map(Setting::number).map(model::withCorrection).orElse(model);
    return root.find("draws").map(ModelFile::draws).map(model::withDraws).orElse(model);
  }

  private static Draws draws(Setting block) {
    return Draws.of(
        block.allow("chains", "values").get("values").entries(Setting::numbers),
        block.get("chains").count(1));
  }

  /** Saves a model to a file. */
  public static void write(BiomassModel model, Path file) throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      JsonText.write(json(model), out);
    }
  }

  /** Returns the content of a model's file. */
  public static ObjectNode json(BiomassModel model) {
    ObjectNode root = JsonText.object().put("format", FORMAT);
    root.set("model", SpecJson.write(model.spec()));
    ObjectNode parameters = root.putObject("parameters");
    model
        .means()
        .forEach(
            (name, mean) ->
                parameters
                    .putObject(name)
                    .put("mean", mean)
                    .put("sd", model.covariance().sd(name)));
    root.set("covariance", model.covariance().json());
    if (Double.isFinite(model.degreesOfFreedom())) {
      root.put("df", model.degreesOfFreedom());
    }
    model.correction().ifPresent(factor -> root.put("correction", factor));
    ObjectNode ranges = root.putObject("range");
    model
        .ranges()
        .forEach(
            (name, range) ->
                ranges.putObject(name).put("min", range.min()).put("max", range.max()));
    model
        .labels()
        .forEach((name, seen) -> root.withObjectProperty("labels").set(name, JsonText.array(seen)));
    root.set("provenance", model.provenance().json());
    model
        .draws()
        .ifPresent(
            draws -> {
              ObjectNode values =
                  root.putObject("draws").put("chains", draws.chains()).putObject("values");
              draws.names().forEach(name -> values.set(name, JsonText.array(draws.pooled(name))));
            });
    return root;
  }
}
