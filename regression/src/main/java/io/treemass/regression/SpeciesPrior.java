package io.treemass.regression;

import io.treemass.model.BiomassModel;
import io.treemass.model.Covariance;
import io.treemass.model.LeastSquares;
import io.treemass.model.ModelSpec;
import io.treemass.model.Statistics;
import io.treemass.priors.JointNormal;
import io.treemass.priors.PlantNames;
import io.treemass.priors.Priors;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Groups;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * A joint prior for a species that is not yet known, from fits to many that are.
 *
 * <p>Each species' estimates are taken as normal around its true values, and those as normal across
 * species. The EM algorithm separates the two spreads, so that a poorly sampled species counts for
 * little. The prior is the spread across species, plus the error of its own mean, plus the error of
 * a well-sampled species, which keeps any direction from collapsing.
 *
 * @param species the species that were pooled
 * @param failures why each other species with enough trees could not be fitted
 * @param trees the number of trees behind the prior
 */
public record SpeciesPrior(
    Priors priors, List<String> species, Map<String, String> failures, int trees) {
  private static final int EM_STEPS = 500;

  /** Splits a table into its species that have at least so many usable trees. */
  public static Map<String, TreeTable> bySpecies(
      TreeTable table, Candidate candidate, int leastTrees) {
    TreeTable complete = table.complete(candidate.columns(table));
    // A genus without an epithet is a mixture, whose spread is not that of a species.
    TreeTable named =
        complete.with(
            Variable.SPECIES.key(),
            complete.text(Variable.SPECIES.key()).stream()
                .map(PlantNames::accepted)
                .map(taxon -> taxon.epithet().isEmpty() ? "" : taxon.toString())
                .toList());
    Groups groups = Groups.by(named, Variable.SPECIES.key());
    Map<String, TreeTable> tables = new TreeMap<>();
    IntStream.range(0, groups.count())
        .filter(group -> groups.members(group).length >= leastTrees)
        .forEach(group -> tables.put(groups.label(group), named.select(groups.members(group))));
    return tables;
  }

  /** Fits a model to each species, and pools these of its parameters; all of them if none. */
  public static SpeciesPrior fit(
      Candidate candidate, Map<String, TreeTable> bySpecies, List<String> keep) {
    Map<String, BiomassModel> models = new LinkedHashMap<>();
    Map<String, String> failures = new LinkedHashMap<>();
    bySpecies.forEach(
        (name, trees) -> {
          try {
            models.put(name, Fit.run(candidate, trees, Estimation.ML).model());
          } catch (BadInputException e) {
            failures.put(name, e.problem().text());
          }
        });
    List<String> all =
        models.values().stream().findFirst().map(model -> model.covariance().names()).orElse(keep);
    List<String> names = keep.isEmpty() ? all : keep;
    if (models.size() < names.size() + 3) {
      throw new BadInputException(
          "only "
              + models.size()
              + " species could be fitted, too few to pool "
              + Words.count(names.size(), "parameter")
              + ". Lower \"min_trees\", or use a simpler model."
              + failures.values().stream()
                  .findFirst()
                  .map(first -> " The first failure: " + first)
                  .orElse(""));
    } else if (!all.containsAll(names)) {
      throw new BadInputException(
          "\"keep\" must name parameters among " + Words.list(all, 20) + ".");
    }
    return new SpeciesPrior(
        Priors.none().with(pool(List.copyOf(models.values()), names)),
        List.copyOf(models.keySet()),
        failures,
        models.values().stream().mapToInt(model -> model.provenance().trees()).sum());
  }

  /**
   * Fits estimateᵢ ~ N(μ, T + Eᵢ) to m species, where Eᵢ is a species' own covariance and T the
   * spread across species. Sigma enters as its logarithm.
   *
   * <p>An EM step gives each species the mean μ + Gᵢ·(estimateᵢ − μ) and the covariance T − GᵢT,
   * with Gᵢ = T·(T + Eᵢ)⁻¹, and takes μ and T from those. The prior is N(μ, T·(m + 1) / (m − 3) +
   * H), where H = (Σ Eᵢ⁻¹ / m)⁻¹ is the error of a well-sampled species.
   */
  private static JointNormal pool(List<BiomassModel> models, List<String> names) {
    List<String> logged = names.stream().filter(ModelSpec.SIGMA::equals).toList();
    List<RealVector> estimates = new ArrayList<>();
    List<RealMatrix> errors = new ArrayList<>();
    for (BiomassModel model : models) {
      estimates.add(
          new ArrayRealVector(
              names.stream()
                  .mapToDouble(
                      name ->
                          logged.contains(name)
                              ? Math.log(model.mean(name) * model.sdFactor())
                              : model.mean(name))
                  .toArray()));
      RealMatrix slopes =
          MatrixUtils.createRealDiagonalMatrix(
              names.stream()
                  .mapToDouble(name -> logged.contains(name) ? 1 / model.mean(name) : 1)
                  .toArray());
      errors.add(slopes.multiply(model.covariance().select(names).matrix()).multiply(slopes));
    }
    int count = models.size();
    RealMatrix precise =
        inverse(
            errors.stream()
                .map(SpeciesPrior::inverse)
                .reduce(RealMatrix::add)
                .orElseThrow()
                .scalarMultiply(1.0 / count));
    RealVector mean =
        new ArrayRealVector(
            IntStream.range(0, names.size())
                .mapToDouble(
                    i ->
                        Statistics.median(
                            estimates.stream().mapToDouble(each -> each.getEntry(i)).toArray()))
                .toArray());
    RealMatrix spread = precise.scalarMultiply(100);
    for (int step = 0; step < EM_STEPS; step++) {
      RealVector shift = new ArrayRealVector(names.size());
      RealMatrix squares = new Array2DRowRealMatrix(names.size(), names.size());
      for (int i = 0; i < count; i++) {
        RealMatrix gain = spread.multiply(inverse(spread.add(errors.get(i))));
        RealVector deviation = gain.operate(estimates.get(i).subtract(mean));
        shift = shift.add(deviation.mapDivide(count));
        squares =
            squares
                .add(deviation.outerProduct(deviation))
                .add(spread.subtract(gain.multiply(spread)));
      }
      mean = mean.add(shift);
      spread =
          squares
              .add(squares.transpose())
              .scalarMultiply(0.5 / count)
              .subtract(shift.outerProduct(shift));
    }
    // The variance of a new member of a normal population of unknown mean and variance.
    double predictive = (count + 1.0) / (count - 3);
    return JointNormal.of(
        mean.toArray(),
        Covariance.of(names, spread.scalarMultiply(predictive).add(precise)),
        logged);
  }

  private static RealMatrix inverse(RealMatrix matrix) {
    return LeastSquares.invert(matrix)
        .orElseThrow(
            () ->
                new BadInputException(
                    "the parameters can hardly be told apart within a species. Centre the"
                        + " predictors, as in d/20, or use a simpler model."));
  }
}
