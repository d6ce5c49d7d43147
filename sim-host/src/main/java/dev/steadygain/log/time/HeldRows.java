package dev.steadygain.log.time;

import dev.steadygain.error.InputException;
import dev.steadygain.log.table.LogRow;
import dev.steadygain.log.table.RowTally;
import dev.steadygain.log.table.RowTally.Event;
import dev.steadygain.log.text.LogText;
import java.io.IOException;
import java.util.Arrays;

/** A log written on change: every tick has a row, with the last reading of each signal. */
final class HeldRows implements Placement {
  private static final double MAX_GAP = 1e8;

  private final StampedRows changes;
  private final double rate;
  private final RowTally tally;
  private final LogRow coming;
  private final double[] held;
  private final boolean[] changed;
  private boolean hasComing;
  private boolean repeat;
  private long tick = -1;

  HeldRows(StampedRows changes, double rate, LogRow shape, RowTally tally) {
    this.changes = changes;
    this.rate = rate;
    this.tally = tally;
    coming = shape.blank();
    held = new double[shape.values.length];
    changed = new boolean[held.length];
    Arrays.fill(held, Double.NaN);
  }

  @Override
  public boolean next(LogRow row) throws IOException {
    hasComing = tick < 0 ? changes.next(coming) : hasComing;
    if (!hasComing) {
      return false;
    }
    tick++;
    repeat = true;
    Arrays.fill(changed, false);
    Arrays.fill(held, row.signals, held.length, Double.NaN);
    for (; hasComing && ahead() < 0.5; hasComing = changes.next(coming)) {
      if (clashes()) {
        // The next tick will do if that moves the reading by no more than a tick.
        if (ahead() > -1e-6) {
          break;
        }
        tally.add(Event.SUPERSEDED, row.line);
      }
      take(row);
    }
    if (hasComing && ahead() > MAX_GAP) {
      throw new InputException(
          "line "
              + coming.line
              + " is "
              + LogText.duration(ahead() / rate)
              + " after the row before, and --on-change fills at most 100 million ticks; mend its"
              + " time, split the log there, or lower the rate");
    }
    System.arraycopy(held, 0, row.values, 0, held.length);
    Arrays.fill(row.given, true);
    return true;
  }

  /** How many ticks the coming row lies after this tick. */
  private double ahead() {
    return changes.seconds() * rate - (double) tick;
  }

  private boolean clashes() {
    for (int i = 0; i < coming.signals; i++) {
      if (changed[i] && coming.given[i] && Double.compare(coming.values[i], held[i]) != 0) {
        return true;
      }
    }
    return false;
  }

  private void take(LogRow row) {
    for (int i = 0; i < held.length; i++) {
      if (coming.given[i]) {
        held[i] = coming.values[i];
        changed[i] = true;
        repeat &= i >= coming.signals;
      }
    }
    row.line = coming.line;
    row.status = coming.status;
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
  public boolean isRepeat() {
    return repeat;
  }
}
