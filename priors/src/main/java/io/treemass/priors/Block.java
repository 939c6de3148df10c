package io.treemass.priors;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** The prior of one or more neighbouring parameters, independent of all others. */
interface Block {
  List<String> names();

  /** Returns the log density of the values from an offset on, up to a constant. */
  double logDensity(double[] values, int offset);

  void sample(UniformRandomProvider random, double[] values, int offset);

  /** Returns one parameter's own prior, which ignores any bounds on the others. */
  Prior marginal(int index);

  /** The prior of a single parameter. */
  record Single(String name, Prior prior) implements Block {
    @Override
    public List<String> names() {
      return List.of(name);
    }

    @Override
    public double logDensity(double[] values, int offset) {
      return prior.logDensity(values[offset]);
    }

    @Override
    public void sample(UniformRandomProvider random, double[] values, int offset) {
      values[offset] = prior.sample(random);
    }

    @Override
    public Prior marginal(int index) {
      return prior;
    }
  }
}
