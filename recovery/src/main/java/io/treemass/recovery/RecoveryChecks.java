package io.treemass.recovery;

import io.treemass.model.Covariance;
import io.treemass.model.ModelSpec;
import io.treemass.model.Statistics;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.Plausibility;
import io.treemass.tables.Remedy;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Unit;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.ArrayRealVector;

/** Warnings about a recovery whose numbers may not mean what they seem to. */
final class RecoveryChecks {

  /** Nine in ten felled samples of one species have log masses with a larger sd than this. */
  private static final double NARROW = 0.6;

  /** An interval with a larger standard error reaches zero. */
  private static final double ABSURD_PERCENT = 100;

  private static final double ILL_CONDITIONED = 1e5;
  private static final double LARGE_MONTE_CARLO_ERROR = 0.1;

  /** No equation predicts single trees this well. */
  private static final double IMPLAUSIBLE_PRECISION = 0.03;

  /** A banana or a hollow culm may be this many times lighter than the lightest tree. */
  private static final double OTHER_PLANTS_LIGHTER = 10;

  /** The form of Muukkonen's generalised equations: d / (d + c). */
  private static final Pattern GENERALISED_FORM = Pattern.compile(".*\\bd\\)?/\\(d\\+[\\w.]+\\).*");

  private final TreeTable inventory;
  private final Source source;
  private final Population population;
  private final PublishedEquation equation;
  private final Published published;
  private final MethodResult chosen;
  private final List<Notice> notices = new ArrayList<>();

  /**
   * Where the trees that stand in for the felled ones came from.
   *
   * @param overRange whether they were spread over the range because the inventory does not span it
   * @param inside the inventory's trees in the published range
   */
  record Source(boolean hasInventory, boolean overRange, int inside) {}

  RecoveryChecks(MethodResult chosen, Population population, TreeTable inventory, Source source) {
    this.chosen = chosen;
    this.inventory = inventory;
    this.source = source;
    this.population = population;
    equation = population.equation;
    published = equation.published();
  }

  List<Notice> notices() {
    checkEquation();
    checkValues();
    checkTrees();
    checkMatrix();
    checkConsistency();
    warnIf(
        NoticeCode.BETWEEN_STUDIES_NOT_SHOWN,
        !published.betweenStudies().isEmpty(),
        "The errors shown here leave out the variation between studies. Predictions from the model"
            + " include it.");
    return notices;
  }

  private void warnIf(NoticeCode code, boolean condition, String text, Remedy... remedies) {
    if (condition) {
      notices.add(code.of(text, remedies));
    }
  }

  /** Adds a doubt that follows from the model's provenance, if it does. */
  private void addFromModel(NoticeCode code) {
    chosen.model().notices().stream().filter(notice -> notice.is(code)).forEach(notices::add);
  }

  private void checkEquation() {
    ModelSpec spec = equation.spec();
    boolean looksGeneralised =
        GENERALISED_FORM.matcher(spec.equation().toString().replace(" ", "")).matches()
            && published.r2().orElse(0.0) >= 0.98;
    addFromModel(NoticeCode.GENERALISED_EQUATION);
    warnIf(
        NoticeCode.LOOKS_GENERALISED,
        looksGeneralised && !published.isGeneralised(),
        "Do not report these errors if this is a generalised equation (one fitted to other"
            + " equations), as it appears to be. Its R² then describes agreement with those"
            + " equations, not with trees, so the recovered errors can be wrong many times over.");
    double relativeSd =
        chosen.error().residualSe() * Math.sqrt(inventory.size()) / chosen.error().mean();
    warnIf(
        NoticeCode.IMPLAUSIBLE_PRECISION,
        relativeSd < IMPLAUSIBLE_PRECISION,
        "These figures imply that single trees are predicted to within "
            + Words.percent(relativeSd)
            + ", which real equations do not reach. Check R², and whether the equation is a"
            + " generalised one.");
    addFromModel(NoticeCode.SMALL_SAMPLE);
    addFromModel(NoticeCode.CONSTANT_SD);
    warnIf(
        NoticeCode.REFIT_INFLATES,
        chosen.method() == Method.REFIT && !spec.scale().isLog(),
        "The method refit averages matrices taken at different coefficients, which can inflate the"
            + " error many times for a nonlinear equation. Its authors advise against it.");
    List<String> held =
        equation.estimated().stream().filter(name -> !population.free.contains(name)).toList();
    warnIf(
        NoticeCode.COEFFICIENT_HELD,
        !held.isEmpty(),
        "These coefficients were held fixed, because the others can make up for almost any change"
            + " in them: "
            + Words.list(held, 10)
            + ".");
  }

