package io.treemass.model;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.treemass.model.formula.Formula;
import io.treemass.model.json.JsonText;
import io.treemass.model.json.Setting;
import io.treemass.tables.Unit;
import io.treemass.tables.Variable;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The {@code model} block, which configs and model files share. */
public final class SpecJson {
  private static final List<String> KEYS =
      List.of(
          "response",
          "define",
          "equation",
          "scale",
          "shift",
          "sd",
          "residuals",
          "correlated_within",
          "units");
  private static final String STUDENT = "student-t";

  private SpecJson() {}

  /** Reads the block. Keys that the caller reads itself must be named, or they are refused. */
  public static ModelSpec read(Setting block, String... callersKeys) {
    allow(block, callersKeys);
    ModelSpec spec =
        ModelSpec.of(
            block.find("response").map(Setting::text).orElse(Variable.AGB.key()),
            block.get("equation").text(Formula::parse));
    for (Map.Entry<String, Setting> definition : entries(block, "define")) {
      ModelSpec before = spec;
      spec =
          definition
              .getValue()
              .text(text -> before.withDefinition(definition.getKey(), Formula.parse(text)));
    }
    for (Map.Entry<String, Setting> unit : entries(block, "units")) {
      ModelSpec before = spec;
      spec = unit.getValue().text(text -> before.withUnit(unit.getKey(), Unit.of(text)));
    }
    ModelSpec plain = spec;
    ModelSpec withSd = block.find("sd").map(sd -> sd.text(plain::withSd)).orElse(plain);
    return block.within(() -> withResiduals(withSd, block));
  }

  /** Refuses any key but the block's own and the caller's. */
  public static Setting allow(Setting block, String... callersKeys) {
    return block.allow(Stream.concat(KEYS.stream(), Stream.of(callersKeys)).toList());
  }

  private static ModelSpec withResiduals(ModelSpec plain, Setting block) {
    Scale scale =
        block
            .find("scale")
            .map(value -> value.choice(List.of(Scale.values())))
            .orElse(Scale.ORIGINAL);
    ModelSpec spec = plain.withScale(scale, block.find("shift").map(Setting::number).orElse(0.0));
    if (block
        .find("residuals")
        .filter(value -> value.choice(List.of("normal", STUDENT)).equals(STUDENT))
        .isPresent()) {
      spec = spec.withStudentResiduals();
    }
    spec =
        block
            .find("correlated_within")
            .map(Setting::text)
            .map(spec::withCorrelationWithin)
            .orElse(spec);
    // Circular definitions show now, while the message can still name this block.
    spec.names();
    return spec;
  }

  private static Set<Map.Entry<String, Setting>> entries(Setting block, String key) {
    return block.find(key).map(Setting::entries).orElse(Map.of()).entrySet();
  }

  /** Writes the block. */
  public static ObjectNode write(ModelSpec spec) {
    ObjectNode block = JsonText.object().put("response", spec.response());
    spec.definitions()
        .forEach(
            (name, formula) -> block.withObjectProperty("define").put(name, formula.toString()));
    block.put("equation", spec.equation().toString()).put("scale", spec.scale().toString());
    if (spec.shift() != 0) {
      block.put("shift", spec.shift());
    }
    block.put("sd", spec.sd().toString());
    if (spec.hasStudentResiduals()) {
      block.put("residuals", STUDENT);
    }
    spec.correlatedWithin().ifPresent(column -> block.put("correlated_within", column));
    spec.units()
        .forEach((name, unit) -> block.withObjectProperty("units").put(name, unit.toString()));
    return block;
  }
}
