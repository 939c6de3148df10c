package io.treemass.model;

import io.treemass.tables.BadInputException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** Draws of named parameters from one or more chains of equal length. Immutable. */
public final class Draws {
  private final Map<String, double[]> values = new LinkedHashMap<>();
  private final int chains;
  private final int size;

  private Draws(Map<String, double[]> values, int chains) {
    values.forEach((name, column) -> this.values.put(name, column.clone()));
    this.chains = chains;
    this.size = values.values().stream().mapToInt(column -> column.length).max().orElse(0);
    if (size == 0
        || chains < 1
        || size % chains != 0
        || values.values().stream().anyMatch(column -> column.length != size)) {
      throw new BadInputException(
          "every parameter needs the same number of draws from each chain, and at least one.");
    }
  }

  /** Takes each parameter's draws, chain after chain. */
  public static Draws of(Map<String, double[]> values, int chains) {
    return new Draws(values, chains);
  }

  /** Returns the parameters' names. */
  public List<String> names() {
    return List.copyOf(values.keySet());
  }

  /** Returns the number of chains. */
  public int chains() {
    return chains;
  }

  /** Returns the number of draws in each chain. */
  public int iterations() {
    return size / chains;
  }

  /** Returns the number of draws in all chains together. */
  public int size() {
    return size;
  }

  /** Returns one parameter's draws, chain after chain. */
  public double[] pooled(String name) {
    return column(name).clone();
  }

  /** Returns one parameter's draws in one chain, counted from 0. */
  public double[] chain(String name, int chain) {
    return Arrays.copyOfRange(column(name), chain * iterations(), (chain + 1) * iterations());
  }

  /** Returns a number of one parameter's draws, evenly spaced over all chains; repeats if short. */
  public double[] spread(String name, int count) {
    double[] column = column(name);
    return IntStream.range(0, count)
        .mapToDouble(i -> column[(int) ((2L * i + 1) * size / (2L * count))])
        .toArray();
  }

  /** Returns at most this many draws, the same number from each chain, evenly spaced. */
  public Draws thinned(int most) {
    Map<String, double[]> kept = new LinkedHashMap<>();
    values
        .keySet()
        .forEach(
            name ->
                kept.put(name, spread(name, Math.min(size, Math.max(1, most / chains) * chains))));
    return new Draws(kept, chains);
  }

  /** Returns the sample covariance. */
  public Covariance covariance() {
    return Covariance.ofSample(names(), List.copyOf(values.values()));
  }

  private double[] column(String name) {
    return Objects.requireNonNull(values.get(name), () -> "no draws of " + name);
  }
}