  /** An equation whose typical tree is impossible has a wrong unit or a misprint. */
  private void checkValues() {
    ModelSpec spec = equation.spec();
    TreeTable predicted =
        TreeTable.of(
            "the equation's values, read in " + spec.units().getOrDefault(spec.response(), Unit.KG),
            population.trees.size());
    for (String name :
        equation.columns().stream()
            .filter(column -> Variable.unitOf(column).isPresent())
            .toList()) {
      predicted = predicted.with(name, population.trees.numbers(name));
    }
    TreeTable sizes = predicted;
    if (Variable.unitOf(spec.response()).equals(Optional.of(Unit.KG))) {
      double[] masses =
          DoubleStream.of(population.fitted).map(value -> value * spec.responseFactor()).toArray();
      Function<Double, List<Notice>> check =
          factor ->
              Plausibility.notices(
                  sizes.with(
                      spec.response(),
                      DoubleStream.of(masses).map(mass -> factor * mass).toArray()),
                  List.of(spec.response()));
      boolean excused = published.isOfOtherPlants() && check.apply(OTHER_PLANTS_LIGHTER).isEmpty();
      for (Notice notice : excused ? List.<Notice>of() : check.apply(1.0)) {
        notices.add(
            notice.is(NoticeCode.IMPLAUSIBLE_COLUMN) || notice.is(NoticeCode.IMPOSSIBLE_COLUMN)
                ? NoticeCode.IMPLAUSIBLE_EQUATION.of(notice.text())
                : notice);
      }
    }
  }

  private void checkTrees() {
    int inside = source.inside;
    int all = inventory.size();
    if (!source.hasInventory) {
      List<String> sizes =
          equation.columns().stream().filter(name -> !name.equals(Variable.DENSITY.key())).toList();
      warnIf(
          NoticeCode.PREDICTORS_ASSUMED_CORRELATED,
          sizes.size() > 1,
          "Without an inventory, "
              + String.join(" and ", sizes)
              + " were assumed to be closely correlated over their ranges. Give an inventory for a"
              + " better estimate of the errors.");
      return;
    }
    warnIf(
        NoticeCode.SMALL_INVENTORY,
        inside < published.n() && !source.overRange,
        "The inventory has "
            + Words.count(inside, "tree")
            + " to draw from, fewer than n = "
            + published.n()
            + ", so a simulated sample can hold the same tree more than once.");
    warnIf(
        NoticeCode.OUTSIDE_PUBLISHED_RANGE,
        inside < all,
        "Of "
            + all
            + " trees, "
            + (all - inside)
            + (all - inside == 1 ? " lies" : " lie")
            + " outside the published range, which is read in cm and m whatever the equation's"
            + " units. If you gave it in inches or feet, convert it. Otherwise the errors of those"
            + " trees are extrapolated, and may be too small.");
    warnIf(
        NoticeCode.DRAWN_OVER_RANGE,
        source.overRange,
        "The inventory does not span the published range of sizes, to which R² refers, so the"
            + " errors were recovered on simulated trees spread over that range.");
    addFromModel(NoticeCode.NO_PUBLISHED_RANGE);
    double spread = StandIns.logSd(equation, population.trees);
    warnIf(
        NoticeCode.NARROW_INVENTORY,
        spread < NARROW
            && equation.columns().stream().noneMatch(published.ranges()::containsKey)
            && published.sigma().isEmpty(),
        "Do not rely on these errors until you give the range that the equation was fitted on. The"
            + " inventory's trees are more alike in size than felled samples usually are, and R²"
            + " applied to them can give a residual sd several times too small: here the log masses"
            + " have an sd of "
            + Words.number(spread, 2)
            + ", against a usual 1.1.",
        StandIns.rangeOf(Variable.D.key()));
  }

