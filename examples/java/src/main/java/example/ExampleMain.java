package example;

import io.treemass.mcmc.Calibration;
import io.treemass.model.BiomassModel;
import io.treemass.model.ModelSpec;
import io.treemass.model.Scale;
import io.treemass.prediction.Inventory;
import io.treemass.prediction.Predictor;
import io.treemass.priors.Prior;
import io.treemass.priors.Priors;
import io.treemass.recovery.Published;
import io.treemass.recovery.PublishedEquation;
import io.treemass.recovery.Recovery;
import io.treemass.tables.TreeTable;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Calibrates, recovers and predicts through the library. */
public final class ExampleMain {
  private ExampleMain() {}

  /** Takes the folder of the simulated tables. */
  public static void main(String[] arguments) {
    TreeTable felled = TreeTable.read(Path.of(arguments[0], "simulated-felled.csv"));
    TreeTable standing = TreeTable.read(Path.of(arguments[0], "simulated-standing.csv"));
    ModelSpec spec = ModelSpec.of("agb", "a * d^b").withScale(Scale.LOG);

    Priors priors =
        Priors.none()
            .with("a", Prior.lognormal(-2, 1))
            .with("b", Prior.normal(2.4, 0.3))
            .with("sigma", Prior.lognormal(-1.5, 1));
    Calibration calibration = Calibration.run(spec, priors, felled);
    if (!calibration.chains().converged()) {
      throw new IllegalStateException(calibration.chains().verdict());
    }

    PublishedEquation equation =
        PublishedEquation.of(spec, Map.of("a", 0.12, "b", 2.4), Published.of(0.97, 30));
    Recovery recovery = Recovery.run(equation, standing);

    for (BiomassModel model : List.of(calibration.model(), recovery.model())) {
      System.out.println(Predictor.of(model).sum(Inventory.of(standing)).headline());
    }
  }
}
