package io.treemass.priors;

import io.treemass.model.BiomassModel;
import io.treemass.model.Covariance;
import io.treemass.model.Draws;
import io.treemass.model.Execution;
import io.treemass.model.ModelSpec;
import io.treemass.model.Provenance;
import io.treemass.model.Statistics;
import io.treemass.model.json.JsonText;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/** The priors of all of a model's parameters. Immutable; each {@code with} returns a copy. */
public final class Priors {
  private static final int MODEL_DRAWS = 4000;

  private final List<Block> blocks;
  private final int[] offsets;
  private final List<String> free = new ArrayList<>();
  private final Map<String, Double> fixed;
  private final PriorOrigin origin;

  private Priors(List<Block> blocks, Map<String, Double> fixed, PriorOrigin origin) {
    this.origin = origin;
    this.blocks = blocks;
    this.fixed = fixed;
    offsets = new int[blocks.size()];
    for (int i = 0; i < offsets.length; i++) {
      offsets[i] = free.size();
      free.addAll(blocks.get(i).names());
    }
  }

  /** Returns the priors of no parameters, to add to. */
  public static Priors none() {
    return new Priors(List.of(), Map.of(), PriorOrigin.NONE);
  }

  /** Adds the prior of one parameter. */
  public Priors with(String name, Prior prior) {
    return with(new Block.Single(name, prior));
  }

  /** Adds the joint prior of several parameters. */
  public Priors with(JointNormal prior) {
    return with(new JointNormal.AsBlock(prior));
  }

  /** Adds all the priors of another set. */
  public Priors with(Priors others) {
    Priors all = origin.equals(PriorOrigin.NONE) ? withOrigin(others.origin) : this;
    for (Block block : others.blocks) {
      all = all.with(block);
    }
    for (Map.Entry<String, Double> value : others.fixed.entrySet()) {
      all = all.withFixed(value.getKey(), value.getValue());
    }
    return all;
  }

  Priors with(Block block) {
    block.names().forEach(this::requireNew);
    return new Priors(Stream.concat(blocks.stream(), Stream.of(block)).toList(), fixed, origin);
  }

  /** Returns these priors without the one of a parameter that has its own. */
  Priors without(String name) {
    return new Priors(
        blocks.stream().filter(block -> !block.names().equals(List.of(name))).toList(),
        fixed,
        origin);
  }

  /** Adds a parameter whose value is known exactly. */
  public Priors withFixed(String name, double value) {
    requireNew(name);
    Map<String, Double> extended = new LinkedHashMap<>(fixed);
    extended.put(name, value);
    return new Priors(blocks, extended, origin);
  }

  /** Says which model these priors were made of. */
  public Priors withOrigin(PriorOrigin model) {
    return new Priors(blocks, fixed, model);
  }

  /** Returns what a calibration inherits besides the priors. */
  public PriorOrigin origin() {
    return origin;
  }

  private void requireNew(String name) {
    if (free.contains(name) || fixed.containsKey(name)) {
      throw new BadInputException(Words.quote(name) + " has two priors. Keep one.");
    }
  }

  /** Returns the parameters that are not fixed, in the order that arrays of values follow. */
  public List<String> free() {
    return Collections.unmodifiableList(free);
  }

  /** Returns the fixed parameters' values. */
  public Map<String, Double> fixed() {
    return Collections.unmodifiableMap(fixed);
  }

  /** Returns the free parameters followed by the fixed ones. */
  public List<String> names() {
    return Stream.concat(free.stream(), fixed.keySet().stream()).toList();
  }

  /** Returns the values of {@link #names}: these values of the free ones, then the fixed ones. */
  public double[] complete(double[] freeValues) {
    double[] all = Arrays.copyOf(freeValues, freeValues.length + fixed.size());
    int next = freeValues.length;
    for (double value : fixed.values()) {
      all[next++] = value;
    }
    return all;
  }

  /** Returns the joint log density of the free parameters, up to a constant. */
  public double logDensity(double[] values) {
    double total = 0;
    for (int i = 0; i < offsets.length; i++) {
      total += blocks.get(i).logDensity(values, offsets[i]);
    }
    return total;
  }

  /** Adds the {@link #logDensity} of many points, given as one array for each free parameter. */
  public void addLogDensities(double[][] columns, double[] sums) {
    for (int i = 0; i < offsets.length; i++) {
      blocks.get(i).addLogDensities(columns, offsets[i], sums);
    }
  }

  /** Draws values of the free parameters. */
  public double[] sample(UniformRandomProvider random) {
    double[] values = new double[free.size()];
    for (int i = 0; i < offsets.length; i++) {
      blocks.get(i).sample(random, values, offsets[i]);
    }
    return values;
  }

  /** Returns the model that these priors make on their own, for when nothing has been felled. */
  public BiomassModel model(ModelSpec spec, Execution execution) {
    UniformRandomProvider random = execution.random("prior draws", 0);
    List<double[]> rows = Stream.generate(() -> sample(random)).limit(MODEL_DRAWS).toList();
    Map<String, double[]> columns = new LinkedHashMap<>();
    Map<String, Double> means = new LinkedHashMap<>();
    for (String name : free) {
      int index = free.indexOf(name);
      double[] column = rows.stream().mapToDouble(row -> row[index]).toArray();
      columns.put(name, column);
      means.put(name, Statistics.mean(column));
    }
    means.putAll(fixed);
    Provenance provenance =
        new Provenance("priors", 0, true, JsonText.object().put("seed", execution.seed()))
            .with("priors", PriorsJson.write(this));
    if (free.isEmpty()) {
      return origin.passTo(BiomassModel.of(spec, means, Covariance.none(), provenance));
    }
    Draws draws = Draws.of(columns, 1);
    return origin.passTo(
        BiomassModel.of(spec, means, draws.covariance(), provenance).withDraws(draws));
  }

  /** Returns each free parameter's median. */
  public double[] medians() {
    return free.stream().mapToDouble(name -> marginal(name).quantile(0.5)).toArray();
  }

  /** Returns a free parameter's own prior. In a joint prior, bounds on the others are ignored. */
  public Prior marginal(String name) {
    Block block = blockOf(name);
    return block.marginal(block.names().indexOf(name));
  }

  /** Describes one parameter's prior. */
  public String describe(String name) {
    Double value = fixed.get(name);
    if (value != null) {
      return "fixed at " + Words.number(value, 6);
    }
    List<String> others =
        blockOf(name).names().stream().filter(other -> !other.equals(name)).toList();
    return marginal(name) + (others.isEmpty() ? "" : ", jointly with " + String.join(", ", others));
  }

  private Block blockOf(String name) {
    return blocks.stream()
        .filter(block -> block.names().contains(name))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException(name + " is not a free parameter"));
  }

  List<Block> blocks() {
    return blocks;
  }
}