  private void checkMatrix() {
    warnIf(
        NoticeCode.ABSURD_ERROR,
        !(chosen.error().percent() <= ABSURD_PERCENT),
        "The recovered error of the mean is "
            + Words.number(chosen.error().percent(), 3)
            + " %, which is too large to be usable. Either the equation is used far outside its"
            + " range, or its coefficients can hardly be told apart, or R² is misprinted.");
    double condition = chosen.model().covariance().conditionNumber();
    warnIf(
        NoticeCode.ILL_CONDITIONED,
        condition > ILL_CONDITIONED,
        "The covariance matrix of the coefficients is ill-conditioned (condition number "
            + Words.number(condition, 2)
            + "), so small changes in it have large effects. Do not round its entries, and do not"
            + " use the equation outside its range.");
    warnIf(
        NoticeCode.FEW_REPLICATES,
        chosen.monteCarloError() > LARGE_MONTE_CARLO_ERROR,
        "The recovered variances have a Monte Carlo error (random noise of the simulation) of "
            + Words.percent(chosen.monteCarloError())
            + ". Use more replicates, or set the replicates to \"adaptive\".");
    warnIf(
        NoticeCode.FAILED_REPLICATES,
        chosen.failed() > 0,
        chosen.failed()
            + " of "
            + Words.count(chosen.replicates(), "replicate")
            + " (simulated samples) could not be fitted and were left out. If that is a large"
            + " share, the recovered error is too small.");
    if (chosen.method() == Method.PUBLISHED) {
      double share = roundingShare(chosen.model().covariance().select(population.free));
      warnIf(
          NoticeCode.COARSE_COVARIANCE,
          share > 0.5,
          "The published covariance is too coarsely rounded to use: rounding alone can change the"
              + " variance of a mean by "
              + Words.percent(share)
              + ". Give more digits, or give only \"se\".");
    }
  }

  /** The sd that rounding the entries adds to gᵗVg at the mean gradient, over gᵗVg itself. */
  private double roundingShare(Covariance covariance) {
    List<BigDecimal> entries =
        Stream.of(covariance.matrix().getData())
            .flatMapToDouble(DoubleStream::of)
            .mapToObj(value -> BigDecimal.valueOf(value).stripTrailingZeros())
            .toList();
    int decimals = entries.stream().mapToInt(BigDecimal::scale).max().orElseThrow();
    int digits = entries.stream().mapToInt(BigDecimal::precision).max().orElseThrow();
    int size = population.free.size();
    double[] gradient =
        IntStream.range(0, size)
            .mapToDouble(i -> Statistics.mean(population.tangent.gradients().getColumn(i)))
            .toArray();
    double variance = 0;
    for (int i = 0; i < entries.size(); i++) {
      BigDecimal entry = entries.get(i);
      double step =
          Math.pow(
              10,
              entry.signum() == 0
                  ? -decimals
                  : Math.max(-decimals, entry.precision() - entry.scale() - digits));
      variance +=
          Math.pow(step * gradient[i / size] * gradient[i % size], 2)
              / 12
              * (i / size == i % size ? 1 : 2);
    }
    return 2 * Math.sqrt(variance) / covariance.variance(new ArrayRealVector(gradient));
  }

  /** Figures that were published twice over should agree. */
  private void checkConsistency() {
    if (published.sigma().isPresent() && published.r2().isPresent()) {
      double fromR2 =
          Statistics.sd(population.tangent.values().toArray())
              * Math.sqrt(1 / published.r2().get() - 1);
      warnIf(
          NoticeCode.SIGMA_DISAGREES,
          Math.max(fromR2 / chosen.sigma(), chosen.sigma() / fromR2) > 1.5,
          "The published residual sd, "
              + Words.number(chosen.sigma(), 3)
              + ", was used, but R² implies "
              + Words.number(fromR2, 3)
              + " on these trees. The paper's felled trees probably had other sizes, so give the"
              + " range that the equation was fitted on. Otherwise check the scale and unit of the"
              + " sd.");
    }
    published
        .correction()
        .filter(factor -> factor > 1)
        .ifPresent(
            factor -> {
              double implied =
                  Math.sqrt(2 * Math.log(factor)) / equation.spec().scale().logOfBase();
              warnIf(
                  NoticeCode.SIGMA_DISAGREES,
                  implied > 1.5 * chosen.sigma(),
                  "The correction factor implies a residual sd of "
                      + Words.number(implied, 3)
                      + ", well above the "
                      + Words.number(chosen.sigma(), 3)
                      + " in use. To be safe, give the larger value as \"sigma\".");
            });
  }
}
