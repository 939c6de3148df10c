package io.treemass.model.formula;

import java.util.Map;

/** Other languages that a formula can be written in. None of them is read back. */
public enum Notation {
  /** A cell's formula in English Excel or LibreOffice, without its equals sign. */
  SPREADSHEET,
  /** An expression on vectors. */
  R,
  /** Mathematics, without its dollar signs. */
  LATEX;

  /** Writes a formula, with other symbols for some of its names, such as A2 for d. */
  public String write(Formula formula, Map<String, String> symbols) {
    return new Transcription(this, symbols).write(formula.expression());
  }
}
