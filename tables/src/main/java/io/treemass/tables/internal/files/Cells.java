package io.treemass.tables.internal.files;

import io.treemass.tables.internal.text.Numeral;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.Set;

/** The text of one column, packed so that tens of millions of rows fit in memory. */
public final class Cells {
  private byte[] bytes = new byte[64];
  private int[] ends = new int[16];
  private final BitSet typed = new BitSet();
  private final BitSet padded = new BitSet();
  private int size;

  public void add(RawRow row, int column) {
    if (row.padded().get(column)) {
      padded.set(size);
    }
    add(row.cell(column), row.typed().get(column));
  }

  public int size() {
    return size;
  }

  public String get(int row) {
    return new String(bytes, start(row), ends[row] - start(row), StandardCharsets.UTF_8);
  }

  public boolean isTypedNumber(int row) {
    return typed.get(row);
  }

  public boolean isPadded(int row) {
    return padded.get(row);
  }

  public boolean isBlank() {
    return start(size) == 0;
  }

  /** Returns the shapes of the numbers that were typed as text. */
  public Set<Numeral.Shape> shapes() {
    Set<Numeral.Shape> shapes = EnumSet.noneOf(Numeral.Shape.class);
    for (int row = 0; row < size; row++) {
      if (!typed.get(row) && ends[row] > start(row)) {
        shapes.add(Numeral.shape(get(row)));
      }
    }
    return shapes;
  }

  private int start(int row) {
    return row == 0 ? 0 : ends[row - 1];
  }

  /** Adds a cell. A typed number has a decimal point. */
  public void add(String text, boolean isTyped) {
    byte[] encoded = text.getBytes(StandardCharsets.UTF_8);
    int start = start(size);
    int end = Math.addExact(start, encoded.length);
    if (end > bytes.length) {
      bytes = Arrays.copyOf(bytes, (int) Math.min(Integer.MAX_VALUE - 8, end * 3L / 2));
    }
    if (size == ends.length) {
      ends = Arrays.copyOf(ends, size + size / 2);
    }
    System.arraycopy(encoded, 0, bytes, start, encoded.length);
    if (isTyped) {
      typed.set(size);
    }
    ends[size++] = end;
  }

  /** Adds a cell of another column. */
  public void add(Cells other, int row) {
    padded.set(size, other.isPadded(row));
    add(other.get(row), other.isTypedNumber(row));
  }

  /**
   * Whether all cells have only digits, decimal marks and letters, so that none holds several
   * numbers.
   */
  public boolean isPlain() {
    for (int i = start(size) - 1; i >= 0; i--) {
      byte each = bytes[i];
      if ((each < '0' || each > '9') && each != '.' && each != ',' && !Character.isLetter(each)) {
        return false;
      }
    }
    return true;
  }
}
