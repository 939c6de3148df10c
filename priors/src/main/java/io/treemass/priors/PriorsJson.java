package io.treemass.priors;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.treemass.model.Covariance;
import io.treemass.model.json.JsonText;
import io.treemass.model.json.Setting;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.RealMatrix;

/** The {@code priors} block of a config. */
public final class PriorsJson {
  private static final String DISTRIBUTION = "distribution";
  private static final String FIXED = "fixed";
  private static final String JOINT = "multivariate-normal";

  private PriorsJson() {}

  /** Reads the block. A joint prior's key is only a label; so is that of a library entry's name. */
  public static Priors read(Setting block) {
    List<Object> kinds =
        Stream.<Object>concat(Stream.of(Family.values()), Stream.of(JOINT, FIXED)).toList();
    Priors priors = Priors.none();
    for (Map.Entry<String, Setting> entry : block.entries().entrySet()) {
      Setting prior = entry.getValue();
      if (!prior.isObject()) {
        Priors earlier = priors;
        priors = prior.text(name -> earlier.with(Library.priors(name)));
        continue;
      }
      Object kind = prior.get(DISTRIBUTION).choice(kinds);
      Priors before = priors;
      priors =
          prior.within(
              () -> {
                if (kind instanceof Family family) {
                  return before.with(entry.getKey(), single(family, prior));
                }
                return kind.equals(JOINT)
                    ? before.with(joint(prior))
                    : before.withFixed(
                        entry.getKey(),
                        prior.allow(DISTRIBUTION, "value", "source").get("value").number());
              });
    }
    return priors;
  }

  private static Prior single(Family family, Setting prior) {
    prior.allow(
        Stream.concat(
                family.arguments().stream(), Stream.of("lower", "upper", DISTRIBUTION, "source"))
            .distinct()
            .toList());
    family.required().forEach(prior::get);
    Map<String, Double> arguments = new LinkedHashMap<>();
    family
        .arguments()
        .forEach(name -> prior.find(name).ifPresent(value -> arguments.put(name, value.number())));
    return new Prior(
        family,
        arguments,
        prior.find("lower").map(Setting::number).orElse(Double.NEGATIVE_INFINITY),
        prior.find("upper").map(Setting::number).orElse(Double.POSITIVE_INFINITY));
  }

  private static JointNormal joint(Setting prior) {
    prior.allow(
        DISTRIBUTION,
        "parameters",
        "mean",
        "covariance",
        "sd",
        "correlation",
        "log",
        "lower",
        "upper",
        "source");
    JointNormal joint =
        JointNormal.of(
            prior.get("mean").numbers(),
            covariance(prior, prior.get("parameters").texts()),
            prior.find("log").map(Setting::texts).orElse(List.of()));
    for (Map.Entry<String, Double> bound : bounds(prior, "lower").entrySet()) {
      joint = joint.between(bound.getKey(), bound.getValue(), Double.POSITIVE_INFINITY);
    }
    for (Map.Entry<String, Double> bound : bounds(prior, "upper").entrySet()) {
      joint = joint.between(bound.getKey(), Double.NEGATIVE_INFINITY, bound.getValue());
    }
    return joint;
  }

  private static Map<String, Double> bounds(Setting prior, String side) {
    return prior.find(side).map(block -> block.entries(Setting::number)).orElse(Map.of());
  }

  private static Covariance covariance(Setting prior, List<String> names) {
    if (prior.find("covariance").isPresent()
        == (prior.find("sd").isPresent() || prior.find("correlation").isPresent())) {
      throw prior.problem("give either \"covariance\", or \"sd\" with \"correlation\".");
    } else if (prior.find("covariance").isPresent()) {
      return Covariance.of(names, prior.get("covariance").matrix(names.size()));
    }
    double[] sds = prior.get("sd").numbers();
    RealMatrix correlation = prior.get("correlation").matrix(names.size());
    if (sds.length != names.size()
        || IntStream.range(0, sds.length)
            .anyMatch(i -> !(sds[i] > 0) || correlation.getEntry(i, i) != 1)) {
      throw prior.problem(
          "needs one positive sd for each parameter, and ones on the correlation's diagonal.");
    }
    return Covariance.of(names, sds, correlation);
  }

  /** Writes the block. */
  public static ObjectNode write(Priors priors) {
    ObjectNode root = JsonText.object();
    for (Block block : priors.blocks()) {
      ObjectNode node = root.putObject(String.join(", ", block.names()));
      if (block instanceof JointNormal.AsBlock joint) {
        write(joint, node);
      } else {
        node.put(DISTRIBUTION, block.marginal(0).family().toString());
        block.marginal(0).settings().forEach(node::put);
      }
    }
    priors
        .fixed()
        .forEach(
            (name, value) -> root.putObject(name).put(DISTRIBUTION, FIXED).put("value", value));
    return root;
  }

  private static void write(JointNormal.AsBlock joint, ObjectNode node) {
    node.put(DISTRIBUTION, JOINT).set("parameters", JsonText.array(joint.names()));
    node.set("mean", JsonText.array(joint.prior().means()));
    node.set("covariance", joint.prior().covariance().json().get("matrix"));
    for (int i = 0; i < joint.names().size(); i++) {
      if (joint.marginal(i).family() == Family.LOGNORMAL) {
        node.withArrayProperty("log").add(joint.names().get(i));
      }
      for (String side : List.of("lower", "upper")) {
        Double bound = joint.marginal(i).settings().get(side);
        if (bound != null) {
          node.withObjectProperty(side).put(joint.names().get(i), bound);
        }
      }
    }
  }
}
