package io.treemass.tables.internal.files;

/** What the user has said that several diameters in a row are. */
public enum Several {
  UNSAID,
  STEMS,
  READINGS,
  VISITS
}
