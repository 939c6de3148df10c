package io.treemass.validation;

import io.treemass.mcmc.Calibration;
import io.treemass.mcmc.SamplerSettings;
import io.treemass.model.BiomassModel;
import io.treemass.model.Execution;
import io.treemass.model.ModelSpec;
import io.treemass.model.Scale;
import io.treemass.priors.Priors;
import io.treemass.regression.Candidate;
import io.treemass.regression.Estimation;
import io.treemass.regression.Fit;
import io.treemass.tables.BadInputException;
import io.treemass.tables.TreeTable;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A way to make a model from felled trees. It fails by throwing {@link BadInputException}. */
@FunctionalInterface
public interface Learner {
  /** Makes a model. */
  BiomassModel learn(TreeTable felled, Execution execution);

  /** Calibrates. A run that does not converge counts as a failure. */
  static Learner calibration(ModelSpec spec, Priors priors, SamplerSettings sampler) {
    return (felled, execution) -> {
      Calibration calibration = Calibration.run(spec, priors, felled, sampler, execution);
      if (!calibration.chains().converged()) {
        throw new BadInputException("the chains did not converge.");
      }
      return calibration.model();
    };
  }

  /** Fits by maximum likelihood. */
  static Learner regression(Candidate candidate, Estimation estimation) {
    return (felled, execution) -> Fit.run(candidate, felled, estimation).model();
  }

  /** Returns the usual regression: the log of the response on the logs of some predictors. */
  static Candidate logLog(String response, List<String> predictors) {
    String terms =
        IntStream.range(0, predictors.size())
            .mapToObj(i -> " + b" + (i + 1) + "*log(" + predictors.get(i) + ")")
            .collect(Collectors.joining());
    return Candidate.of(ModelSpec.of(response, "exp(b0" + terms + ")").withScale(Scale.LOG));
  }
}
