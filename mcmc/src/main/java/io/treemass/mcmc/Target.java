package io.treemass.mcmc;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A distribution to sample.
 *
 * @param parameters its dimensions, in the order of the arrays that the density takes
 * @param densities makes one density for each chain, so that each may keep its own buffers
 * @param starts draws widely spread points from which a chain may start
 */
public record Target(
    List<Parameter> parameters,
    Supplier<LogDensity> densities,
    Function<UniformRandomProvider, double[]> starts) {
  /** Checks that there is something to sample. */
  public Target {
    parameters = List.copyOf(parameters);
    if (parameters.isEmpty()
        || parameters.stream().map(Parameter::name).distinct().count() < parameters.size()) {
      throw new IllegalArgumentException(
          "a target needs one or more parameters, with different names");
    }
  }

  /** Takes a thread-safe density. Chains start within 2 of zero on the unbounded scale. */
  public static Target of(List<Parameter> parameters, LogDensity density) {
    return new Target(
        parameters,
        () -> density,
        random ->
            parameters.stream()
                .mapToDouble(each -> each.bound(random.nextDouble(-2, 2)))
                .toArray());
  }

  List<String> names() {
    return parameters.stream().map(Parameter::name).toList();
  }
}
