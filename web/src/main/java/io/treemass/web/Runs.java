package io.treemass.web;

import io.treemass.jobs.Config;
import io.treemass.tables.Words;
import java.util.LinkedHashMap;
import java.util.Map;

/** The page's jobs, within its limits. */
final class Runs {
  private final Map<Integer, Run> runs = new LinkedHashMap<>();
  private final Workspace workspace;
  private final Limits limits;
  private int last;

  Runs(Workspace workspace, Limits limits) {
    this.workspace = workspace;
    this.limits = limits;
  }

  synchronized Run start(String command, Config config) {
    if (runs.values().stream().filter(Run::isRunning).count() >= limits.running()) {
      throw new Refusal(
          Refusal.BUSY,
          "The page runs "
              + Words.count(limits.running(), "job")
              + " at a time. Wait, or cancel one.");
    }
    Run run = new Run(last + 1, command, config, workspace);
    if (runs.size() >= limits.kept()) {
      runs.keySet().stream()
          .filter(id -> !get(id).isRunning())
          .findFirst()
          .ifPresent(
              oldest -> {
                runs.remove(oldest);
                Workspace.remove(workspace.results(oldest));
              });
    }
    runs.put(++last, run);
    run.start();
    return run;
  }

  synchronized Run get(int id) {
    Run run = runs.get(id);
    if (run == null) {
      throw new Refusal(
          Refusal.NOT_FOUND,
          "The page keeps the results of its last " + limits.kept() + " jobs. Run this one again.");
    }
    return run;
  }

  synchronized void cancelAll() {
    runs.values().stream().filter(Run::isRunning).forEach(Run::cancel);
  }
}
