package io.treemass.bench;

import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Runs one study and prints its tables. */
public final class BenchMain {
  private static final Map<String, Consumer<Consumer<Object>>> STUDIES =
      new TreeMap<>(
          Map.<String, Consumer<Consumer<Object>>>ofEntries(
              Map.entry("standing-coverage", StandingCoverage::run),
              Map.entry("recovery-coverage", RecoveryCoverage::run),
              Map.entry("library-eurasia", LibraryStudy::eurasia),
              Map.entry("plot-coverage", PlotCoverage::run),
              Map.entry("site-coverage", SiteCoverage::run),
              Map.entry("published-coverage", PublishedCoverage::run),
              Map.entry("equation-coverage", EquationCoverage::run),
              Map.entry("height-bias", HeightBias::run),
              Map.entry("forest-coverage", ForestCoverage::run),
              Map.entry("monitoring-coverage", MonitoringCoverage::run),
              Map.entry("survey-plans", MonitoringCoverage::runPlans),
              Map.entry("world-coverage", WorldCoverage::run),
              Map.entry("small-coverage", WorldCoverage::runSmall),
              Map.entry("planting-coverage", PlantingCoverage::run),
              Map.entry("laws", Laws::run),
              Map.entry("fuzzing", Fuzzing::run)));

  private BenchMain() {}

  /** Takes the study's name. */
  public static void main(String[] arguments) {
    Consumer<Consumer<Object>> study = arguments.length == 1 ? STUDIES.get(arguments[0]) : null;
    if (study == null) {
      System.err.println("Name one of: " + String.join(", ", STUDIES.keySet()));
      System.exit(2);
    } else {
      study.accept(text -> System.out.println(text + "\n"));
    }
  }
}
