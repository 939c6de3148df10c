package io.treemass.report.internal.draw;

import io.treemass.model.Range;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** One axis of a panel: the span that holds its values, and round ticks within it. */
public final class Axis {
  private static final double MARGIN = 0.04;

  /** From the sparsest to the densest, the leading digits that a logarithmic axis may label. */
  private static final List<List<Integer>> LEADS =
      List.of(List.of(1), List.of(1, 3), List.of(1, 2, 5));

  final String title;
  public boolean logarithmic;
  public boolean wholeNumbers;
  public boolean hidden;

  /** Whether its values are years, which have no commas. */
  public boolean years;

  boolean fromZero;

  /** If there are any, the axis has a row for each: the first at 0, the next at 1. */
  List<String> names = List.of();

  private double least = Double.POSITIVE_INFINITY;
  private double most = Double.NEGATIVE_INFINITY;

  /** A labelled value. */
  public record Tick(double value, String label) {}

  public Axis(String title) {
    this.title = title;
  }

  /** Makes room for those of some values that can be drawn. */
  public void include(double... values) {
    for (double value : values) {
      if (canShow(value)) {
        least = Math.min(least, value);
        most = Math.max(most, value);
      }
    }
  }

  public void include(Axis other) {
    include(other.least, other.most);
  }

  boolean canShow(double value) {
    return Math.abs(value) < 1e300 && (!logarithmic || value > 0);
  }

  private double onScale(double value) {
    return logarithmic ? Math.log10(value) : value;
  }

  /** Returns both ends, on the axis's scale. */
  Range span() {
    if (!names.isEmpty()) {
      return new Range(-0.6, names.size() - 0.4);
    } else if (least > most) {
      return new Range(0, 1);
    }
    double low = fromZero ? Math.min(0, least) : onScale(least);
    double high = onScale(most);
    double margin =
        high - low > 1e-12 * Math.abs(high)
            ? MARGIN * (high - low)
            : high == 0 ? 1 : Math.abs(high) / 10;
    return new Range(fromZero && low == 0 ? 0 : low - margin, Math.max(low, high) + margin);
  }

  /** Returns where values lie between two positions; NaN for one that cannot be drawn. */
  double[] place(double[] values, double from, double to) {
    Range span = span();
    double[] places = new double[values.length];
    for (int i = 0; i < places.length; i++) {
      places[i] =
          canShow(values[i])
              ? from + (to - from) * (onScale(values[i]) - span.min()) / (span.max() - span.min())
              : Double.NaN;
    }
    return places;
  }

  /** Returns no more ticks than there is room for, unless the rows have names. */
  public List<Tick> ticks(int room) {
    if (hidden) {
      return List.of();
    } else if (!names.isEmpty()) {
      return IntStream.range(0, names.size()).mapToObj(i -> new Tick(i, names.get(i))).toList();
    }
    Range span = span();
    List<Double> values =
        logarithmic ? logarithmic(span, Math.max(2, room)) : even(span, Math.max(2, room));
    DoubleFunction<String> notation =
        years ? value -> String.valueOf(Math.round(value)) : notation(values);
    return values.stream().map(value -> new Tick(value, notation.apply(value))).toList();
  }

  /** Returns how to write these ticks: all with powers of ten, if any is very large or small. */
  static DoubleFunction<String> notation(List<Double> ticks) {
    boolean extreme =
        ticks.stream()
            .anyMatch(value -> Math.abs(value) >= 1e8 || (value != 0 && Math.abs(value) < 1e-5));
    return value ->
        extreme && value != 0
            ? String.format(Locale.ROOT, "%.5e", value)
                .replaceFirst("\\.?0*e\\+?(-?)0*(?=\\d)", "e$1")
            : Numbers.of(value, 10);
  }

  private List<Double> logarithmic(Range span, int room) {
    if (span.max() - span.min() < 0.8) {
      return even(new Range(Math.pow(10, span.min()), Math.pow(10, span.max())), room);
    }
    int stride = (int) Math.ceil((span.max() - span.min()) / room);
    List<Double> chosen = List.of();
    for (List<Integer> leads : LEADS) {
      List<Double> values =
          IntStream.rangeClosed((int) Math.floor(span.min()), (int) Math.ceil(span.max()))
              .filter(power -> power % stride == 0)
              .boxed()
              .flatMap(power -> leads.stream().map(lead -> lead * Math.pow(10, power)))
              .filter(value -> span.contains(Math.log10(value)))
              .toList();
      chosen = chosen.size() < 2 || (values.size() <= room && stride == 1) ? values : chosen;
    }
    return chosen;
  }

  /** Takes the finest step of 1, 2 or 5 times a power of ten that fits, and always two ticks. */
  private List<Double> even(Range span, int room) {
    int power = (int) Math.ceil(Math.log10(span.max() - span.min()));
    List<Double> chosen = List.of();
    for (int finer = 0; finer < 12; finer++) {
      double step =
          List.of(10, 5, 2).get(finer % 3) * Math.pow(10, power - 1 - Math.floorDiv(finer, 3));
      long first = (long) Math.ceil(span.min() / step);
      long last = (long) Math.floor(span.max() / step);
      if ((wholeNumbers && step < 1) || (last - first >= room && chosen.size() >= 2)) {
        break;
      }
      chosen = LongStream.rangeClosed(first, last).mapToObj(i -> i * step).toList();
    }
    return chosen;
  }
}
