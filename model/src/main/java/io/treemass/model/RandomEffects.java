package io.treemass.model;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.treemass.model.json.JsonText;
import io.treemass.model.json.Setting;
import io.treemass.tables.Words;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * How some parameters vary between groups, such as studies, in a mixed model.
 *
 * @param group the column that holds the groups
 * @param covariance that of the effects between groups; it names the parameters that vary
 * @param known the groups that the model was fitted to, by label
 */
public record RandomEffects(String group, Covariance covariance, Map<String, Known> known) {
  /** Copies the groups. */
  public RandomEffects {
    known = Collections.unmodifiableMap(new LinkedHashMap<>(known));
  }

  /**
   * What the data say of one group.
   *
   * @param effects its estimated deviations, for the parameters that vary
   * @param covariance their uncertainty if the fixed parameters were exact
   * @param compensation how much each effect (row) falls when each fixed parameter (column, in the
   *     order of the model's covariance) rises by one
   */
  public record Known(RealVector effects, Covariance covariance, RealMatrix compensation) {}

  static RandomEffects read(Setting block, int fixedCount) {
    Covariance covariance =
        Covariance.read(block.allow("group", "covariance", "groups").get("covariance"));
    int size = covariance.names().size();
    Map<String, Known> known =
        block
            .get("groups")
            .entries(
                group -> {
                  double[] effects =
                      group.allow("effects", "covariance", "compensation").get("effects").numbers();
                  if (effects.length != size) {
                    throw group.problem(
                        "needs one effect for each of "
                            + Words.list(covariance.names(), 10)
                            + ". Make the model again.");
                  }
                  return new Known(
                      new ArrayRealVector(effects),
                      Covariance.of(covariance.names(), group.get("covariance").matrix(size)),
                      group.get("compensation").matrix(size, fixedCount));
                });
    return new RandomEffects(block.get("group").text(), covariance, known);
  }

  ObjectNode json() {
    ObjectNode block = JsonText.object().put("group", group);
    block.set("covariance", covariance.json());
    ObjectNode groups = block.putObject("groups");
    known.forEach(
        (label, each) -> {
          ObjectNode node = groups.putObject(label);
          node.set("effects", JsonText.array(each.effects.toArray()));
          node.set("covariance", JsonText.array(each.covariance.matrix()));
          node.set("compensation", JsonText.array(each.compensation));
        });
    return block;
  }
}
