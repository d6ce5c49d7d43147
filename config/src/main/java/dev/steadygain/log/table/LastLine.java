package dev.steadygain.log.table;

import dev.steadygain.log.text.Cells;
import dev.steadygain.log.text.NumberParser;
import dev.steadygain.log.text.TextLine;
import java.util.Arrays;

/** Judges whether a line that may be cut short is whole, by how the rows before are written. */
public final class LastLine {
  private final TableExtent table;

  /** For each column, the fewest characters seen from the decimal mark on. */
  private final int[] shortestTail;

  /** For each column, the most characters seen. */
  private final int[] longest;

  public LastLine(TableExtent table) {
    this.table = table;
    shortestTail = new int[table.headings.size()];
    longest = new int[shortestTail.length];
    Arrays.fill(shortestTail, Integer.MAX_VALUE);
    table.forEachRow(
        row -> {
          for (int column : table.shape.live()) {
            if (!NumberParser.isMissing(row, column)) {
              shortestTail[column] = Math.min(shortestTail[column], tail(row, column));
              longest[column] = Math.max(longest[column], row.end(column) - row.start(column));
            }
          }
        });
  }

  /** Whether the row has all its fields. */
  public boolean hasAllFields(Cells row) {
    if (table.recording) {
      // Every row of ours ends its line, so any status but "ok" may be the start of a longer one.
      return row.count == table.headings.size() && row.text(row.count - 1).equals("ok");
    }
    return row.count >= table.shape.width() || row.count > table.shape.needed();
  }

  /** Whether the row's last value has room for the digits that stand alone on the next line. */
  boolean goesOnBelow(Cells row, TextLine line) {
    int last = row.count - 1;
    return last > 0
        && last == longest.length - 1
        && row.end(last) - row.start(last) + line.digitsBelow <= longest[last];
  }

  /** Whether a value that ends the line seems cut, given the column's value in the row before. */
  public boolean isCut(Cells row, int column, double value, double before) {
    if (Double.isNaN(value)) {
      return row.isEmpty(column) || !NumberParser.isMissing(row, column);
    }
    int tail = tail(row, column);
    byte end = row.bytes[row.end(column) - 1];
    if (end == '.'
        || end == ','
        || (shortestTail[column] != Integer.MAX_VALUE && tail < shortestTail[column])) {
      return true;
    }
    // A whole number that lost digits is ten or more times smaller than its neighbour.
    return tail == 0 && Math.abs(before) >= 10 && Math.abs(before) > 5.5 * Math.abs(value);
  }

  /** The characters after the leading digits: the fraction, the exponent and the unit. */
  private static int tail(Cells row, int column) {
    int i = row.start(column) + 1;
    while (i < row.end(column) && Cells.isDigit(row.bytes[i])) {
      i++;
    }
    return row.end(column) - i;
  }
}
