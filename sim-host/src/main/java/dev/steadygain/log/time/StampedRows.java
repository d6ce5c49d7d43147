package dev.steadygain.log.time;

import dev.steadygain.log.table.LogRow;
import dev.steadygain.log.table.RowTally;
import dev.steadygain.log.table.RowTally.Event;
import java.io.IOException;

/** Leaves each row at its own time, and makes that time run on through wraps and resets. */
final class StampedRows implements Placement {
  /** Rows closer than this part of the usual step, four in a row, are a burst. */
  private static final double BURST = 0.02;

  private final Lookahead rows;
  private final Timebase timebase;
  private final Wraps wraps;
  private final boolean recording;
  private final RowTally tally;
  private long tick = -1;
  private double last;
  private double segmentStart;

  /**
   * What makes the column's time run on from the segment's start, and the seconds at that start.
   */
  private double wrapped;

  private double secondsAtStart;
  private double seconds;
  private int close;
  private long closeLine;

  StampedRows(Lookahead rows, Timebase timebase, Wraps wraps, boolean recording, RowTally tally) {
    this.rows = rows;
    this.timebase = timebase;
    this.wraps = wraps;
    this.recording = recording;
    this.tally = tally;
  }

  @Override
  public boolean next(LogRow row) throws IOException {
    while (rows.next(row, false)) {
      if (place(row)) {
        tick++;
        last = row.time;
        return true;
      }
    }
    return false;
  }

  private boolean place(LogRow row) throws IOException {
    if (tick < 0) {
      segmentStart = row.time;
      return true;
    }
    double elapsed = wraps.ticks(last, row.time);
    LogRow ahead = elapsed < 0 || elapsed > TickGrid.FAR ? rows.peek() : null;
    double next = ahead == null ? Double.NaN : wraps.ticks(last, ahead.time);
    if (elapsed < 0) {
      if (!TickGrid.isReset(
          row, elapsed < -TickGrid.FAR || row.time <= segmentStart + timebase.step() / 2, next)) {
        tally.add(Event.BACKWARD, row.line);
        return false;
      }
      tally.add(Event.RESET, row.line);
      segmentStart = row.time;
      secondsAtStart = seconds + timebase.step() * timebase.unit();
      wrapped = 0;
    } else if ((elapsed > TickGrid.FAR && next >= 0 && next < elapsed / 2)
        || elapsed > TickGrid.MAX_TICK) {
      tally.add(Event.STRAY, row.line);
      return false;
    } else if (row.time < last) {
      tally.add(Event.WRAP, row.line);
      wrapped += wraps.between(last, row.time);
    }
    noteBurst(elapsed, row.line);
    double since = secondsAtStart + (row.time - segmentStart + wrapped) * timebase.unit();
    seconds = Math.max(seconds, recording ? since : tidy(since, row.time));
    return true;
  }

  /** Rounds off what a double's last bits add to the difference of two long times. */
  private double tidy(double since, double time) {
    double size =
        Math.max(since, Math.max(Math.abs(time), Math.abs(segmentStart)) * timebase.unit());
    double scale = 1;
    for (double noise = 4 * Math.ulp(size); scale < 1e15 && 10 * scale * noise < 1; ) {
      scale *= 10;
    }
    return Math.rint(since * scale) / scale;
  }

  private void noteBurst(double elapsed, long line) {
    close = elapsed >= 0 && elapsed < BURST ? close + 1 : 0;
    closeLine = close == 1 ? line : closeLine;
    if (close == 4) {
      for (int i = 0; i < 3; i++) {
        tally.add(Event.BURST, closeLine + i);
      }
    }
    if (close >= 4) {
      tally.add(Event.BURST, line);
    }
  }

  @Override
  public long tick() {
    return tick;
  }

  @Override
  public double seconds() {
    return seconds;
  }
}
