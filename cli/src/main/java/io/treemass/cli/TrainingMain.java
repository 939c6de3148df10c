package io.treemass.cli;

import io.treemass.jobs.Job;
import io.treemass.jobs.Starters;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * Runs the usual commands once, so that Java can save the classes that they load, ready to map. The
 * launchers call it.
 */
final class TrainingMain {
  private TrainingMain() {}

  /** Takes a folder to work in. */
  public static void main(String[] arguments) throws IOException {
    System.setProperty("java.awt.headless", "true");
    Path folder = Path.of(arguments[0]);
    Job.prepare(true);
    Stream.of("quickstart", "inventory").forEach(name -> Starters.write(name, folder));
    Files.writeString(
        folder.resolve("forms.csv"), "plot,species,d\n1,teak,30\n1,Euterpe,12\n2,,3\n2,teak,25\n");
    PrintWriter silent = new PrintWriter(Writer.nullWriter());
    for (String command :
        List.of(
            "calibrate @quickstart.json --no-report",
            "calibrate --trees @data/simulated-felled.csv --density 600 --predict"
                + " @data/simulated-standing.csv",
            "predict --trees @data/simulated-inventory.csv --visit 2020 --area 0.05 --carbon"
                + " --roots boreal --standard cdm --draws 400",
            "predict --trees @data/simulated-inventory.csv --visit latest --since previous --area"
                + " 0.05 --carbon --draws 100",
            "predict --trees @data/simulated-inventory.csv --visit 2020 --area 0.05 --model"
                + " chave-2014 --draws 100 --no-report",
            "predict --trees @forms.csv --area 0.05 --draws 100 --no-report",
            "recover --equation 0.1*d^2.4 --r2 0.95 --n 30 --trees @data/simulated-standing.csv"
                + " --no-report",
            "fit --trees @data/simulated-felled.csv --no-report",
            "inspect --trees @data/simulated-inventory.csv --json",
            "predict --help")) {
      Main.run(
          silent,
          silent,
          Stream.of((command + " --out @" + command.split(" ", -1)[0]).split(" ", -1))
              .map(
                  word ->
                      word.startsWith("@") ? folder.resolve(word.substring(1)).toString() : word)
              .toArray(String[]::new));
    }
  }
}
