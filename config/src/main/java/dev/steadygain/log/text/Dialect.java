package dev.steadygain.log.text;

import java.util.ArrayList;
import java.util.List;

/** How a log spells its rows: what separates the cells, and how numbers are written. */
public record Dialect(Splitter splitter, NumberParser numbers) {
  /** What a cell, or most of a column, holds. */
  public enum CellKind {
    EMPTY,
    NUMBER,
    STAMP,
    TEXT
  }

  public CellKind kind(Cells cells, int column, TimestampParser stamps) {
    if (NumberParser.isMissing(cells, column)) {
      return CellKind.EMPTY;
    }
    if (stamps.parse(cells, column) != TimestampParser.StampForm.NONE) {
      return CellKind.STAMP;
    }
    if (!Double.isNaN(numbers.parse(cells, column))) {
      return CellKind.NUMBER;
    }
    return TimestampParser.hasShapeOfDate(cells, column) ? CellKind.STAMP : CellKind.TEXT;
  }

  /** The text of a line's cells. */
  public List<String> texts(TextLine line, Cells cells) {
    splitter.split(line, cells);
    List<String> texts = new ArrayList<>();
    for (int i = 0; i < cells.filled(); i++) {
      texts.add(cells.text(i));
    }
    return texts;
  }

  /** Prepares to read from the top again. */
  public void restart() {
    splitter.restart();
  }

  public String describe() {
    return splitter.describe() + (numbers.mark() == ',' ? ", decimal commas" : "");
  }
}
