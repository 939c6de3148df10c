package io.treemass.report;

import io.treemass.mcmc.CalibrationResult;
import io.treemass.mcmc.Chains;
import io.treemass.model.BiomassModel;
import io.treemass.model.ModelSpec;
import io.treemass.model.ModelSystem;
import io.treemass.priors.Library;
import io.treemass.priors.Prior;
import io.treemass.priors.PriorSource;
import io.treemass.priors.SiteSample;
import io.treemass.priors.Stem;
import io.treemass.priors.World;
import io.treemass.priors.WorldModel;
import io.treemass.report.internal.draw.Numbers;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A paragraph for a paper's methods, with its references. */
public final class MethodsSection {
  private static final String VEHTARI =
      "Vehtari A, Gelman A, Simpson D, Carpenter B, Bürkner P-C (2021). Rank-normalization,"
          + " folding, and localization: an improved R-hat for assessing convergence of MCMC."
          + " Bayesian Analysis 16:667–718.";
  private static final String ZELL =
      "Zell J, Bösch B, Kändler G (2014). Estimating above-ground biomass of trees: comparing"
          + " Bayesian calibration with regression technique. European Journal of Forest Research"
          + " 133:649–660.";
  private static final String BASKERVILLE =
      "Baskerville GL (1972). Use of logarithmic regression in the estimation of plant biomass."
          + " Canadian Journal of Forest Research 2:49–53.";
  private static final String WIRTH =
      "Wirth C, Schumacher J, Schulze E-D (2004). Generic biomass functions for Norway spruce in"
          + " Central Europe. Tree Physiology 24:121–139.";
  private static final String SAINT_ANDRE =
      "Saint-André L and others (2005). Age-related equations for above- and below-ground biomass"
          + " of a Eucalyptus hybrid in Congo. Forest Ecology and Management.";

  private static final int MOST_PRIORS = 14;

  private MethodsSection() {}

  /**
   * Adds the methods of a calibration.
   *
   * @param ofWorld whether its priors come from the world prior
   */
  public static void addCalibration(
      Report report,
      ModelSystem system,
      int trees,
      Chains chains,
      boolean ofWorld,
      String version) {
    List<String> references = new ArrayList<>(List.of(ZELL, VEHTARI));
    BiomassModel first = system.components().get(0);
    String text =
        subject(system, Words.count(trees, "felled tree"))
            + " by Bayesian calibration (Zell et al. 2014), with treemass "
            + version
            + ". "
            + (first.hierarchy().isPresent()
                ? "The model was a log-linear one in diameter and, where measured, height, with"
                    + " effects of family, genus, species and site. "
                : form(first))
            + (ofWorld
                ? "Priors came from a hierarchical model of felled trees worldwide. "
                : "The priors are listed with the parameters. ")
            + sampling(chains)
            + "The printed equation summarises the posterior's mean prediction.";
    if (ofWorld) {
      references.add("The data of the priors: " + Library.entry(World.NAME).source() + ".");
    }
    add(report, text, references);
  }

