package io.treemass.bench;

import io.treemass.model.formula.Formula;
import io.treemass.priors.Taxon;
import io.treemass.priors.Zone;
import io.treemass.regression.FelledRecords;
import io.treemass.tables.ColumnChoice;
import io.treemass.tables.TableSource;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Unit;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The public data sets, read where they lie: in the folder that treemass.shared names. */
final class PublicData {
  private PublicData() {}

  static Path file(String name) {
    return Path.of(System.getProperty("treemass.shared", "../shared"), "data", name);
  }

  private static TreeTable workbook() {
    return TableSource.of(file("eurasia-felled-trees.xlsx"))
        .withSheet("Tree_db")
        .withColumn("v", new ColumnChoice("Vtot", Unit.DM3))
        .withColumn("study", new ColumnChoice("Reference", null))
        .read();
  }

  /** Returns the trees of Schepaschenko et al. (2017) with d of 7 cm or more and a mass. */
  static TreeTable eurasia() {
    return Formula.parse("d >= 7 and agb > 0").filter(workbook());
  }

  /** Returns the three compilations as one, as the library's site errors are measured on them. */
  static TreeTable felledRecords() {
    return FelledRecords.of(
        List.of(
            workbook(),
            Formula.parse("study != 'Sillett2010'")
                .filter(TreeTable.read(file("baad-felled-trees.csv"))),
            TreeTable.read(file("pantropical-felled-trees.csv"))),
        Optional.of(Zone.TROPICAL));
  }

  /** Returns the plants of all sizes that the library's world prior is fitted to. */
  static TreeTable plants() {
    return FelledRecords.withSmallStems(
        List.of(
            workbook(),
            Formula.parse(
                    "study != 'Sillett2010' and study != 'Kohyama1987' and study != 'Kohyama1990'"
                        + " and study != 'Osada2005' and (study != 'Selaya2010' or d >= 5)")
                .filter(TreeTable.read(file("baad-felled-trees.csv"))),
            TreeTable.read(file("pantropical-felled-trees.csv")),
            TreeTable.read(file("baad-basal-diameters.csv"))),
        Optional.of(Zone.TROPICAL));
  }

  /** Returns the trees of Chave et al. (2014) with d of 5 cm or more and a mass. */
  static TreeTable tropics() {
    return Formula.parse("d >= 5 and agb > 0")
        .filter(TreeTable.read(file("pantropical-felled-trees.csv")));
  }

  /** Returns one species, whichever author's name follows it. */
  static TreeTable species(TreeTable trees, String binomial) {
    List<String> names = trees.text("species");
    return trees.keep(
        i -> Taxon.parse(names.get(i)).toString().equals(binomial), "another species");
  }
}
