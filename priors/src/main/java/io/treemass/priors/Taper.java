package io.treemass.priors;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.treemass.model.Statistics;
import io.treemass.model.json.JsonText;
import io.treemass.model.json.Setting;
import io.treemass.tables.Groups;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.util.MathArrays;
import org.apache.commons.math3.util.Precision;

/**
 * How a stem's two diameters go together, so that either can stand in for the other. With the
 * diameter d at breast height, the basal one b, and c = 1 for a conifer:
 *
 * <p>ln b = α·(1, ln(d + 1), c, ln h) for saplings, and ln(d + 1) = β·(1, ln b, c, ln h) for
 * thicker stems.
 *
 * <p>The added centimetre leaves a stem that has just reached breast height with the base that such
 * stems have. Each line has a second form without ln h.
 */
public final class Taper {
  /**
   * The saplings have up to this diameter at breast height, and the thicker stems at least this one
   * at the base, in cm.
   */
  private static final double THICKEST_SAPLING = 8;

  private static final double THINNEST_BASE = 6;

  private static final int LEAST_STEMS = 30;
  private static final int LEAST_STUDIES = 3;

  /** No stem is thicker at breast height than this share of its base. */
  private static final double MOST_SHARE = 0.95;

  private final Setting content;
  private final Map<String, double[]> lines = new HashMap<>();

  Taper(Setting content) {
    this.content = content;
    for (String name : List.of("base", "breast")) {
      lines.put(name + 3, content.get(name).numbers());
      lines.put(name + 4, content.get(name + "_with_h").numbers());
    }
  }

  private static double[] terms(double size, boolean conifer, double h) {
    return h > 0
        ? new double[] {1, size, conifer ? 1 : 0, Math.log(h)}
        : new double[] {1, size, conifer ? 1 : 0};
  }

  /**
   * Fits the lines by least squares to records with study, species, d, basal_d and h, if enough
   * have all of them.
   */
  public static Optional<Taper> fit(TreeTable records) {
    if (!records.has(Variable.BASAL_D.key())) {
      return Optional.empty();
    }
    TreeTable both = records.complete(Stem.SIZES);
    IntFunction<Stem> stems = Stem.in(both);
    List<Lineage> lineages = Lineage.of(both, genus -> Optional.empty());
    int[] saplings =
        IntStream.range(0, both.size())
            .filter(i -> stems.apply(i).d() < THICKEST_SAPLING)
            .toArray();
    int[] thick =
        IntStream.range(0, both.size())
            .filter(i -> stems.apply(i).basal() >= THINNEST_BASE)
            .toArray();
    Groups studies = Groups.by(both.select(thick), Variable.STUDY.key());
    if (Math.min(saplings.length, thick.length) < LEAST_STEMS || studies.count() < LEAST_STUDIES) {
      return Optional.empty();
    }
    IntToDoubleFunction base = i -> Math.log(stems.apply(i).basal());
    IntToDoubleFunction breast = i -> Math.log1p(stems.apply(i).d());
    ObjectNode json = JsonText.object();
    double[] residuals = new double[0];
    for (String suffix : List.of("", "_with_h")) {
      Function<IntToDoubleFunction, IntFunction<double[]>> from =
          size ->
              i ->
                  terms(
                      size.applyAsDouble(i),
                      lineages.get(i).isConifer(),
                      suffix.isEmpty() ? Double.NaN : stems.apply(i).h());
      regress(saplings, base, from.apply(breast), json.putArray("base" + suffix));
      residuals = regress(thick, breast, from.apply(base), json.putArray("breast" + suffix));
    }
    double[] all = residuals;
    double[] means =
        IntStream.range(0, studies.count())
            .mapToDouble(
                study ->
                    IntStream.of(studies.members(study))
                        .mapToDouble(i -> all[i])
                        .average()
                        .orElseThrow())
            .toArray();
    json.put("site", Precision.round(Statistics.sd(means), 4))
        .put(
            "tree",
            Precision.round(
                Statistics.sd(
                    IntStream.range(0, all.length)
                        .mapToDouble(i -> all[i] - means[studies.of(i)])
                        .toArray()),
                4));
    return Optional.of(new Taper(Setting.of(json, "the taper")));
  }

  /**
   * Writes the coefficients, and returns the residuals. A term that is zero for every stem gets
   * none.
   */
  private static double[] regress(
      int[] stems,
      IntToDoubleFunction response,
      IntFunction<double[]> terms,
      ArrayNode coefficients) {
    RealMatrix design =
        new Array2DRowRealMatrix(
            IntStream.of(stems).mapToObj(terms).toArray(double[][]::new), false);
    RealVector values = new ArrayRealVector(IntStream.of(stems).mapToDouble(response).toArray());
    RealVector fit = new SingularValueDecomposition(design).getSolver().solve(values);
    DoubleStream.of(fit.toArray()).forEach(each -> coefficients.add(Precision.round(each, 4)));
    return values.subtract(design.operate(fit)).toArray();
  }

  /** Returns what a model's file holds of it. */
  public JsonNode json() {
    return content.json();
  }

  private double along(String name, double[] terms) {
    return MathArrays.linearCombination(
        Objects.requireNonNull(lines.get(name + terms.length)), terms);
  }

  /**
   * Returns how far a stem's own basal diameter counts: wholly without one at breast height, and by
   * half at 5 cm there.
   */
  static double shareOfBase(Stem stem) {
    return !(stem.basal() > 0) ? 0 : stem.d() > 0 ? 1 - Math.min(1, stem.d() / Stem.TREE) / 2 : 1;
  }

  /** Returns a stem's basal diameter in cm, from either or both of its diameters. */
  public double base(Stem stem, boolean conifer, boolean withHeight) {
    double share = shareOfBase(stem);
    if (share == 1) {
      return stem.basal();
    }
    double implied =
        along("base", terms(Math.log1p(stem.d()), conifer, withHeight ? stem.h() : Double.NaN));
    return Math.exp(share == 0 ? implied : share * Math.log(stem.basal()) + (1 - share) * implied);
  }

  /** Returns the diameter at breast height of a thick stem that was measured at its base. */
  double breast(Stem stem, boolean conifer, boolean withHeight) {
    double implied =
        Math.expm1(
            along(
                "breast",
                terms(Math.log(stem.basal()), conifer, withHeight ? stem.h() : Double.NaN)));
    return Math.max(1, Math.min(MOST_SHARE * stem.basal(), implied));
  }

  /**
   * Returns the sd of that diameter's logarithm between studies, which measure at different
   * heights.
   */
  double siteSd() {
    return content.get("site").number();
  }

  /** Returns the same between the stems of a study. */
  double treeSd() {
    return content.get("tree").number();
  }
}
