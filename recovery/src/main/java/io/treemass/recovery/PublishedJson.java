package io.treemass.recovery;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.treemass.model.Covariance;
import io.treemass.model.Range;
import io.treemass.model.json.JsonText;
import io.treemass.model.json.Setting;
import io.treemass.tables.Variable;
import java.util.List;
import java.util.Map;

/** The {@code published} block of a config. */
public final class PublishedJson {
  private PublishedJson() {}

  /** Reads the block. */
  public static Published read(Setting block) {
    block.allow(
        "r2",
        "n",
        "adjusted",
        "sigma",
        "se",
        "covariance",
        "weights",
        "weighting",
        "range",
        "correction",
        "corrected",
        "generalised",
        "pooled",
        "between_studies",
        "studies");
    if (isSet(block, "corrected") && block.find("correction").isPresent()) {
      throw block.problem(
          "\"corrected\" says that the equation already holds its correction, and \"correction\""
              + " would apply one again. Keep the one that is true.");
    }
    Published.Weighting weighting =
        block
            .find("weighting")
            .map(value -> value.choice(List.of(Published.Weighting.values())))
            .orElse(Published.Weighting.VARIANCE);
    Published published = block.get("n").within(() -> Published.ofTrees(block.get("n").count(0)));
    published =
        block.apply(
            "r2",
            published,
            (before, value) -> before.withR2(value.number(), isSet(block, "adjusted")));
    published =
        block.apply("sigma", published, (before, value) -> before.withSigma(value.number()));
    published =
        block.apply(
            "se",
            published,
            (before, value) -> before.withStandardErrors(value.entries(Setting::number)));
    published =
        block.apply(
            "between_studies",
            published,
            (before, value) -> before.withBetweenStudies(value.entries(Setting::number)));
    published =
        block.apply("studies", published, (before, value) -> before.withStudies(value.count(0)));
    published =
        block.apply(
            "covariance",
            published,
            (before, value) -> before.withCovariance(Covariance.read(value)));
    published =
        block.apply(
            "weights", published, (before, value) -> before.withWeights(value.text(), weighting));
    published = block.apply("range", published, PublishedJson::withRanges);
    published =
        block.apply(
            "correction", published, (before, value) -> before.withCorrection(value.number()));
    published = isSet(block, "corrected") ? published.withCorrection(1) : published;
    published = isSet(block, "pooled") ? published.asPooled() : published;
    return isSet(block, "generalised") ? published.asGeneralised() : published;
  }

  private static boolean isSet(Setting block, String key) {
    return block.find(key).map(Setting::flag).orElse(false);
  }

  private static Published withRanges(Published before, Setting block) {
    Published published = before;
    for (Map.Entry<String, Setting> entry :
        (block.isList() ? Map.of(Variable.D.key(), block) : block.entries()).entrySet()) {
      String name = Variable.headed(entry.getKey()).map(Variable::key).orElse(entry.getKey());
      published = published.withRange(name, Range.read(entry.getValue()));
    }
    return published;
  }

  /** Writes the block. */
  public static ObjectNode write(Published published) {
    ObjectNode block = JsonText.object().put("n", published.n());
    published.r2().ifPresent(r2 -> block.put("r2", r2).put("adjusted", published.isAdjusted()));
    published.sigma().ifPresent(sigma -> block.put("sigma", sigma));
    published
        .standardErrors()
        .forEach((name, error) -> block.withObjectProperty("se").put(name, error));
    published
        .betweenStudies()
        .forEach((name, sd) -> block.withObjectProperty("between_studies").put(name, sd));
    published.studies().ifPresent(count -> block.put("studies", count));
    published
        .weights()
        .ifPresent(
            weights ->
                block
                    .put("weights", weights.toString())
                    .put("weighting", published.weighting().toString()));
    published
        .ranges()
        .forEach(
            (name, range) ->
                block
                    .withObjectProperty("range")
                    .set(name, JsonText.array(range.min(), range.max())));
    published.correction().ifPresent(factor -> block.put("correction", factor));
    if (published.isPooled()) {
      block.put("pooled", true);
    }
    return published.isGeneralised() ? block.put("generalised", true) : block;
  }
}
