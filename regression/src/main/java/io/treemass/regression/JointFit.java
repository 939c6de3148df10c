package io.treemass.regression;

import io.treemass.model.BiomassModel;
import io.treemass.model.Covariance;
import io.treemass.model.Curve;
import io.treemass.model.FelledTrees;
import io.treemass.model.LeastSquares;
import io.treemass.model.Likelihood;
import io.treemass.model.ModelSpec;
import io.treemass.model.ModelSystem;
import io.treemass.model.Provenance;
import io.treemass.model.json.JsonText;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The generalised least-squares step of a system, with each equation's weights held: seemingly
 * unrelated regression, as in Saint-André et al. (2005, section 2.6).
 *
 * <p>It minimises Σᵢ rᵢᵗ S⁻¹ rᵢ over the trees. The vector rᵢ holds a tree's residual in each
 * equation, over its sd from the separate fit, and S is the covariance of those in the separate
 * fits. The estimates have the covariance (Σᵢ Jᵢᵗ S⁻¹ Jᵢ)⁻¹, where Jᵢ is the gradient of rᵢ.
 */
final class JointFit {
  private final List<Fit> fits;
  private final List<String> responses;
  private final List<String> names;
  private final List<Curve> curves = new ArrayList<>();
  private final List<RealVector> observed = new ArrayList<>();
  private final List<double[]> sds = new ArrayList<>();
  private final int size;

  JointFit(List<Fit> fits) {
    this.fits = fits;
    responses = fits.stream().map(fit -> fit.trees().spec().response()).toList();
    names = fits.stream().flatMap(fit -> new WeightedFit(fit).names().stream()).distinct().toList();
    size = fits.get(0).trees().size();
    for (Fit fit : fits) {
      ModelSpec spec = fit.trees().spec();
      curves.add(Curve.of(spec.equationOnScale(), names, fit.trees().table()));
      observed.add(new ArrayRealVector(fit.trees().observed()).map(spec::onScale));
      sds.add(fit.sds());
    }
  }

  ModelSystem solve() {
    Covariance first =
        residualCovariance(
            fits.stream()
                .map(fit -> (RealVector) new ArrayRealVector(fit.standardisedResiduals()))
                .toList());
    if (!first.isDefinite() || first.conditionNumber() > 1e8) {
      throw new BadInputException(
          "the residuals of "
              + Words.list(responses, 10)
              + " are collinear, as when one component is the sum of others or there are too few"
              + " trees. List a sum under \"totals\".");
    }
    RealMatrix whitening = MatrixUtils.inverse(first.cholesky());
    double[] start =
        names.stream()
            .mapToDouble(
                name ->
                    fits.stream()
                        .map(Fit::model)
                        .filter(model -> model.means().containsKey(name))
                        .findFirst()
                        .orElseThrow()
                        .mean(name))
            .toArray();
    Supplier<BadInputException> failure =
        () ->
            new BadInputException(
                "the joint fit of "
                    + Words.list(responses, 10)
                    + " did not converge, though each did alone. Simplify the least certain"
                    + " equation.");
    double[] estimates =
        LeastSquares.minimise(values -> whitened(values, whitening), start)
            .orElseThrow(failure)
            .estimates()
            .toArray();
    RealMatrix information =
        LeastSquares.crossProduct(
            whitened(estimates, whitening).gradients(),
            DoubleStream.generate(() -> 1).limit((long) size * fits.size()).toArray());
    Covariance joint = Covariance.of(names, LeastSquares.invert(information).orElseThrow(failure));
    List<BiomassModel> models =
        IntStream.range(0, fits.size()).mapToObj(i -> component(i, estimates, joint)).toList();
    Covariance last =
        residualCovariance(
            IntStream.range(0, fits.size())
                .mapToObj(i -> residuals(i, curves.get(i).at(estimates)))
                .toList());
    return new ModelSystem(
        models, Optional.of(joint), Covariance.of(responses, last.correlation()), Map.of());
  }

  /**
   * Sⱼₖ = Σᵢ rᵢⱼ·rᵢₖ / √(νⱼ·νₖ), where ν are the equations' residual degrees of freedom, as in R's
   * systemfit.
   */
  private Covariance residualCovariance(List<RealVector> residuals) {
    RealMatrix matrix = new Array2DRowRealMatrix(fits.size(), fits.size());
    double[] df = fits.stream().mapToDouble(fit -> fit.model().degreesOfFreedom()).toArray();
    for (int i = 0; i < df.length; i++) {
      for (int j = 0; j < df.length; j++) {
        matrix.setEntry(
            i, j, residuals.get(i).dotProduct(residuals.get(j)) / Math.sqrt(df[i] * df[j]));
      }
    }
    return Covariance.of(responses, matrix);
  }

  private RealVector residuals(int component, Curve.Tangent tangent) {
    return tangent
        .values()
        .subtract(observed.get(component))
        .ebeDivide(new ArrayRealVector(sds.get(component)));
  }

  /** Stacks L⁻¹rᵢ for all trees, with LLᵗ = S, so that they are uncorrelated with variance one. */
  private Curve.Tangent whitened(double[] values, RealMatrix whitening) {
    Curve.Tangent stacked =
        new Curve.Tangent(
            new ArrayRealVector(size * fits.size()),
            new Array2DRowRealMatrix(size * fits.size(), names.size()));
    for (int from = 0; from < fits.size(); from++) {
      Curve.Tangent tangent = curves.get(from).at(values);
      RealVector residuals = residuals(from, tangent);
      for (int row = from * size; row < size * fits.size(); row++) {
        double share = whitening.getEntry(row / size, from);
        int tree = row % size;
        stacked.values().addToEntry(row, share * residuals.getEntry(tree));
        for (int column = 0; column < names.size(); column++) {
          stacked
              .gradients()
              .addToEntry(
                  row,
                  column,
                  share * tangent.gradients().getEntry(tree, column) / sds.get(from)[tree]);
        }
      }
    }
    return stacked;
  }

  private BiomassModel component(int index, double[] estimates, Covariance joint) {
    FelledTrees trees = fits.get(index).trees();
    BiomassModel alone = fits.get(index).model();
    Map<String, Double> means = new LinkedHashMap<>(alone.means());
    means.replaceAll(
        (name, value) -> names.contains(name) ? estimates[names.indexOf(name)] : value);
    // The joint estimates fit each equation a little less closely than its own did.
    double sdFactor =
        Math.sqrt(
            StatUtils.sumSq(
                    Likelihood.of(trees)
                        .standardisedResiduals(
                            means.values().stream().mapToDouble(Double::doubleValue).toArray()))
                / alone.degreesOfFreedom());
    Provenance provenance =
        new Provenance("fit", size, true, JsonText.object().put("estimation", "sur"));
    return trees.delimit(
        BiomassModel.of(
                alone.spec(),
                means,
                joint.select(names.stream().filter(means::containsKey).toList()),
                provenance)
            .withDegreesOfFreedom(alone.degreesOfFreedom())
            .withSdFactor(sdFactor));
  }
}
