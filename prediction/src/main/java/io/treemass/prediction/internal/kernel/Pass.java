package io.treemass.prediction.internal.kernel;

import io.treemass.model.Execution;
import io.treemass.model.Progress;
import io.treemass.prediction.internal.input.Scenario;
import io.treemass.prediction.internal.survey.Plot;
import io.treemass.prediction.internal.survey.PlotPair;
import io.treemass.prediction.internal.survey.Plots;
import io.treemass.prediction.internal.survey.SampledPlot;
import io.treemass.prediction.internal.survey.Survey;
import io.treemass.prediction.internal.survey.Visit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * One pass over the plots of a survey, which simulates each tree once in every scenario that some
 * gatherer reads. It never holds a trees × draws matrix. Blocks of plots are independent, and their
 * bounds do not depend on the threads.
 */
public final class Pass {
  private static final int LEAST_BLOCK_TREES = 256;
  private static final int MOST_BLOCK_TREES = 4096;
  private static final int BLOCK_PLOTS = 128;
  private static final int ENOUGH_BLOCKS = 64;

  /** With more domains of a plot at hand, the one that has waited longest is handed over. */
  private static final int MOST_OPEN = 12;

  private final Survey survey;
  private final List<Summed> quantities;
  private final IntUnaryOperator order;
  private final List<Gatherer<?>> totals;
  private final List<Scenario> scenarios;
  private final Map<Scenario, Simulation> simulations = new ConcurrentHashMap<>();
  private final Map<Visit, double[]> volumes = new ConcurrentHashMap<>();
  private final AtomicLong done = new AtomicLong();
  private final long work;
  private final Queue<Worker> idle = new ConcurrentLinkedQueue<>();

  private Pass(
      Survey survey, List<Summed> quantities, IntUnaryOperator order, List<Gatherer<?>> totals) {
    this.survey = survey;
    this.quantities = quantities;
    this.order = order;
    this.totals = totals;
    scenarios = totals.stream().flatMap(each -> each.scenarios().stream()).distinct().toList();
    work = trees(survey.sample().pairs) * scenarios.stream().mapToLong(Scenario::draws).sum();
  }

  private static int trees(PlotPair pair) {
    return pair.stock().orElseGet(() -> pair.compared().get(0)).plot().members.length;
  }

  private static long trees(List<PlotPair> pairs) {
    return pairs.stream().mapToLong(pair -> 1 + trees(pair)).sum();
  }

  /**
   * Fills some empty gatherers. Takes a rank for each present tree by which those of a plot are
   * sorted, so that the domains of a fine partition come one after another.
   */
  public static void run(
      Survey survey, List<Summed> quantities, IntUnaryOperator order, List<Gatherer<?>> gatherers) {
    new Pass(survey, quantities, order, gatherers).run();
  }

  private void run() {
    Execution execution = survey.request.execution();
    List<List<PlotPair>> blocks = blocks();

    int batch = 2 * execution.threads();
    for (int first = 0; first < blocks.size(); first += batch) {
      List<List<PlotPair>> some = blocks.subList(first, Math.min(blocks.size(), first + batch));
      execution
          .map(some.size(), i -> sum(some.get(i)))
          .forEach(shares -> shares.forEach(Share::merge));
    }
  }

  private List<Share<?>> sum(List<PlotPair> block) {
    List<Share<?>> shares = totals.stream().<Share<?>>map(Pass::shareOf).toList();
    Worker worker = Objects.requireNonNullElseGet(idle.poll(), Worker::new);
    worker.sum(block, shares.stream().<Gatherer<?>>map(Share::block).toList());
    idle.add(worker);
    return shares;
  }

  /** One block's part of a result. */
  private record Share<T extends Gatherer<T>>(Gatherer<T> total, T block) {
    void merge() {
      total.merge(block);
    }
  }

  private static <T extends Gatherer<T>> Share<T> shareOf(Gatherer<T> total) {
    return new Share<>(total, total.fresh());
  }

  private List<List<PlotPair>> blocks() {
    List<PlotPair> pairs = survey.sample().pairs;
    int size =
        Math.max(
            LEAST_BLOCK_TREES, Math.min(MOST_BLOCK_TREES, survey.present.size / ENOUGH_BLOCKS));
    List<List<PlotPair>> blocks = new ArrayList<>();
    int first = 0;
    int trees = 0;
    for (int i = 0; i < pairs.size(); i++) {
      PlotPair pair = pairs.get(i);
      trees += trees(pair);
      if (trees >= size || i + 1 - first == BLOCK_PLOTS || i + 1 == pairs.size()) {
        blocks.add(pairs.subList(first, i + 1));
        first = i + 1;
        trees = 0;
      }
    }
    return blocks;
  }

  /** The simulators and buffers of one thread. */
  private final class Worker {
    private final Map<List<Object>, PlotSimulator> simulators = new HashMap<>();
    private final Map<Integer, Queue<TreeSums>> spare = new HashMap<>();

    /** How some gatherers see a plot. The change may leave out trees that the stock has. */
    private record Angle(SampledPlot plot, Partition partition) {}

