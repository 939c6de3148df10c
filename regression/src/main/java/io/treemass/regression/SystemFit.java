package io.treemass.regression;

import io.treemass.model.BiomassModel;
import io.treemass.model.ModelSystem;
import io.treemass.model.formula.Formula;
import io.treemass.model.formula.FormulaText;
import io.treemass.priors.Taxa;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Notice;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * Equations for the parts of a tree, fitted together by weighted nonlinear seemingly unrelated
 * regression (Saint-André et al. 2005). Each is first fitted alone, which gives its weights and the
 * residuals' correlation; one generalised least-squares step then fits them all.
 */
public final class SystemFit {
  private final TreeTable trees;
  private final Map<String, Fit> separate = new LinkedHashMap<>();
  private final Map<String, List<String>> totals;
  private final ModelSystem system;

  private SystemFit(
      List<Candidate> candidates,
      Map<String, List<String>> totals,
      Set<String> shared,
      TreeTable table) {
    this.totals = totals;
    List<Candidate> renamed = withOwnNames(candidates, shared, table);
    // A total's own equation only serves the check of additivity, so it may use fewer trees.
    trees =
        table
            .complete(
                renamed.stream()
                    .filter(each -> !totals.containsKey(each.spec().response()))
                    .flatMap(each -> each.columns(table).stream())
                    .distinct()
                    .toList())
            .requireTrees();
    for (Candidate candidate : renamed) {
      String response = candidate.spec().response();
      if (candidate.random().isPresent()
          || candidate.spec().hasStudentResiduals()
          || candidate.spec().correlatedWithin().isPresent()) {
        throw new BadInputException(
            "the component "
                + response
                + " cannot have \"random\", \"residuals\" or \"correlated_within\" in a system. Fit"
                + " it on its own for that.");
      }
      try {
        separate.put(response, Fit.run(candidate, trees, Estimation.ML));
      } catch (BadInputException e) {
        throw e.at("the component " + response);
      }
    }
    ModelSystem joint =
        new JointFit(
                separate.values().stream()
                    .filter(fit -> !totals.containsKey(fit.trees().spec().response()))
                    .toList())
            .solve();
    joint =
        new ModelSystem(
            joint.components().stream()
                .map(
                    model ->
                        Taxa.label(model, trees)
                            .withNotices(
                                Objects.requireNonNull(separate.get(model.spec().response()))
                                    .notices()))
                .toList(),
            joint.covariance(),
            joint.residualCorrelation(),
            joint.totals());
    for (String total : totals.keySet()) {
      joint = joint.withTotal(total, leaves(total, 0));
    }
    system = joint;
  }

  /**
   * Fits a system to the trees that have all its components.
   *
   * @param totals the parts of each total, which may be other totals
   * @param shared the parameters that several equations have in common; any other name that recurs
   *     gets its component as a prefix, as in stem.sigma
   */
  public static SystemFit run(
      List<Candidate> components,
      Map<String, List<String>> totals,
      Set<String> shared,
      TreeTable trees) {
    if (components.stream()
            .map(each -> each.spec().response())
            .filter(name -> !totals.containsKey(name))
            .distinct()
            .count()
        < 2) {
      throw new BadInputException(
          "a system needs two or more components besides its totals. For one equation use"
              + " \"model\".");
    }
    return new SystemFit(components, new LinkedHashMap<>(totals), shared, trees);
  }

  private static List<Candidate> withOwnNames(
      List<Candidate> candidates, Set<String> shared, TreeTable table) {
    List<String> all =
        candidates.stream().flatMap(each -> each.parameters(table).stream()).toList();
    for (String name : shared) {
      if (candidates.stream()
                  .filter(each -> each.spec().expandedEquation().names().contains(name))
                  .count()
              < 2
          || !all.contains(name)) {
        throw new BadInputException(
            Words.quote(name)
                + " is listed as shared, but is not a parameter of two or more equations. Correct"
                + " or remove it.");
      }
    }
    return candidates.stream()
        .map(
            candidate -> {
              List<String> own = candidate.parameters(table);
              UnaryOperator<String> rename =
                  name ->
                      own.contains(name)
                              && Collections.frequency(all, name) > 1
                              && !shared.contains(name)
                          ? candidate.spec().response().replaceAll("\\W", "_") + "." + name
                          : name;
              Map<String, Double> starts = new HashMap<>();
              candidate.starts().forEach((name, value) -> starts.put(rename.apply(name), value));
              return new Candidate(
                  candidate
                      .spec()
                      .rewritten(
                          formula -> Formula.parse(FormulaText.rename(formula.toString(), rename))),
                  starts,
                  candidate.random());
            })
        .toList();
  }

  private List<String> leaves(String name, int depth) {
    List<String> parts = totals.get(name);
    if (depth > totals.size()) {
      throw new BadInputException(
          "the total " + Words.quote(name) + " contains itself. Correct \"totals\".");
    }
    return parts == null
        ? List.of(name)
        : parts.stream().flatMap(part -> leaves(part, depth + 1).stream()).toList();
  }

  /** Returns the fitted system, whose totals are the sums of their parts. */
  public ModelSystem system() {
    return system;
  }

  /** Returns each equation's fit on its own, by response. */
  public Map<String, Fit> separate() {
    return Collections.unmodifiableMap(separate);
  }

  /** Returns what the user should know about each equation. */
  public List<Notice> notices() {
    return separate.entrySet().stream()
        .flatMap(each -> each.getValue().notices().stream().map(notice -> notice.at(each.getKey())))
        .toList();
  }

  /** Returns the trees that were used. */
  public TreeTable trees() {
    return trees;
  }

  /** Compares each total that was weighed with the ways of predicting it. */
  public List<Additivity> additivity() {
    List<Additivity> rows = new ArrayList<>();
    totals.forEach(
        (total, parts) -> {
          if (!trees.has(total)) {
            return;
          }
          Function<String, BiomassModel> model =
              name ->
                  system.responses().contains(name)
                      ? system.components().get(system.responses().indexOf(name))
                      : Objects.requireNonNull(separate.get(name)).model();
          if (separate.containsKey(total)) {
            Additivity.of(total, "T1", List.of(model.apply(total)), trees).ifPresent(rows::add);
          }
          Additivity.of(total, "T2", leaves(total, 0).stream().map(model).toList(), trees)
              .ifPresent(rows::add);
          if (!parts.equals(leaves(total, 0)) && separate.keySet().containsAll(parts)) {
            Additivity.of(total, "T3", parts.stream().map(model).toList(), trees)
                .ifPresent(rows::add);
          }
        });
    return rows;
  }
}
