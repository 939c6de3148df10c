package io.treemass.bench;

import io.treemass.tables.Words;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A random inventory of two or three visits, with the gaps that field sheets have. Each inventory
 * has its own choice of gaps. A new feature of tables or plots belongs in here.
 *
 * @param years those of the visits, the earliest first
 */
record UntidyInventory(Set<Gap> gaps, Course course, List<Integer> years, List<Row> rows) {
  static final List<String> SPECIES =
      List.of("Fagus sylvatica", "Picea abies", "Eschweilera coriacea", "Cecropia obtusa");

  /** A palm, a bamboo, a banana, a tree fern and a liana. */
  static final List<String> OTHER_FORMS =
      List.of(
          "Euterpe precatoria",
          "Guadua angustifolia",
          "Musa acuminata",
          "Cyathea arborea",
          "Hedera helix");

  static final String MISSPELT = "Fagus sylvatca";

  /** What can be untidy. */
  enum Gap {
    NAMES,
    DIAMETERS,
    AREAS,
    DENSITIES,
    IDENTIFIERS,
    TALLIES,
    NESTED_PLOTS,
    DEAD_TREES,
    ABSENT_PLOTS,
    STRATA,
    CHANGING_STRATA,
    /**
     * In a forest where trees die, a tree of a nested plot passes into the larger circle at 20 cm.
     */
    CHANGING_CIRCLES,
    /** Some of the trees that die were felled. */
    FELLED_TREES,
    /**
     * Some plants are seedlings, which are measured at the collar until they are 2 cm thick at
     * breast height.
     */
    SMALL_STEMS,
    /** Some plants are no trees. Some of those have an equation of their own, and others none. */
    LIFE_FORMS
  }

  /** What happens between the visits. */
  enum Course {
    /** Nothing that was measured twice differs. */
    UNCHANGED,
    /** Trees grow and new ones come, but none shrinks or goes. */
    GROWING,
    /** Trees also die. */
    DYING
  }

  /** One row of the sheet. A missing text is empty, and a missing number NaN. */
  record Row(
      int year,
      String stratum,
      int plot,
      String tree,
      String species,
      String status,
      double d,
      double h,
      double density,
      double area,
      int count,
      double basal) {
    boolean alive() {
      return status.equals("alive");
    }

    Row withSize(double diameter, double height) {
      return new Row(
          year,
          stratum,
          plot,
          tree,
          species,
          status,
          diameter,
          height,
          density,
          area,
          count,
          Double.NaN);
    }

    /** Returns its cells by their headers, in the plain spelling. */
    Map<String, String> cells() {
      Map<String, String> cells = new LinkedHashMap<>();
      if (!stratum.isEmpty()) {
        cells.put("stratum", stratum);
      }
      cells.put("year", String.valueOf(year));
      cells.put("plot", String.valueOf(plot));
      cells.put("tree", tree);
      cells.put("species", species);
      cells.put("status", status);
      cells.put("height (m)", cell(h));
      cells.put("wood_density (kg/m3)", cell(density));
      cells.put("count", String.valueOf(count));
      cells.put("dbh (cm)", cell(d));
      cells.put("area (ha)", cell(area));
      if (basal > 0) {
        cells.put("collar diameter (mm)", cell(10 * basal));
      }
      return cells;
    }
  }

  /** How the same rows can be written. */
  enum Spelling {
    PLAIN,
    /** Each tree of a tally in a row of its own. */
    NO_TALLIES,
    /** The last visit's plots and trees as 1.0, 2.0 and so on. */
    POINTS,
    /** Diameters in mm, and areas in m². */
    OTHER_UNITS,
    /** The first species as {@link #MISSPELT} before the last visit, which the config corrects. */
    CORRECTED,
    /** The first two species under a common name and under an old one. */
    OTHER_NAMES
  }

  static UntidyInventory of(UniformRandomProvider random) {
    Set<Gap> gaps = EnumSet.noneOf(Gap.class);
    Stream.of(Gap.values())
        .filter(gap -> random.nextDouble() < (gap == Gap.IDENTIFIERS ? 0.15 : 0.4))
        .forEach(gaps::add);
    if (gaps.contains(Gap.IDENTIFIERS)) {
      // Without identifiers, nothing says which tree a gap at one visit belongs to.
      gaps.removeAll(Set.of(Gap.NAMES, Gap.DIAMETERS, Gap.DENSITIES, Gap.SMALL_STEMS));
    }
    Course course = Course.values()[random.nextInt(Course.values().length)];
    List<Integer> years = random.nextInt(3) == 0 ? List.of(2010, 2015, 2020) : List.of(2015, 2020);
    double[] shares = {0, 0.08, 0.5, 0.5, 1};
    double[] heights =
        years.stream().mapToDouble(year -> shares[random.nextInt(shares.length)]).toArray();
    UntidyInventory inventory = new UntidyInventory(gaps, course, years, new ArrayList<>());
    IntStream.rangeClosed(1, random.nextInt(7, 11))
        .forEach(plot -> inventory.addPlot(plot, heights, random));
    inventory.rows.sort(Comparator.comparingInt(Row::year));
    return inventory;
  }

  boolean has(Gap gap) {
    return gaps.contains(gap);
  }

  private boolean meets(Gap gap, double chance, UniformRandomProvider random) {
    return has(gap) && random.nextDouble() < chance;
  }

