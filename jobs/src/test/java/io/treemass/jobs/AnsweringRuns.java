package io.treemass.jobs;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.treemass.tables.Problem;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;

/** Runs predictions as a user would who answers the questions with the choices that are offered. */
abstract class AnsweringRuns extends JobRuns {
  /** The mass that zell-beech-d gives a tree. */
  static double mass(double... diameters) {
    return DoubleStream.of(diameters).map(d -> 0.1527 * Math.pow(d, 2.4511)).sum();
  }

  /** Takes further options as names and values in turn. */
  static Invocation predicting(Path trees, String... options) {
    Invocation call =
        Invocation.of(Command.PREDICT)
            .with("trees", trees.toString())
            .with("model", "zell-beech-d")
            .with("draws", "10");
    for (int i = 0; i < options.length; i += 2) {
      call = call.with(options[i], options[i + 1]);
    }
    return call;
  }

  /** Writes a table whose rows " / " separates. */
  Invocation predicting(String rows, String... options) throws IOException {
    return predicting(sheet(rows.replace(" / ", "\n")), options);
  }

  /**
   * Takes, for each question of one inspection, the first choice whose flags hold the given text.
   * No question may be left.
   */
  static Invocation answering(Invocation asked, String... flags) {
    List<Problem> questions = Inspection.of(asked).questions();
    assertEquals(flags.length, questions.size(), questions.toString());
    Invocation call = asked;
    for (int i = 0; i < flags.length; i++) {
      String wanted = flags[i];
      Problem question = questions.get(i);
      call =
          call.with(
              call.resolve(question.choices()).stream()
                  .filter(choice -> choice.toString().contains(wanted))
                  .findFirst()
                  .orElseThrow(() -> new AssertionError(wanted + " is not offered: " + question)));
    }
    assertEquals(List.of(), Inspection.of(call).questions());
    return call;
  }

  Run run(Invocation call, String... answers) {
    return run(answering(call, answers).job());
  }

  static void assertClose(double expected, double actual) {
    assertEquals(expected, actual, 1e-4 * Math.abs(expected));
  }
}