  /**
   * Adds the methods of any calibration, with every symbol and prior.
   *
   * @param source what it rests on, such as "12 felled trees"
   * @param trees some that have all its predictors
   * @param origins says where a parameter's prior is from
   */
  public static void addCalibration(
      Report report,
      CalibrationResult result,
      String source,
      TreeTable trees,
      Function<String, PriorSource> origins,
      String version) {
    BiomassModel first = result.system().components().get(0);
    Chains chains = result.chains();
    UnaryOperator<String> meaning =
        ParameterMeanings.of(
            first,
            Optional.of(trees).filter(some -> first.predictors().stream().allMatch(some::has)));
    Map<PriorSource, List<String>> byOrigin = new LinkedHashMap<>();
    result.priors().entrySet().stream()
        .limit(MOST_PRIORS)
        .forEach(
            each ->
                byOrigin
                    .computeIfAbsent(origins.apply(each.getKey()), unused -> new ArrayList<>())
                    .add(
                        each.getKey()
                            + " is "
                            + meaning.apply(each.getKey())
                            + ", with the prior "
                            + (first.hierarchy().isPresent()
                                ? inShort(each.getValue())
                                : each.getValue())));
    StringBuilder text =
        new StringBuilder(subject(result.system(), source))
            .append(" by Bayesian calibration (Zell et al. 2014), with treemass ")
            .append(version)
            .append(". ")
            .append(
                first.hierarchy().isPresent() ? hierarchy(result) : form(first) + symbols(first));
    byOrigin.forEach(
        (origin, parameters) ->
            text.append(
                    origin.text().isEmpty()
                        ? "Among the parameters, "
                        : "From " + origin.text() + " came these priors: ")
                .append(String.join("; ", parameters))
                .append(". "));
    List<String> references = new ArrayList<>(List.of(ZELL));
    if (!chains.statistics().isEmpty()) {
      text.append(sampling(chains));
      references.add(VEHTARI);
    }
    if (first.hierarchy().isPresent()
        || byOrigin.keySet().stream().anyMatch(origin -> origin.kind() == PriorSource.Kind.WORLD)) {
      references.add(
          "The world prior is a hierarchical model of these felled trees: "
              + Library.entry(World.NAME).source()
              + ".");
    }
    add(
        report,
        text
            + "The printed equation was fitted to the model's mean predictions, by least squares on"
            + " their logarithms.",
        references);
  }

  /** Describes a prior by its median and its 95 % interval. */
  static String inShort(Prior prior) {
    return Words.number(prior.quantile(0.5), 3)
        + " (95 %: "
        + Words.number(prior.quantile(0.025), 3)
        + " to "
        + Words.number(prior.quantile(0.975), 3)
        + ")";
  }

  private static String hierarchy(CalibrationResult result) {
    return "The logarithm of a tree's mass was nearly linear in those of its diameter at breast"
        + " height and, where measured, its height. Its level and slopes had normal effects"
        + " of family, genus, species and site, and its level one of the stand. "
        + (result.felled().values().stream()
                .anyMatch(
                    trees ->
                        IntStream.range(0, trees.size())
                            .mapToObj(Stem.in(trees))
                            .anyMatch(Stem::isSmall))
            ? "Stems under 5 cm, or without that diameter, followed a curve in their basal diameter"
                + " and height, which joined that of the trees. "
            : "")
        + result.system().components().stream()
            .flatMap(model -> WorldModel.of(model).flatMap(WorldModel::sample).stream())
            .filter(SiteSample::hasFactors)
            .findFirst()
            .map(
                site ->
                    "The mass was the product of the stem's density, its volume and an expansion to"
                        + " the whole tree, whose joint variation between sites was measured on "
                        + site.factors().source()
                        + ". "
                        + (site.measured().size() == 0
                            ? ""
                            : "A core was taken to err by "
                                + site.coreError()
                                + ", and a volume by "
                                + site.volumeError()
                                + ". "))
            .orElse("");
  }

  /** Defines the columns that a model reads, and the names that its definitions use. */
  private static String symbols(BiomassModel model) {
    ModelSpec spec = model.spec();
    Stream<String> columns =
        Stream.concat(Stream.of(spec.response()), model.predictors().stream())
            .map(
                name ->
                    name
                        + " is the "
                        + Wording.quantity(name)
                        + Optional.ofNullable(spec.units().get(name))
                            .or(() -> Variable.unitOf(name))
                            .map(unit -> " in " + Wording.unit(name, unit.toString()))
                            .orElse(""));
    Stream<String> nested =
        spec.definitions().entrySet().stream()
            .filter(each -> !spec.equation().names().contains(each.getKey()))
            .map(each -> each.getKey() + " = " + each.getValue().rounded(4));
    Stream<String> others =
        Stream.concat(
            Stream.of("fitted is the equation's value")
                .filter(unused -> spec.sd().names().contains("fitted")),
            model.means().entrySet().stream()
                .filter(each -> !model.covariance().names().contains(each.getKey()))
                .map(each -> each.getKey() + " was fixed at " + Words.number(each.getValue())));
    return Stream.of(columns, nested, others)
        .flatMap(each -> each)
        .collect(Collectors.joining("; ", "Here ", ". "));
  }

