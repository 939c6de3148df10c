package io.treemass.tables.internal.text;

/** What a word of a header is about. The words of each are in {@code header-words.properties}. */
public enum Topic {
  DIAMETER,
  GIRTH,
  HEIGHT,
  SPECIES,
  LATIN,
  PLOT,
  /** A part of a plot. */
  PART,
  /** What is larger than any plot. */
  SITE,
  /** What may hold plots, or lie within one. */
  PLACE,
  STATUS,
  /** Alive or dead. */
  LIFE,
  AREA,
  SIZE,
  RADIUS,
  PRISM,
  FACTOR,
  COUNT,
  TAG,
  TREE,
  STEM,
  VISIT,
  TIME,
  /** A word such as "code" or "name". */
  LABEL,
  /** A word that changes no meaning. */
  FILLER,
  UNIT,
  DENSITY,
  BASAL,
  CLASS,
  DECAY,
  /** Something that no total depends on, such as a crown. */
  OTHER,
  /** Digits. */
  NUMBER,
  /** Any word that is not known. */
  UNKNOWN
}
