package io.treemass.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import io.treemass.mcmc.ChainStatistics;
import io.treemass.mcmc.Chains;
import io.treemass.mcmc.ParameterSummary;
import io.treemass.model.Draws;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes a sampler's output: {@code summary.csv}, {@code draws.csv} and the acceptance rates. */
final class ChainFiles {
  private ChainFiles() {}

  static void write(Chains chains, Run run) {
    run.writeCsv(
        "summary.csv",
        List.of(
            "parameter",
            "mean",
            "sd",
            "q2.5",
            "q50",
            "q97.5",
            "mcse",
            "ess_bulk",
            "ess_tail",
            "rhat"),
        csv -> {
          for (ParameterSummary each : chains.summaries()) {
            csv.row(
                each.name(),
                each.mean(),
                each.sd(),
                each.lower(),
                each.median(),
                each.upper(),
                each.mcse(),
                each.essBulk(),
                each.essTail(),
                each.rhat());
          }
        });
    Draws draws = chains.draws();
    List<double[]> columns = draws.names().stream().map(draws::pooled).toList();
    run.writeCsv(
        "draws.csv",
        Stream.concat(Stream.of(".chain", ".iteration", ".draw"), draws.names().stream()).toList(),
        csv -> {
          for (int draw = 0; draw < draws.size(); draw++) {
            List<Object> row =
                new ArrayList<>(
                    List.of(
                        draw / draws.iterations() + 1, draw % draws.iterations() + 1, draw + 1));
            for (double[] column : columns) {
              row.add(column[draw]);
            }
            csv.row(row);
          }
        });
    ArrayNode moves = run.details().put("converged", chains.converged()).putArray("chains");
    for (ChainStatistics chain : chains.statistics()) {
      moves
          .addObject()
          .put("warmup_steps", chain.warmupSteps())
          .put("independence_share", chain.independenceShare())
          .put("independence_acceptance", chain.independenceAcceptance())
          .put("random_walk_acceptance", chain.walkAcceptance());
    }
  }

  /** CmdStan's readers take a dot for an index, and the number of draws from the comments. */
  static void writeForStan(Draws draws, Run run) {
    List<double[]> columns = draws.names().stream().map(draws::pooled).toList();
    for (int chain = 0; chain < draws.size() / draws.iterations(); chain++) {
      int id = chain + 1;
      run.write(
          "stan/chain-" + id + ".csv",
          out -> {
            out.write(
                String.join(
                        "\n# ",
                        "# model = treemass",
                        "method = sample",
                        "num_samples = " + draws.iterations(),
                        "num_warmup = 0",
                        "save_warmup = 0",
                        "thin = 1",
                        "id = " + id)
                    + "\n");
            out.write(
                draws.names().stream()
                    .map(name -> name.replaceAll("[^\\p{L}\\d]", "_"))
                    .collect(Collectors.joining(",", "", "\n")));
            for (int draw = (id - 1) * draws.iterations(); draw < id * draws.iterations(); draw++) {
              int row = draw;
              out.write(
                  columns.stream()
                      .map(column -> Double.toString(column[row]))
                      .collect(Collectors.joining(",", "", "\n")));
            }
          });
    }
  }
}
