package dev.steadygain.log.time;

import dev.steadygain.log.table.LogRow;
import dev.steadygain.log.table.RowTally;
import dev.steadygain.log.table.RowTally.Event;
import dev.steadygain.log.text.TimestampParser;
import org.jspecify.annotations.Nullable;

/**
 * Puts times on ticks. The grid's phase follows the log's clock, so that a small difference in rate
 * costs no rows, and one late row does not shift the others.
 */
public final class TickGrid {
  /** A jump of more ticks is checked against the next row, as it may be a garbled time. */
  private static final double FAR = 20;

  private static final double MAX_TICK = 0x1p62;
  private static final double[] COUNTER_WRAPS = {
    0x1p16, 0x1p24, 0x1p30, 0x1p31, 0x1p32, TimestampParser.DAY
  };
  private static final double[] CLOCK_WRAPS = {TimestampParser.DAY, TimestampParser.DAY / 2};
  private static final double[] SHORT_CLOCK_WRAPS = {3600, 1440};

  private final double step;
  private final double slack;
  private final double pull;
  private final TimestampParser.Form form;
  private final RowTally tally;
  private final @Nullable RateWatch watch;
  private long tick = -1;
  private double last;
  private double lastSeen;
  private double segmentStart;

  /** How many ticks the last row lay after the grid. */
  private double late;

  private double steadyTime;
  private long steadyTicks;

  public TickGrid(Timebase timebase, TimestampParser.Form form, boolean recording, RowTally tally) {
    step = timebase.step();
    slack = timebase.slack();
    pull = 0.25 / (1 + 2 * slack);
    this.form = form;
    this.tally = tally;
    // A recording is on its grid by construction, however many rows were left out.
    watch = recording ? null : new RateWatch(timebase);
  }

  public long tick() {
    return tick;
  }

  /** The mean length of a tick by the log's clock, in ticks; NaN until there is one. */
  public double measuredStep() {
    return steadyTime / (double) steadyTicks;
  }

  /** Whether the next row's time would help to place this one. */
  public boolean isDoubtful(double time) {
    double ticks = elapsed(time) + late;
    boolean offGrid = ticks > 1.5 + slack && Math.abs(ticks - Math.rint(ticks)) > 0.1;
    return tick >= 0 && (elapsed(time) < 0 || offGrid || (ticks > FAR + slack && watch != null));
  }

  /** Moves to the row's tick, or returns false to skip the row. The next time is NaN if unknown. */
  public boolean place(LogRow row, double nextTime) {
    double time = row.time;
    if (tick < 0) {
      return restart(time);
    }
    double elapsed = elapsed(time);
    double next = elapsed(nextTime);
    if (elapsed < 0) {
      boolean stray = next > 0 || (Double.isNaN(next) && !row.afterHeader);
      boolean anew = row.afterHeader || elapsed < -FAR - slack || time <= segmentStart + step / 2;
      if (stray || !anew) {
        return skip(Event.BACKWARD, row);
      }
      tally.add(Event.RESET, row.line);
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
    if (jump > 1) {
      tally.gap(jump - 1, row.line);
    }
    double error = ticks - (double) jump;
    if ((double) jump <= FAR) {
      late = error - pull * Math.max(-0.5 - slack, Math.min(0.5 + slack, error));
      steadyTime += elapsed;
      steadyTicks += jump;
    } else {
      late = 0;
    }
    tick += jump;
    last = row.time;
  }

  /** Ticks from the last row to this time, across midnight or a counter's overflow. */
  private double elapsed(double time) {
    double ticks = (time - last) / step;
    if (!(ticks < 0)) {
      return ticks;
    }
    if (form == TimestampParser.Form.CLOCK && last - time > TimestampParser.DAY / 2) {
      return ticks + TimestampParser.DAY / step;
    }
    double[] wraps =
        form == TimestampParser.Form.NONE
            ? COUNTER_WRAPS
            : form == TimestampParser.Form.SHORT_CLOCK ? SHORT_CLOCK_WRAPS : CLOCK_WRAPS;
    for (double wrap : wraps) {
      double across = (time + wrap - last) / step;
      if (across > 0 && across < FAR + slack && across < -ticks / 8) {
        return across;
      }
    }
    return ticks;
  }

  private boolean restart(double time) {
    tick++;
    last = time;
    lastSeen = time;
    segmentStart = time;
    late = 0;
    return true;
  }

  private boolean skip(Event why, LogRow row) {
    tally.add(why, row.line);
    return false;
  }
}
