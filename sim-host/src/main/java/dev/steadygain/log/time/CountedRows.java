package dev.steadygain.log.time;

import dev.steadygain.log.table.LogRow;
import dev.steadygain.log.table.RowTally;
import java.io.IOException;

/** Rows with no time: each is a tick, and so is each that was damaged. */
final class CountedRows implements Placement {
  private final RowSource rows;
  private final double rate;
  private final RowTally tally;
  private long tick = -1;

  CountedRows(RowSource rows, double rate, RowTally tally) {
    this.rows = rows;
    this.rate = rate;
    this.tally = tally;
  }

  @Override
  public boolean next(LogRow row) throws IOException {
    if (!rows.next(row, false)) {
      return false;
    }
    int lost = tick < 0 ? 0 : row.lostBefore;
    if (lost > 0) {
      tally.gap(lost, row.line);
    }
    tick += 1 + lost;
    return true;
  }

  @Override
  public long tick() {
    return tick;
  }

  @Override
  public double seconds() {
    return (double) tick / rate;
  }
}
