package dev.steadygain.log.time;

import dev.steadygain.log.table.LogRow;
import dev.steadygain.log.table.RowTally;
import dev.steadygain.log.table.RowTally.Event;
import dev.steadygain.output.Status;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Puts times on ticks. The grid's phase follows the log's clock, so that a small difference in rate
 * costs no rows, and one late row does not shift the others.
 */
final class TickGrid implements Placement {
  /** A jump of more ticks is checked against the next row, as it may be a garbled time. */
  static final double FAR = 20;

  static final double MAX_TICK = 0x1p62;
  private final Lookahead rows;
  private final double rate;
  private final double step;
  private final double slack;
  private final double pull;
  private final Wraps wraps;
  private final RowTally tally;
  private final @Nullable RateWatch watch;
  private long tick = -1;
  private double last;
  private double lastSeen;
  private double segmentStart;

  /** How many ticks the last row lay after the grid. */
  private double late;

  private double error;
  private double steadyTime;
  private long steadyTicks;

  /** Those sums at the first and last rows whose stamp was new, and how many were. */
  private double firstTime;

  private long firstTicks;
  private double newTime;
  private long newTicks;
  private long newStamps;
  private boolean startsRun;

  TickGrid(Lookahead rows, Timebase timebase, Wraps wraps, boolean recording, RowTally tally) {
    this.rows = rows;
    this.wraps = wraps;
    this.tally = tally;
    rate = timebase.rate();
    step = timebase.step();
    slack = timebase.slack();
    pull = 0.25 / (1 + 2 * slack);
    // A recording is on its grid by construction, however many rows were left out.
    watch = recording ? null : new RateWatch(timebase);
  }

  @Override
  public boolean next(LogRow row) throws IOException {
    while (rows.next(row, false)) {
      startsRun = watch == null && tick >= 0 && isFirstOfRun(row);
      if (startsRun) {
        tally.add(Event.RESTART, row.line);
        return restart(row.time);
      }
      LogRow ahead = isDoubtful(row) ? rows.peek() : null;
      if (ahead != null && displaces(row, ahead)) {
        tally.add(Event.NO_VALUE, row.line);
      } else if (place(row, ahead == null ? Double.NaN : ahead.time)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public long tick() {
    return tick;
  }

  @Override
  public double seconds() {
    return (double) tick / rate;
  }

  @Override
  public boolean startsRun() {
    return startsRun;
  }

  /** Stamps that repeat tell the time only where they change. */
  @Override
  public double measuredStep() {
    return newStamps > 2 && newStamps < 0.8 * (double) steadyTicks && slack >= 0.5
        ? (newTime - firstTime) / (double) (newTicks - firstTicks)
        : steadyTime / (double) steadyTicks;
  }

  /** How many ticks the row lies from its own, once the grid has followed the clock. */
  double error() {
    return error;
  }

  /** How many ticks the log's clock has gained on the grid, gaps aside. */
  double drift() {
    return steadyTime - (double) steadyTicks;
  }

  long steadyTicks() {
    return steadyTicks;
  }

  /** A run starts at time 0, or says that it resumed. */
  private boolean isFirstOfRun(LogRow row) {
    return row.time <= last && (row.time == 0 || isResumed(row));
  }

  private static boolean isResumed(LogRow row) {
    return row.status.startsWith(Status.RESUMED.word());
  }

  /**
   * Whether a row with no value, such as a logger's note of an event, would take a reading's tick.
   */
  private boolean displaces(LogRow row, LogRow ahead) {
    double apart = wraps.ticks(row.time, ahead.time);
    return slack < 0.25
        && watch != null
        && row.isEmpty()
        && !ahead.isEmpty()
        && apart >= 0
        && apart < 0.25;
  }

  /**
   * Whether a time that fell starts again, or is one row's fault.
   *
   * @param far whether it fell far, or to where it began
   * @param next the ticks from the last row to the next, or NaN
   */
  static boolean isReset(LogRow row, boolean far, double next) {
    boolean stray = next > 0 || (Double.isNaN(next) && !row.afterHeader);
    return !stray && (row.afterHeader || far);
  }

  /** Whether the next row's time would help to place this one. */
  private boolean isDoubtful(LogRow row) {
    double time = row.time;
    double ticks = elapsed(time) + late;
    boolean offGrid = ticks > 1.5 + slack && Math.abs(ticks - Math.rint(ticks)) > 0.1;
    return tick >= 0
        && (elapsed(time) < 0
            || offGrid
            || (watch != null && (ticks > FAR + slack || row.isEmpty())));
  }

  /** Moves to the row's tick, or returns false to skip the row. The next time is NaN if unknown. */
  private boolean place(LogRow row, double nextTime) {
    double time = row.time;
    if (tick < 0) {
      return restart(time);
    }
    double elapsed = elapsed(time);
    double next = elapsed(nextTime);
    if (elapsed < 0) {
      if (!isReset(row, elapsed < -FAR - slack || time <= segmentStart + step / 2, next)) {
        return skip(Event.BACKWARD, row);
      }
      tally.add(Event.RESET, row.line);
      startsRun = watch == null;
      return restart(time);
    }
    if (elapsed == 0 && slack < 0.25) {
      return skip(Event.REPEATED, row);
    }
    if ((elapsed > FAR + slack && next >= 0 && next < elapsed / 2)
        || (double) tick + elapsed > MAX_TICK) {
      return skip(Event.STRAY, row);
    }
    if (watch != null) {
      double seen = time >= lastSeen && lastSeen > last ? (time - lastSeen) / step : elapsed;
      watch.see(seen, row.line);
    }
    lastSeen = time;
    double ticks = elapsed + late;
    if (ticks < 0.25 - 2 * slack) {
      return skip(Event.CROWDED, row);
    }
    long jump = jump(ticks, next + late);
    advance(row, elapsed, ticks, jump);
    return true;
  }

  private long jump(double ticks, double nextTicks) {
    long jump = Math.round(ticks);
    if (ticks < 1.5 + 2 * slack) {
      return 1;
    }
    // A late row gives way if the next one needs its tick.
    boolean taken = nextTicks >= ticks && Math.round(nextTicks) <= jump;
    return taken || (Double.isNaN(nextTicks) && ticks < 1.75) ? jump - 1 : jump;
  }

  private void advance(LogRow row, double elapsed, double ticks, long jump) {
    if (row.time < last) {
      tally.add(Event.WRAP, row.line);
    }
    // While the device was off, no samples were due.
    if (jump > 1 && !isResumed(row)) {
      tally.gap(jump - 1, row.line);
    }
    error = ticks - (double) jump;
    if ((double) jump <= FAR) {
      late = error - pull * Math.max(-0.5 - slack, Math.min(0.5 + slack, error));
      steadyTime += elapsed;
      steadyTicks += jump;
      if (elapsed > 0) {
        newTime = steadyTime;
        newTicks = steadyTicks;
        firstTime = newStamps == 0 ? newTime : firstTime;
        firstTicks = newStamps++ == 0 ? newTicks : firstTicks;
      }
    } else {
      late = 0;
    }
    tick += jump;
    last = row.time;
  }

  /** Ticks from the last row to this time, across midnight or a counter's overflow. */
  private double elapsed(double time) {
    return wraps.ticks(last, time);
  }

  private boolean restart(double time) {
    tick++;
    last = time;
    lastSeen = time;
    segmentStart = time;
    late = 0;
    error = 0;
    return true;
  }

  private boolean skip(Event why, LogRow row) {
    tally.add(why, row.line);
    return false;
  }
}
