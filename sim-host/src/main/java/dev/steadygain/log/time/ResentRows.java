package dev.steadygain.log.time;

import dev.steadygain.log.table.LogRow;
import dev.steadygain.log.table.RowTally;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** Skips the copies of a reading that was sent several times over, as radio sensors do. */
final class ResentRows implements RowSource {
  /** Rows so many seconds apart do not share a stamp because the clock is coarse. */
  private static final double SLOW = 5;

  private static final int ENOUGH = 5;

  private final RowSource rows;
  private final LogRow last;
  private final RowTally tally;

  ResentRows(RowSource rows, LogRow shape, RowTally tally) {
    this.rows = rows;
    this.tally = tally;
    last = shape.blank();
    last.time = Double.NaN;
  }

  /** Whether rows that share a time always share their values, though others often differ. */
  static boolean areAmong(List<LogRow> rows) {
    int copies = 0;
    int changes = 0;
    int slow = 0;
    for (int i = 1; i < rows.size(); i++) {
      double step = rows.get(i).time - rows.get(i - 1).time;
      boolean same = Arrays.equals(rows.get(i).values, rows.get(i - 1).values);
      if (step == 0 && !same) {
        return false;
      }
      copies += step == 0 ? 1 : 0;
      changes += same ? 0 : 1;
      slow += step >= SLOW ? 1 : 0;
    }
    return copies >= ENOUGH && changes >= ENOUGH && 2 * slow > rows.size() - copies;
  }

  @Override
  public boolean next(LogRow row, boolean onlyIfAtHand) throws IOException {
    while (rows.next(row, onlyIfAtHand)) {
      if (row.time != last.time || !Arrays.equals(row.values, last.values)) {
        last.copyFrom(row);
        return true;
      }
      tally.add(RowTally.Event.REPEATED, row.line);
    }
    return false;
  }
}