  /** The first four plots have every visit, an area, and a tidy tree of each species. */
  private void addPlot(int plot, double[] heights, UniformRandomProvider random) {
    boolean tidy = plot <= SPECIES.size();
    int absent = !tidy && meets(Gap.ABSENT_PLOTS, 0.5, random) ? random.nextInt(years.size()) : -1;
    boolean moves = plot > 2 && meets(Gap.CHANGING_STRATA, 0.3, random) && !tidy;
    double area = !tidy && meets(Gap.AREAS, 0.3, random) ? Double.NaN : 0.05;
    int trees = random.nextInt(tidy ? 4 : 1, 9);
    for (int tree = 1; tree <= trees; tree++) {
      boolean plain = tidy && tree <= SPECIES.size();
      boolean otherForm = !plain && meets(Gap.LIFE_FORMS, 0.2, random);
      String species =
          otherForm
              ? OTHER_FORMS.get(random.nextInt(OTHER_FORMS.size()))
              : SPECIES.get(plain ? tree - 1 : random.nextInt(SPECIES.size()));
      boolean recruit = tree > 1 && !plain && course != Course.UNCHANGED && random.nextInt(4) == 0;
      int dies =
          !plain && course == Course.DYING && random.nextInt(4) == 0
              ? years.size() - 1
              : years.size();
      boolean snag = !plain && meets(Gap.DEAD_TREES, 0.15, random);
      int count = !plain && meets(Gap.TALLIES, 0.3, random) ? random.nextInt(2, 5) : 1;
      boolean followed = count == 1 && !has(Gap.IDENTIFIERS);
      double d =
          followed && !plain && !otherForm && meets(Gap.SMALL_STEMS, 0.4, random)
              ? random.nextDouble(0.2, 2)
              : recruit ? random.nextDouble(6, 9) : random.nextDouble(12, 55);
      double slenderness = random.nextDouble(0.85, 1.15);
      double density = Math.rint(random.nextDouble(400, 800));
      // One that passes into another circle stands for fewer trees, so a growing forest could lose.
      boolean keepsCircle = course != Course.DYING || !has(Gap.CHANGING_CIRCLES);
      String end = meets(Gap.FELLED_TREES, 0.5, random) ? "felled" : "dead";
      double circle = has(Gap.NESTED_PLOTS) && d < 20 ? area / 5 : area;
      for (int visit = recruit ? years.size() - 1 : 0; visit < years.size(); visit++) {
        d += course == Course.UNCHANGED ? 0 : random.nextDouble(0, 3);
        double h =
            slenderness * (1.3 + 35 * d / (22 + d))
                + (course == Course.UNCHANGED ? 0 : 0.4 * visit);
        boolean gaps = followed && !plain;
        circle = keepsCircle || d < 20 ? circle : area;
        if (visit != absent) {
          rows.add(
              new Row(
                  years.get(visit),
                  !has(Gap.STRATA)
                      ? ""
                      : plot % 2 == 0 || (moves && visit == years.size() - 1) ? "old" : "young",
                  plot,
                  followed ? String.valueOf(tree) : "",
                  gaps && meets(Gap.NAMES, 0.4, random) ? "" : species,
                  snag ? "dead" : visit < dies ? "alive" : end,
                  d < 2 || (gaps && meets(Gap.DIAMETERS, 0.25, random)) ? Double.NaN : rounded(d),
                  random.nextDouble() < heights[visit] ? rounded(h) : Double.NaN,
                  gaps && meets(Gap.DENSITIES, 0.3, random) ? density : Double.NaN,
                  circle,
                  count,
                  d < 2 ? rounded(1 + d) : Double.NaN));
        }
      }
    }
  }

  private static double rounded(double value) {
    return Math.rint(100 * value) / 100;
  }

  /** Returns some of the rows as they are spelt, each as its cells by their headers. */
  List<Map<String, String>> spelt(List<Row> some, Spelling spelling) {
    List<Map<String, String>> lines = new ArrayList<>();
    for (Row row : some) {
      Map<String, String> cells = row.cells();
      if (spelling == Spelling.POINTS && row.year == last()) {
        cells.put("plot", row.plot + ".0");
        cells.put("tree", row.tree.isEmpty() ? "" : row.tree + ".0");
      } else if (spelling == Spelling.CORRECTED && row.year < last()) {
        cells.put("species", row.species.replace(SPECIES.get(0), MISSPELT));
      } else if (spelling == Spelling.OTHER_NAMES) {
        cells.put(
            "species",
            row.species
                .replace(SPECIES.get(0), "European beech")
                .replace(SPECIES.get(1), "Picea excelsa"));
      } else if (spelling == Spelling.OTHER_UNITS) {
        cells.keySet().removeAll(List.of("dbh (cm)", "area (ha)"));
        cells.put("dbh (mm)", cell(10 * row.d));
        cells.put("area (m2)", cell(10_000 * row.area));
      } else if (spelling == Spelling.NO_TALLIES) {
        cells.put("count", "1");
      }
      lines.addAll(Collections.nCopies(spelling == Spelling.NO_TALLIES ? row.count : 1, cells));
    }
    return lines;
  }

  static String cell(double value) {
    return Double.isNaN(value) ? "" : Words.number(value, 10);
  }

  int last() {
    return years.get(years.size() - 1);
  }

  int lastButOne() {
    return years.get(years.size() - 2);
  }
}
