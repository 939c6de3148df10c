package io.treemass.bench;

import io.treemass.model.Execution;
import io.treemass.model.Statistics;
import io.treemass.model.formula.Formula;
import io.treemass.prediction.Inventory;
import io.treemass.prediction.PredictionSettings;
import io.treemass.prediction.Predictor;
import io.treemass.priors.Library;
import io.treemass.priors.Site;
import io.treemass.regression.HeightCurve;
import io.treemass.regression.HeightModel;
import io.treemass.report.Table;
import io.treemass.tables.Groups;
import io.treemass.tables.TreeTable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.rng.sampling.ArraySampler;

/**
 * How far a total moves when four of five measured heights are imputed. The truth is the same
 * equation with all heights.
 */
final class HeightBias {
  private static final int REPLICATES = 40;
  private static final int LEAST_IN_STUDY = 100;

  private HeightBias() {}

  static void run(Consumer<Object> out) {
    Table table =
        Table.of("trees", "groups", "curves", "cases", "bias_percent", "its_se", "rms_percent");
    Map<String, TreeTable> sets = new LinkedHashMap<>();
    sets.put("pantropical", PublicData.tropics());
    sets.put("Eurasian", PublicData.eurasia());
    sets.forEach(
        (name, read) -> {
          TreeTable all = Formula.parse("h > 1.3 and d > 0").filter(read);
          String study = all.has("study") ? "study" : "Locality";
          Groups studies = Groups.by(all, study);
          TreeTable bare =
              TreeTable.of(name, all.size())
                  .with("d", all.numbers("d"))
                  .with("h", all.numbers("h"))
                  .with(
                      "density",
                      DoubleStream.of(all.numbersIfReadable("density"))
                          .map(density -> density > 0 ? density : 500)
                          .toArray());
          TreeTable grouped =
              bare.with("plot", all.text(study)).with("species", all.text("species"));
          List<TreeTable> each =
              IntStream.range(0, studies.count())
                  .mapToObj(studies::members)
                  .filter(members -> members.length >= LEAST_IN_STUDY)
                  .map(bare.with("species", all.text("species"))::select)
                  .toList();
          for (List<HeightCurve> curves :
              List.of(List.of(HeightCurve.values()), List.of(HeightCurve.LEHTONEN))) {
            String choice = curves.size() > 1 ? "chosen" : "Lehtonen's";
            add(table, List.of(name, "none", choice), List.of(bare), curves);
            add(table, List.of(name, "study as plot, species", choice), List.of(grouped), curves);
            add(table, List.of(name, "each study alone", choice), each, curves);
          }
        });
    out.accept(table);
  }

  private static void add(
      Table table, List<String> labels, List<TreeTable> forests, List<HeightCurve> curves) {
    int cases = Math.max(REPLICATES, forests.size() * REPLICATES / 4);
    double[] errors =
        Execution.withSeed(1)
            .map(cases, index -> error(forests.get(index % forests.size()), curves, index))
            .stream()
            .mapToDouble(Double::doubleValue)
            .toArray();
    table.row(
        labels.get(0),
        labels.get(1),
        labels.get(2),
        cases,
        Statistics.mean(errors),
        Statistics.sd(errors) / Math.sqrt(cases),
        Math.sqrt(StatUtils.sumSq(errors) / cases));
  }

  private static double error(TreeTable trees, List<HeightCurve> curves, int index) {
    Execution execution = Execution.withSeed(1).part("heights", index);
    int[] order =
        ArraySampler.shuffle(
            execution.random("kept", 0), IntStream.range(0, trees.size()).toArray());
    double[] heights = trees.numbers("h");
    IntStream.of(order).skip(trees.size() / 5).forEach(i -> heights[i] = Double.NaN);
    TreeTable partial = trees.with("h", heights);
    Predictor predictor =
        Predictor.of(
            Library.model("chave-2014"),
            PredictionSettings.defaults().withDraws(2).withSite(Site.SAME),
            execution);
    double imputed =
        predictor
            .sum(Inventory.of(partial).withHeights(HeightModel.fit(partial, curves).model()))
            .headline()
            .mean();
    return 100 * (imputed / predictor.sum(Inventory.of(trees)).headline().mean() - 1);
  }
}
