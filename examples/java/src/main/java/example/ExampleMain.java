package example;

import io.treemass.jobs.Config;
import io.treemass.jobs.Job;
import io.treemass.jobs.Result;
import io.treemass.report.Report;
import java.nio.file.Path;

/** Calibrates a model, saves it, and predicts with it. */
public final class ExampleMain {
  private ExampleMain() {}

  /** Takes the folder of the simulated tables. */
  public static void main(String[] arguments) {
    Path data = Path.of(arguments[0]);
    Config felled =
        Config.empty("the example")
            .with("trees.file", data.resolve("simulated-felled.csv"))
            .with("species", "Sorbus torminalis");
    Job.calibrate(felled).run().write(Path.of("results/model"));

    Config standing =
        Config.empty("the example")
            .with("predict.trees.file", data.resolve("simulated-standing.csv"))
            .with("predict.models", Path.of("results/model/model.json"));
    Result result = Job.predict(standing).run();
    result.warnings().forEach(System.err::println);
    if (result.trust() != Report.Trust.BAD) {
      System.out.println(result.prediction().orElseThrow().headline());
    }
  }
}
