package io.treemass.model;

import io.treemass.model.json.Setting;
import io.treemass.tables.BadInputException;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Words;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The span of a predictor over which a model was made, ends included. */
public record Range(double min, double max) {
  /** Checks that the ends are in order. */
  public Range {
    if (!(min <= max)) {
      throw new BadInputException(
          "a range cannot run from "
              + Words.number(min)
              + " to "
              + Words.number(max)
              + ". Put the smaller end first.");
    }
  }

  /** Returns the span of some values, which must not all be missing. */
  public static Range of(double... values) {
    DoubleSummaryStatistics known =
        DoubleStream.of(values).filter(value -> !Double.isNaN(value)).summaryStatistics();
    return new Range(known.getMin(), known.getMax());
  }

  /** Returns the span of each of these columns. */
  public static Map<String, Range> of(TreeTable trees, List<String> columns) {
    Map<String, Range> ranges = new LinkedHashMap<>();
    columns.forEach(name -> ranges.put(name, of(trees.numbers(name))));
    return ranges;
  }

  /** Reads {@code [5, 50]} or {@code {"min": 5, "max": 50}}. */
  public static Range read(Setting setting) {
    double[] ends =
        setting.isList()
            ? setting.numbers()
            : new double[] {
              setting.allow("min", "max").get("min").number(), setting.get("max").number()
            };
    if (ends.length != 2) {
      throw setting.problem("a range needs two numbers, as in [5, 50].");
    }
    return setting.within(() -> new Range(ends[0], ends[1]));
  }

  /** Whether a value lies in the span. */
  public boolean contains(double value) {
    return value >= min && value <= max;
  }

  /** Returns two or more evenly spaced values from end to end. */
  public double[] grid(int points) {
    return IntStream.range(0, points)
        .mapToDouble(i -> i == points - 1 ? max : min + (max - min) * i / (points - 1))
        .toArray();
  }

  @Override
  public String toString() {
    return Words.number(min) + " to " + Words.number(max);
  }
}
