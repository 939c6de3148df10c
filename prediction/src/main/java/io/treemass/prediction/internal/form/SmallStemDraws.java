package io.treemass.prediction.internal.form;

import io.treemass.model.ModelSpec;
import io.treemass.model.formula.Columns;
import io.treemass.priors.JoinedCurves;
import io.treemass.priors.Stem;
import java.util.Arrays;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** Draws small stems on a joined line. It owns its buffers, so each thread needs its own. */
final class SmallStemDraws {
  /** The errors of the sizes count to first order, by the slope over this relative step. */
  private static final double STEP = 1.05;

  private final ResidualScale scale;
  private final double[][] coefficients;
  private final Map<String, double[]> sizes;
  private final double[] locations;
  private final double[] sds;

  /** Takes the buffers of the line's coefficients, and those of the sizes that have errors. */
  SmallStemDraws(ModelSpec spec, int count, double[][] coefficients, Map<String, double[]> sizes) {
    scale = ResidualScale.of(spec, count);
    this.coefficients = coefficients;
    this.sizes = sizes;
    locations = new double[count];
    sds = new double[count];
  }

  /**
   * Takes σ in each draw, the variance beside it, and the log of the mean of any stem like this
   * one.
   */
  DrawnTree draw(
      Stem stem,
      JoinedCurves.Terms terms,
      double[] sigmas,
      double variance,
      Centre centre,
      ToDoubleFunction<Stem> logMean) {
    Arrays.fill(locations, terms.bend());
    for (int row = 0; row < terms.z().getDimension(); row++) {
      Columns.addMultiple(terms.z().getEntry(row), coefficients[row], locations);
    }
    double[] measured = {stem.d(), stem.basal(), stem.h()};
    for (int size = 0; size < measured.length; size++) {
      double[] drawn = sizes.get(Stem.SIZES.get(size));
      if (drawn != null && measured[size] > 0) {
        double[] less = measured.clone();
        less[size] /= STEP;
        // A stem has a mass before it has any diameter at breast height.
        double offset = size == 0 ? 1 : 0;
        double slope =
            (logMean.applyAsDouble(stem)
                    - logMean.applyAsDouble(new Stem(less[0], less[1], less[2])))
                / Math.log((measured[size] + offset) / (less[size] + offset));
        for (int k = 0; k < locations.length; k++) {
          locations[k] +=
              Math.max(0, Math.min(3, slope))
                  * Math.log((drawn[k] + offset) / (measured[size] + offset));
        }
      }
    }
    Arrays.setAll(
        sds,
        k -> Math.sqrt(Math.pow(terms.sigmaFactor() * sigmas[k], 2) + variance + terms.scatter()));
    return new DrawnTree(scale, centre, locations, sds, Double.NaN);
  }
}
