package io.treemass.jobs.internal.results;

import io.treemass.tables.Interruption;
import java.util.Locale;
import java.util.function.Supplier;

/** The phases of a job, with what the user is told while each runs. */
public enum Phase {
  READING("Reading the table"),
  PREPARING("Preparing the trees"),
  HEIGHTS("Fitting the height curve"),
  CALIBRATION("Calibrating"),
  SAMPLING("Sampling"),
  EFFECTS("Calibrating the world prior"),
  FALLBACK("Calibrating for other trees"),
  CHECKS("Checking the priors"),
  CANDIDATES("Comparing the models"),
  FITTING("Fitting"),
  COMPONENTS("Fitting the parts"),
  RECOVERY("Recovering the errors"),
  VALIDATION("Validating"),
  EQUATION("Finding the equation to publish"),
  PREDICTION("Predicting"),
  COMPARISON("Comparing"),
  CHANGE("Working out the change"),
  SERIES("Summing the other visits"),
  SPECIES("Summing the species"),
  BEF("Working out expansion factors"),
  BUDGET("Sharing out the error"),
  PLANNING("Working out what felling would gain"),
  SECOND_OPINION("Comparing with the world prior"),
  WRITING("Writing the results"),
  REPORT("Writing the report"),
  OTHER("Working");

  final String label;

  Phase(String label) {
    this.label = label;
  }

  /** Returns its key in run.json. */
  String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  /** Does some work as this phase of the job that the thread works for. */
  public <T> T timed(Supplier<T> work) {
    Interruption.check();
    return Stopwatch.timed(this, work);
  }

  /** Counts so many of its seconds for a phase that ran within it. */
  public void included(Phase inner, double seconds) {
    Stopwatch.move(this, inner, seconds);
  }
}
