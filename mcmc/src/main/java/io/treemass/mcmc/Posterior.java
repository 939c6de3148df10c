package io.treemass.mcmc;

import io.treemass.model.FelledTrees;
import io.treemass.model.Likelihood;
import io.treemass.model.LikelihoodBatch;
import io.treemass.priors.Priors;
import org.jspecify.annotations.Nullable;

/** Prior times likelihood. It owns its buffers: one for each chain. */
final class Posterior implements BatchDensity {
  private static final int BATCH = 256;

  private final Priors priors;
  private final Likelihood likelihood;
  private final @Nullable LikelihoodBatch batch;

  /** The free parameters, followed by the fixed ones. */
  private final double[] all;

  Posterior(FelledTrees trees, Priors priors) {
    this.priors = priors;
    likelihood = Likelihood.of(trees);
    batch = LikelihoodBatch.of(trees, BATCH).orElse(null);
    all = priors.complete(new double[priors.free().size()]);
  }

  @Override
  public double at(double[] values) {
    return priors.logDensity(values) + likelihood.at(complete(values));
  }

  @Override
  public int size() {
    return batch == null ? 1 : BATCH;
  }

  @Override
  public void atEach(double[][] points, double[] out) {
    if (batch == null) {
      out[0] = at(points[0]);
      return;
    }
    for (int i = 0; i < points.length; i++) {
      batch.set(i, complete(points[i]));
    }
    batch.evaluate(out);
    for (int i = 0; i < points.length; i++) {
      out[i] += priors.logDensity(points[i]);
    }
  }

  private double[] complete(double[] values) {
    System.arraycopy(values, 0, all, 0, values.length);
    return all;
  }
}
