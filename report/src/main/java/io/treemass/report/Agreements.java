package io.treemass.report;

import io.treemass.model.Statistics;
import io.treemass.prediction.PlainEquation;
import io.treemass.report.internal.draw.Numbers;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Words;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Compares a printed equation with felled trees. */
final class Agreements {
  private Agreements() {}

  /** Returns nothing unless two or more trees have all that the equation reads. */
  static Optional<EquationSection.Agreement> of(PlainEquation equation, TreeTable felled) {
    double[] observed = felled.numbersIfReadable(equation.quantity());
    double[] fitted = equation.formula().evaluate(felled);
    int[] known =
        IntStream.range(0, observed.length)
            .filter(i -> Double.isFinite(observed[i] + fitted[i]))
            .toArray();
    if (known.length < 2) {
      return Optional.empty();
    }
    double[] masses = IntStream.of(known).mapToDouble(i -> observed[i]).toArray();
    double squares =
        IntStream.of(known).mapToDouble(i -> Math.pow(observed[i] - fitted[i], 2)).sum();
    double spread = Statistics.variance(masses) * (known.length - 1);
    return Optional.of(
        new EquationSection.Agreement(
            spread > 0 ? 1 - squares / spread : Double.NaN,
            Math.sqrt(squares / known.length),
            Statistics.mean(masses)));
  }

  /** Adds the rows of R² and the RMSE to an equation's facts. */
  static void add(Table facts, EquationSection.Agreement fit, String unit) {
    facts.row(
        "R²",
        String.format(Locale.ROOT, "%.3f", fit.r2())
            + ", of the values themselves and not of their logarithms");
    facts.row(
        "RMSE",
        Numbers.of(fit.rmse(), 3)
            + unit
            + ", or "
            + Words.number(100 * fit.rmse() / fit.mean(), 2)
            + " % of the mean, over n felled trees");
  }
}