    /** The sums of one plot from one angle. */
    private final class View {
      private final Angle angle;
      private final List<Gatherer<?>> readers;
      private final PlotPair pair;
      private final Scenario scenario;
      private final OptionalDouble even;
      private final Map<Integer, TreeSums> open = new LinkedHashMap<>(2 * MOST_OPEN, 1, true);

      View(
          Angle angle,
          List<Gatherer<?>> readers,
          PlotPair pair,
          Scenario scenario,
          double[] weights) {
        this.angle = angle;
        this.readers = readers;
        this.pair = pair;
        this.scenario = scenario;
        int[] members = angle.plot.plot().members;
        boolean alike =
            IntStream.range(0, members.length)
                .allMatch(
                    i ->
                        Double.compare(weights[i], weights[0]) == 0
                            && Double.compare(weights[0], inDomain(members[i], weights[i])) == 0);
        even =
            alike ? OptionalDouble.of(weights.length > 0 ? weights[0] : 0) : OptionalDouble.empty();
        if (angle.partition.equals(Partition.WHOLE)) {
          of(0);
        }
      }

      private double inDomain(int position, double weight) {
        return angle.partition.weight(angle.plot.layout().visit, position, weight);
      }

      private Queue<TreeSums> spare() {
        return spare.computeIfAbsent(scenario.draws(), unused -> new ArrayDeque<>());
      }

      private TreeSums of(int domain) {
        if (open.size() == MOST_OPEN && !open.containsKey(domain)) {
          handOver(open.keySet().iterator().next());
        }
        return open.computeIfAbsent(
            domain,
            unused ->
                Objects.requireNonNullElseGet(
                        spare().poll(),
                        () -> new TreeSums(survey.request, quantities, scenario.draws(), volumes))
                    .start(angle.plot, even));
      }

      void add(SummedTree tree, int position, double weight) {
        double own = inDomain(position, weight);
        of(angle.partition.of(angle.plot.layout().visit, position)).add(tree, position, own, true);
        if (Double.compare(own, weight) != 0) {
          of(angle.partition.rest()).add(tree, position, weight - own, false);
        }
        for (Gatherer<?> reader : readers) {
          reader.addTree(angle.plot, position, tree);
        }
      }

      private void handOver(int domain) {
        TreeSums sums = Objects.requireNonNull(open.remove(domain));
        readers.forEach(reader -> reader.add(pair, scenario, domain, sums));
        spare().add(sums);
      }

      void close() {
        List.copyOf(open.keySet()).forEach(this::handOver);
      }
    }

    /** A plot goes through all scenarios in turn, while what its trees read is still at hand. */
    void sum(List<PlotPair> block, List<Gatherer<?>> gatherers) {
      List<List<Gatherer<?>>> readers =
          scenarios.stream()
              .map(
                  scenario ->
                      gatherers.stream()
                          .filter(each -> each.scenarios().contains(scenario))
                          .toList())
              .toList();
      Progress progress = survey.request.execution().progress();
      for (PlotPair pair : block) {
        for (int i = 0; i < scenarios.size(); i++) {
          Scenario scenario = scenarios.get(i);
          List<Gatherer<?>> own = readers.get(i);
          survey.sample().earlier.ifPresent(layout -> sum(pair, layout, scenario, own));
          sum(pair, survey.sample().plots, scenario, own);
          progress.report(
              "Summing plots", done.addAndGet((1L + trees(pair)) * scenario.draws()), work);
        }
      }
    }

    private void sum(PlotPair pair, Plots layout, Scenario scenario, List<Gatherer<?>> readers) {
      Map<Angle, List<Gatherer<?>>> wanted = new LinkedHashMap<>();
      for (Gatherer<?> reader : readers) {
        for (SampledPlot plot : reader.reads(pair)) {
          if (plot.layout().equals(layout) && (plot.plot().isPlot() || !scenario.isForForest())) {
            Angle angle = new Angle(plot, reader.partition());
            wanted.computeIfAbsent(angle, unused -> new ArrayList<>()).add(reader);
          }
        }
      }
      if (wanted.isEmpty()) {
        return;
      }
      Plot plot = wanted.keySet().iterator().next().plot.plot();
      double[] weights =
          IntStream.of(plot.members)
              .mapToDouble(position -> layout.weight(plot, position))
              .toArray();
      List<View> views =
          wanted.entrySet().stream()
              .map(each -> new View(each.getKey(), each.getValue(), pair, scenario, weights))
              .toList();
      IntFunction<SummedTree> trees =
          simulators
              .computeIfAbsent(
                  List.of(scenario, layout),
                  unused -> new PlotSimulator(simulation(scenario), layout, scenario))
              .enter(plot);
      IntUnaryOperator rank =
          place -> layout.visit.isEarlier ? 0 : order.applyAsInt(plot.members[place]);
      for (int place : Places.sorted(IntStream.range(0, weights.length), rank)) {
        SummedTree tree = trees.apply(place);
        for (View view : views) {
          view.add(tree, plot.members[place], weights[place]);
        }
      }
      views.forEach(View::close);
    }
  }

  /** The trees of a forest and of its plots share the draws of all parameters. */
  private Simulation simulation(Scenario scenario) {
    return simulations.computeIfAbsent(
        scenario.in(Scenario.Scope.PLOT).withCentring(false), each -> new Simulation(survey, each));
  }
}
