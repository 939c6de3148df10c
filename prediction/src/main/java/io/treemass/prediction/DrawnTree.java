package io.treemass.prediction;

import io.treemass.model.ModelSpec;
import io.treemass.model.Statistics;
import io.treemass.model.formula.ColumnMath;
import io.treemass.model.formula.Columns;
import io.treemass.model.formula.Evaluator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/**
 * One quantity of one tree in every draw: a location μ and a residual sd σ, on the scale of the
 * residuals. With a residual ε of variance one, the tree's value is μ + σε on the original scale,
 * and shift + exp(μ + σε) on a natural log scale. It owns its buffers: one for each thread.
 */
final class DrawnTree {
  /** A mean that one draw holds this much of the variance of is noise, not an estimate. */
  private static final double DOMINANT_SHARE = 0.25;

  private static final int DRAWS_TO_JUDGE = 400;

  /** However large the site error, single trees keep this much of a pooled residual's variance. */
  private static final double LEAST_KEPT = 0.25;

  private final Evaluator evaluator;
  private final double unit;
  private final double shift;

  /** The natural log of the scale's base; zero for the original scale. */
  private final double base;

  private final double[] locations;
  private final double[] sds;
  private final double[] scratch;
  private final ColumnMath math;
  private double offset;

  /** The site's factor in each draw, if there is one, and the mean of its square. */
  private double @Nullable [] factors;

  private double secondMoment = 1;

  /** How far the draws' mean and variance can be relied on. */
  enum Stability {
    STABLE,
    /** One draw holds much of the variance. */
    DOMINATED,
    /** The mean or the variance is not a finite number. */
    OVERFLOWING
  }

  /** Takes an evaluator of the location and the sd. */
  DrawnTree(ModelSpec spec, Evaluator evaluator) {
    this.evaluator = evaluator;
    unit = spec.responseFactor();
    shift = spec.shift();
    base = spec.scale().logOfBase();
    locations = evaluator.result(0);
    sds = new double[locations.length];
    scratch = new double[locations.length];
    math = new ColumnMath(locations.length);
  }

  /** Evaluates a tree. A power of a fitted value below zero has no sd, and gets no residual. */
  void evaluate(double[] predictors, double addedToEachDraw) {
    offset = addedToEachDraw;
    factors = null;
    secondMoment = 1;
    evaluator.evaluate(predictors);
    double[] raw = evaluator.result(1);
    if (allPositive(raw)) {
      System.arraycopy(raw, 0, sds, 0, sds.length);
      return;
    }
    for (int k = 0; k < sds.length; k++) {
      sds[k] = raw[k] >= 0 ? raw[k] : locations[k] <= 0 && base == 0 ? 0 : Double.NaN;
    }
  }

