package io.treemass.model;

import io.treemass.tables.BadInputException;
import io.treemass.tables.Spelling;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.util.Collection;
import java.util.List;
import java.util.Set;

/** Checks that the parameters which a user has declared are those of the model. */
public final class ParameterNames {
  private ParameterNames() {}

  /**
   * Refuses a name that is neither a column nor declared, and a declaration that is no parameter.
   *
   * @param needed the names that the formulas read
   * @param declaration what declares a parameter: "prior" or "coefficient"
   * @return the parameters, in the order declared
   */
  public static List<String> match(
      Set<String> needed, TreeTable trees, Collection<String> declared, String declaration) {
    List<String> spare = declared.stream().filter(name -> !needed.contains(name)).toList();
    for (String name : needed) {
      if (trees.has(name) && declared.contains(name)) {
        throw new BadInputException(
            Words.quote(name)
                + " has a "
                + declaration
                + ", but it is a column of "
                + trees.name()
                + ". Give the parameter another name, or remove the "
                + declaration
                + ".");
      } else if (!trees.has(name) && !declared.contains(name)) {
        throw undeclared(name, trees, spare, declaration);
      }
    }
    if (!spare.isEmpty()) {
      throw new BadInputException(
          "there is a "
              + declaration
              + " for "
              + Words.quote(spare.get(0))
              + ", but the model has no such parameter. Remove it, or use it in the model, whose"
              + " parameters are "
              + Words.list(needed.stream().filter(declared::contains).toList(), 20)
              + ".");
    }
    return List.copyOf(declared);
  }

  private static BadInputException undeclared(
      String name, TreeTable trees, List<String> spare, String declaration) {
    if (Variable.named(name).isPresent()) {
      return trees.absent(name);
    }
    String advice =
        switch (name) {
          case ModelSpec.PLOT_CORRELATION ->
              "Add one on 0 to 1, such as {\"distribution\": \"beta\", \"shape1\": 2, \"shape2\":"
                  + " 3}.";
          case ModelSpec.NU ->
              "Add one above 2, such as {\"distribution\": \"gamma\", \"shape\": 2, \"rate\": 0.1,"
                  + " \"lower\": 2}.";
          default ->
              Spelling.nearest(name, spare)
                  .map(other -> "Is the " + declaration + " for '" + other + "' meant for it?")
                  .or(
                      () ->
                          Variable.headed(name)
                              .map(Variable::key)
                              .filter(trees::has)
                              .or(() -> Spelling.nearest(name, trees.columns()))
                              .map(
                                  column ->
                                      "Did you mean the column '"
                                          + column
                                          + "'? If it is a parameter, give it a "
                                          + declaration
                                          + "."))
                  .orElse(
                      "Give it a "
                          + declaration
                          + ", or use one of the columns "
                          + Words.list(trees.columns(), 20)
                          + ".");
        };
    return new BadInputException(
        Words.quote(name)
            + " in the model is not a column of "
            + trees.name()
            + " and has no "
            + declaration
            + ". "
            + advice);
  }
}
