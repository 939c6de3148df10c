package io.treemass.model.formula;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Turns an {@link Evaluator}'s steps into few passes over few buffers, which then stay in the
 * processor's cache.
 */
final class Passes {
  private Passes() {}

  static List<Pass> plan(List<Step> steps, List<Values> outputs, int length) {
    List<Pass> passes = fuse(steps, outputs);
    allocate(passes, outputs, length);
    return passes;
  }

  /** Lets a step take over a product that nothing else reads. */
  private static List<Pass> fuse(List<Step> steps, List<Values> outputs) {
    Map<Values, Integer> readers = new HashMap<>();
    outputs.forEach(each -> readers.put(each, 1));
    steps.forEach(
        step ->
            new HashSet<>(step.arguments()).forEach(each -> readers.merge(each, 1, Integer::sum)));
    Map<Values, Pass> passes = new LinkedHashMap<>();
    for (Step step : steps) {
      Optional<Pass> fused = Optional.empty();
      for (Values argument : List.of(step.b(), step.a())) {
        if (fused.isEmpty()
            && readers.getOrDefault(argument, 0) == 1
            && passes.get(argument) instanceof Step before) {
          fused = FusedStep.of(before, step);
          if (fused.isPresent()) {
            passes.remove(argument);
          }
        }
      }
      passes.put(step.result(), fused.orElse(step));
    }
    return List.copyOf(passes.values());
  }

  /** Gives each pass a buffer that no later one needs. */
  private static void allocate(List<Pass> passes, List<Values> outputs, int length) {
    Map<Values, Values> lastRead = new HashMap<>();
    passes.forEach(pass -> pass.arguments().forEach(each -> lastRead.put(each, pass.result())));
    Set<Values> passing = new HashSet<>();
    Deque<double[]> free = new ArrayDeque<>();
    for (Pass pass : passes) {
      if (pass.result().isColumn()) {
        pass.result().place(free.isEmpty() ? new double[length] : free.pop());
        if (!outputs.contains(pass.result())) {
          passing.add(pass.result());
        }
      }
      for (Values argument : pass.arguments()) {
        if (pass.result().equals(lastRead.get(argument)) && passing.remove(argument)) {
          free.push(argument.array());
        }
      }
    }
  }
}