  private static boolean allPositive(double[] values) {
    for (double value : values) {
      if (!(value > 0)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Shrinks the residual so that, multiplied by a factor f of mean one, the tree keeps its mean m
   * and its variance: σ² becomes σ² − log E[f²] on a log scale, and (σ² + m²) / E[f²] − m²
   * otherwise.
   */
  void giveUp(double factorSecondMoment, double mean) {
    double before = residualVariance() * (base == 0 ? 1 : base * base);
    double squared = Math.pow(mean / unit, 2);
    double after =
        base == 0
            ? (before + squared) / factorSecondMoment - squared
            : before - Math.log(factorSecondMoment);
    if (before > 0) {
      double kept = Math.max(LEAST_KEPT, after / before);
      Columns.line(sds, Math.sqrt(kept), 0, sds);
      offset += base == 0 ? 0 : (1 - kept) * before / 2;
    }
  }

  /** Multiplies each draw by a factor whose mean is one. */
  void multiplyBy(double[] eachDraw, double itsSecondMoment) {
    factors = eachDraw;
    secondMoment = itsSecondMoment;
  }

  /** Returns the sd of that factor; zero without one. */
  double factorSd() {
    return Math.sqrt(secondMoment - 1);
  }

  /**
   * Returns what weighing the tree would tell, to first order: in each draw its expected value's
   * distance from the mean, plus the mean times the log of the factor.
   */
  double[] deviations(double mean) {
    double[] site = factors;
    return IntStream.range(0, sds.length)
        .mapToDouble(
            k ->
                unit * expected(locations[k], sds[k])
                    - mean
                    + (site == null ? 0 : mean * Math.log(site[k])))
        .toArray();
  }

  /** Returns the residual's sd around a mean, in standard units. */
  double residualSd(double mean) {
    return unit * Math.sqrt(scatter(mean / unit, Math.sqrt(residualVariance())));
  }

  /** Returns the average over the draws of μ, or of shift + exp(μ + σ²/2), in standard units. */
  double mean() {
    Columns.multiply(sds, sds, scratch);
    Columns.line(scratch, base / 2, 0, scratch);
    transform(1, scratch);
    return unit * (Columns.sum(scratch) / scratch.length);
  }

  /** Returns the location in each draw. */
  double[] locations() {
    return locations.clone();
  }

  /**
   * Returns the log of the tree's value without its residual, in standard units, for some evenly
   * spaced draws.
   */
  double[] logMedians(int most) {
    double[] logs = new double[Math.min(most, locations.length)];
    for (int i = 0; i < logs.length; i++) {
      double location = locations[(int) ((long) i * locations.length / logs.length)];
      logs[i] =
          base != 0 && shift == 0
              ? base * location + offset
              : Math.log(
                  base == 0 ? location + offset : shift + Math.exp(base * location + offset));
    }
    Columns.line(logs, 1, Math.log(unit), logs);
    return logs;
  }

  /** Returns the average of σ². */
  double residualVariance() {
    return StatUtils.sumSq(sds) / sds.length;
  }

  /**
   * Writes the value in each draw, given residuals of variance one. Values below zero stay among
   * the draws, where they keep means and sums unbiased.
   */
  void draw(double[] residuals, double[] out) {
    Columns.multiply(sds, residuals, out);
    transform(unit, out);
    if (factors != null) {
      Columns.multiply(out, factors, out);
    }
  }

  /** Writes the expected value in each draw, with the residual averaged out. */
  void expect(double[] out) {
    Columns.multiply(sds, sds, out);
    Columns.line(out, base / 2, 0, out);
    transform(unit, out);
    if (factors != null) {
      Columns.multiply(out, factors, out);
    }
  }

  /**
   * Turns deviations from the locations, on the scale of the residuals, into multiples of values.
   */
  private void transform(double factor, double[] deviations) {
    Columns.add(locations, deviations, deviations);
    if (base == 0) {
      Columns.line(deviations, factor, factor * offset, deviations);
    } else {
      Columns.line(deviations, base, offset, deviations);
      math.exp(deviations, deviations);
      Columns.line(deviations, factor, factor * shift, deviations);
    }
  }

  /**
   * Returns the sd in standard units, with the residual and the factor f averaged out exactly. The
   * variance V before f is that of the expected values between draws, plus the mean residual
   * variance within them. With f it is (V + m²)·E[f²] − m², for the tree's mean m.
   */
  double sd(double mean) {
    fillVariances();
    double variance = StatUtils.sum(scratch) / scratch.length;
    return Math.sqrt(
        factors == null ? variance : (variance + mean * mean) * secondMoment - mean * mean);
  }

  /** Judges the draws around their {@link #mean}. */
  Stability stability(double mean) {
    if (isPlainlyStable()) {
      return Stability.STABLE;
    }
    fillVariances();
    double sum = StatUtils.sum(scratch);
    if (!Double.isFinite(mean + sum)) {
      return Stability.OVERFLOWING;
    }
    boolean dominated =
        scratch.length >= DRAWS_TO_JUDGE
            && StatUtils.max(scratch) > DOMINANT_SHARE * sum + 1e-18 * mean * mean;
    return dominated ? Stability.DOMINATED : Stability.STABLE;
  }

  /** Bounds each draw's share by the extremes of μ and σ, which spares most trees the exact sum. */
  private boolean isPlainlyStable() {
    double[] location = extremes(locations);
    double[] sd = extremes(sds);
    double least = expected(location[0], sd[0]);
    double most = expected(location[1], sd[1]);
    double largestShare = scatter(most, sd[1]) + 2 * (most - least) * (most - least);
    return largestShare < 1e200
        && (sds.length < DRAWS_TO_JUDGE
            || largestShare < DOMINANT_SHARE * sds.length * scatter(least, sd[0]));
  }

  /** Returns the smallest and the largest value. The largest is NaN if any value is. */
  private static double[] extremes(double[] values) {
    double min = values[0];
    double max = values[0];
    for (double value : values) {
      if (!(value >= min && value <= max)) {
        min = Math.min(min, value);
        max = Math.max(max, value);
      }
    }
    return new double[] {min, max};
  }

  /** Leaves in the scratch buffer what each draw adds to the variance. */
  private void fillVariances() {
    int count = scratch.length;
    for (int k = 0; k < count; k++) {
      scratch[k] = expected(locations[k], sds[k]);
    }
    double centre = Statistics.mean(scratch);
    for (int k = 0; k < count; k++) {
      double distance = scratch[k] - centre;
      scratch[k] =
          unit * unit * (scatter(scratch[k], sds[k]) + distance * distance * count / (count - 1));
    }
  }

  private double expected(double location, double sd) {
    return base == 0
        ? location + offset
        : shift + Math.exp(base * location + offset + base * base * sd * sd / 2);
  }

  /** The residual variance around an expected value m: σ², or (m − shift)²·(exp(σ²) − 1). */
  private double scatter(double expected, double sd) {
    return base == 0 ? sd * sd : Math.pow(expected - shift, 2) * Math.expm1(base * base * sd * sd);
  }
}
