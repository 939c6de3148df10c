package io.treemass.prediction;

import io.treemass.model.Execution;
import io.treemass.model.ModelSystem;
import io.treemass.model.Progress;
import io.treemass.prediction.internal.kernel.Places;
import io.treemass.priors.Kinship;
import io.treemass.priors.Site;
import io.treemass.priors.Taxa;
import io.treemass.priors.World;
import io.treemass.priors.ZoneChoice;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.Remedy;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealVector;

/**
 * An equation beside the world prior, on a sample of the trees that it is used for. Real equations
 * lie within a small factor of it, so a large one shows a wrong unit or a misprint.
 *
 * @param trees those that were compared
 * @param own the equation's mean for each
 * @param world the world prior's
 * @param species the key of the equation, if there are several; otherwise empty
 */
public record SecondOpinion(
    String quantity,
    TreeTable trees,
    RealVector own,
    List<Estimate> world,
    Notice notice,
    String species) {
  /**
   * Few real equations of the whole mass are this many times off, and none that is right is beyond
   * the second.
   */
  private static final double FAR = 2;

  private static final double BEYOND_BELIEF = 6;

  /** The smaller parts may be this many times further off. */
  private static final double PARTS_FURTHER = 3;

  /** Turns the world prior's stem mass into a volume, to within the next factor. */
  private static final double STEM_DENSITY = 500;

  private static final double VOLUME_FURTHER = 1.5;

  /** The world prior knows a stem less well by its base. */
  private static final double BASES_FURTHER = 2;

  private static final int MOST_TREES = 300;
  private static final int DRAWS = 400;
  private static final double SMALLEST = 5;

  /**
   * Whether some models are equations that could be wrong by a unit. Those made from priors cannot.
   */
  public static boolean appliesTo(ModelSystem system) {
    return system.components().stream()
        .noneMatch(model -> model.hierarchy().isPresent() || model.origin().isFromPriors());
  }

  /**
   * Compares the main mass, or else the volume, of each species' models, on their trees of 5 cm or
   * more. An equation in the basal diameter is compared on all of its stems.
   */
  public static List<SecondOpinion> of(
      ModelChoice models,
      Inventory inventory,
      World prior,
      PredictionSettings settings,
      Execution execution) {
    int[] routes = models.routes.of(inventory.trees());
    List<SecondOpinion> opinions = new ArrayList<>();
    for (String key : models.keys()) {
      int route = models.keys().indexOf(key);
      ModelSystem system = models.systems().get(route);
      TreeTable trees =
          sample(inventory.trees().keep(i -> routes[i] == route, "another model's"), system);
      of(system, trees, inventory, prior, settings, execution)
          .ifPresent(each -> opinions.add(models.keys().size() == 1 ? each : each.forKey(key)));
    }
    return opinions;
  }

  private SecondOpinion forKey(String key) {
    return new SecondOpinion(
        quantity, trees, own, world, notice.at("For " + Words.quote(key)), key);
  }

  private static Optional<SecondOpinion> of(
      ModelSystem system,
      TreeTable trees,
      Inventory inventory,
      World prior,
      PredictionSettings settings,
      Execution execution) {
    Optional<String> mass =
        Stream.concat(World.QUANTITIES.stream(), Stream.of(Variable.V.key()))
            .filter(system.quantities()::contains)
            .filter(each -> prior.quantities().contains(massOf(each)))
            .findFirst();
    if (mass.isEmpty() || trees.size() == 0 || !appliesTo(system)) {
      return Optional.empty();
    }
    String quantity = mass.get();
    ZoneChoice zone = settings.zone(inventory.forest().trees.get(), system.components());
    PredictionSettings few =
        PredictionSettings.defaults()
            .withDraws(DRAWS)
            .withLevel(settings.level())
            .withZoneChoice(zone);
    Function<TreeTable, Inventory> prepared =
        table ->
            inventory.heights().map(Inventory.of(table)::withHeights).orElse(Inventory.of(table));

    Execution silent = new Execution(execution.seed(), 1, Progress.NONE);
    List<Estimate> world =
        estimates(
                Predictor.of(prior.model(massOf(quantity)), few, silent),
                prepared.apply(trees),
                massOf(quantity))
            .stream()
            .map(each -> isVolume(quantity) ? asVolume(each) : each)
            .toList();
    Predictor equation = Predictor.of(system, few.withDraws(2).withSite(Site.SAME), silent);
    Function<TreeTable, double[]> means =
        table ->
            estimates(equation, prepared.apply(table), quantity).stream()
                .mapToDouble(Estimate::mean)
                .toArray();
    double[] own = means.apply(trees);
    double ratio = ratio(own, world);
    if (!Double.isFinite(Math.log(ratio))) {
      return Optional.empty();
    }
    Notice notice =
        judge(
            quantity,
            ratio,
            readsBases(system) ? BASES_FURTHER : 1,
            () -> new LikelyUnits(system, quantity, world).find(trees, means));
    return Optional.of(
        new SecondOpinion(quantity, trees, new ArrayRealVector(own), world, notice, ""));
  }

  private static List<Estimate> estimates(Predictor predictor, Inventory trees, String quantity) {
    List<Estimate> estimates = new ArrayList<>();
    predictor.predict(
        trees,
        tree -> {
          if (tree.quantity().equals(quantity)) {
            estimates.add(tree.estimate());
          }
        });
    return estimates;
  }

  private static boolean isVolume(String quantity) {
    return quantity.equals(Variable.V.key());
  }

  private static String massOf(String quantity) {
    return isVolume(quantity) ? Variable.STEM.key() : quantity;
  }

  private static Estimate asVolume(Estimate stem) {
    return new Estimate(
        stem.mean() / STEM_DENSITY,
        stem.sd() / STEM_DENSITY,
        stem.lower() / STEM_DENSITY,
        stem.median() / STEM_DENSITY,
        stem.upper() / STEM_DENSITY);
  }

  /**
   * Trees without names take the model's own species, if it has one. The world prior is no judge of
   * palms, bamboos and bananas.
   */
  private static TreeTable sample(TreeTable all, ModelSystem system) {
    boolean ofBases = readsBases(system);
    double[] diameters = all.numbersIfReadable((ofBases ? Variable.BASAL_D : Variable.D).key());
    List<Kinship.Name> names = Taxa.placed(all);
    boolean ofOtherForm = Kinship.areNotWoody(system.components().get(0).taxa());
    IntStream judged =
        IntStream.range(0, diameters.length)
            .filter(
                i ->
                    (ofBases ? diameters[i] > 0 : diameters[i] >= SMALLEST)
                        && !ofOtherForm
                        && !names.get(i).isNotWoody());
    // The bits of positive numbers sort as the numbers do.
    int[] sized = Places.sorted(judged, i -> Float.floatToIntBits((float) diameters[i]));
    int count = Math.min(MOST_TREES, sized.length);
    TreeTable trees =
        all.select(
            IntStream.range(0, count)
                .map(i -> sized[(int) ((2L * i + 1) * sized.length / (2L * count))])
                .toArray());
    List<String> taxa = system.components().get(0).taxa();
    return Taxa.names(trees).isEmpty() && !taxa.isEmpty()
        ? trees.with(Variable.SPECIES.key(), Collections.nCopies(count, taxa.get(0)))
        : trees;
  }

  private static boolean readsBases(ModelSystem system) {
    return system.predictors().contains(Variable.BASAL_D.key());
  }

  /** Returns the equation's summed mass over the world prior's. */
  public double ratio() {
    return ratio(own.toArray(), world);
  }

  static double ratio(double[] own, List<Estimate> world) {
    int[] both =
        IntStream.range(0, own.length)
            .filter(i -> Double.isFinite(own[i] + world.get(i).mean()))
            .toArray();
    return IntStream.of(both).mapToDouble(i -> own[i]).sum()
        / IntStream.of(both).mapToDouble(i -> world.get(i).mean()).sum();
  }

  private static Notice judge(
      String quantity, double ratio, double further, Supplier<Optional<Remedy>> likelyUnit) {
    double factor = Math.max(ratio, 1 / ratio);
    double allowed =
        further
            * (quantity.equals(Variable.AGB.key()) || quantity.equals(Variable.STEM.key())
                ? 1
                : isVolume(quantity) ? VOLUME_FURTHER : PARTS_FURTHER);
    String finding =
        "For these trees the equation gives "
            + (factor < FAR
                ? Words.number(100 * Math.abs(ratio - 1), 2)
                    + (ratio > 1 ? " % more " : " % less ")
                    + quantity
                    + " than"
                : ratio > 1
                    ? Words.number(factor, 2) + " times the " + quantity + " of"
                    : "1/" + Words.number(factor, 2) + " of the " + quantity + " of")
            + " the world prior"
            + (isVolume(quantity) ? "'s stems at " + Words.number(STEM_DENSITY) + " kg/m3" : "");
    if (factor < FAR * allowed) {
      return NoticeCode.SECOND_OPINION.of(finding + ".");
    }
    Optional<Remedy> units = likelyUnit.get();
    String cause =
        units
            .map(
                each ->
                    "It would agree with "
                        + each.label()
                        + ". If that is what the equation was written for, recover it with those"
                        + " units; otherwise check the units of the table.")
            .orElse(
                "Check its coefficients and units, and that it was made for trees of this kind and"
                    + " size.");
    Notice doubt =
        factor < BEYOND_BELIEF * allowed
            ? NoticeCode.FAR_FROM_WORLD.of(
                finding + ", and few real equations differ so much. " + cause)
            : NoticeCode.BEYOND_BELIEF.of(
                finding
                    + ", and no correct equation differs so much, so do not use this result. "
                    + cause);
    return doubt.with(
        units.map(each -> each.labelled("The equation has " + each.label())).stream().toList());
  }
}