  private static String sampling(Chains chains) {
    return "We drew "
        + Words.count(chains.draws().chains(), "Metropolis–Hastings chain")
        + " of "
        + Words.count(chains.draws().iterations(), "draw")
        + " after warm-up. The largest R-hat was "
        + Words.number(chains.largestRhat())
        + " and the least effective sample size "
        + Numbers.of(Math.rint(chains.leastEss()))
        + " (Vehtari et al. 2021)"
        + (chains.converged() ? ". " : ", so the chains did not converge. ");
  }

  /** Adds the methods of a fit. */
  public static void addFit(Report report, ModelSystem system, int trees, String version) {
    BiomassModel first = system.components().get(0);
    List<String> references = new ArrayList<>();
    StringBuilder text =
        new StringBuilder(subject(system, Words.count(trees, "felled tree")))
            .append(
                first.provenance().details().path("estimation").asText().equalsIgnoreCase("reml")
                    ? " by restricted maximum likelihood"
                    : " by maximum likelihood")
            .append(", with treemass ")
            .append(version)
            .append(". ");
    system.components().forEach(model -> text.append(form(model)));
    if (system.components().size() > 1) {
      text.append(
          "The equations were fitted together, with correlated residuals (Saint-André et al. 2005)."
              + " ");
      references.add(SAINT_ANDRE);
    }
    first
        .randomEffects()
        .ifPresent(
            effects -> {
              text.append(String.join(" and ", effects.covariance().names()))
                  .append(" varied at random by ")
                  .append(effects.group())
                  .append(
                      " (Wirth et al. 2004), and the printed equation is the mean for a new one. ");
              references.add(WIRTH);
            });
    if (system.components().stream().anyMatch(model -> model.spec().scale().isLog())) {
      text.append(
          "The printed equation includes the lognormal correction from the log scale to the mean"
              + " (Baskerville 1972)"
              + (first.randomEffects().isPresent()
                  ? ", for the variance both within and between groups."
                  : "."));
      references.add(BASKERVILLE);
    }
    add(report, text.toString().strip(), references);
  }

  private static String subject(ModelSystem system, String source) {
    List<String> taxa = system.components().get(0).taxa();
    return "We modelled the "
        + Words.list(system.responses().stream().map(Wording::quantity).toList(), 8)
        + (taxa.isEmpty() ? "" : " of " + Words.list(taxa, 4))
        + " from "
        + source;
  }

  private static String form(BiomassModel model) {
    ModelSpec spec = model.spec();
    return "The model was "
        + spec.response()
        + " = "
        + spec.equation()
        + spec.definitions().entrySet().stream()
            .filter(each -> spec.equation().names().contains(each.getKey()))
            .map(each -> ", with " + each.getKey() + " = " + each.getValue())
            .collect(Collectors.joining())
        + spec.units().entrySet().stream()
            .map(each -> ", " + each.getKey() + " in " + each.getValue())
            .sorted()
            .collect(Collectors.joining())
        + ". Its residuals were "
        + (spec.hasStudentResiduals() ? "Student-t" : "normal")
        + " on the "
        + spec.scale()
        + " scale, with the standard deviation "
        + spec.sd()
        + spec.correlatedWithin()
            .map(column -> " and one correlation within each " + column)
            .orElse("")
        + ". ";
  }

  private static void add(Report report, String text, List<String> references) {
    report.heading("For your methods section").paragraph(text).numbered(references);
  }
}
