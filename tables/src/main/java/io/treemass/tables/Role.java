package io.treemass.tables;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** What a column says about its rows, where that is no {@link Variable} of a formula. */
public enum Role {
  /** A circumference in any unit of length, which becomes {@code d}. */
  GIRTH("girth"),
  /** The trees per acre that a row stands for, which become {@code per_ha}. */
  PER_ACRE("trees per acre"),
  /** The number of trees that a row stands for. */
  COUNT("number of trees in the row"),
  /** Whether the tree is alive. */
  STATUS("status (alive or dead)"),
  /** The census. */
  VISIT("visit"),
  /** What plots are numbered within. */
  SITE("site"),
  /** The tree's identifier within its plot. */
  TREE("tree's number"),
  /** The parts of a plot, if the table's area is that of each part. */
  SUBPLOT("subplot, each of which has the area"),
  /** The diameters of a tree's other stems, in columns that a plus joins. */
  FURTHER_STEMS("diameter of further stems"),
  /** The diameters at several visits, the earliest first, in columns that a plus joins. */
  EACH_VISIT("diameter at each visit");

  private final String meaning;

  Role(String meaning) {
    this.meaning = meaning;
  }

  /** Finds the role that configs know by this name. */
  public static Optional<Role> named(String name) {
    return Stream.of(values()).filter(role -> role.key().equals(name)).findFirst();
  }

  /** Returns what such a column holds, in words. */
  public String meaning() {
    return meaning;
  }

  /** Returns the name used in configs. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
