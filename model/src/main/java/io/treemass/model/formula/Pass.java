package io.treemass.model.formula;

import java.util.List;

/** What an {@link Evaluator} runs to fill one buffer from others. */
sealed interface Pass permits Step, FusedStep {
  Values result();

  List<Values> arguments();

  void run(ColumnMath math);
}
