package dev.steadygain.log.time;

import dev.steadygain.log.table.LogRow;
import java.io.IOException;

/**
 * Carries an even clock on where its digits run out, as when 99999.9 is followed by 100000 five
 * times, or a 32-bit float can no longer hold the step.
 */
final class CoarseRun {
  private static final int EVEN_ROWS = 10;

  private final Lookahead rows;
  private double lastSeen = Double.NaN;

  /** The steps of the even run that the log is in, and their mean. */
  private long even;

  private double evenStep;

  /** While times are spread: the last one given, the step, and how far off a stamp may be. */
  private double last;

  private double step;
  private double blur;

  CoarseRun(Lookahead rows) {
    this.rows = rows;
  }

  /** Replaces the row's time, and returns true, if it is one of such a run. */
  boolean spreads(LogRow row) throws IOException {
    double seen = row.time - lastSeen;
    boolean regular = Math.abs(seen - evenStep) < 0.5 * evenStep;
    boolean begins = !regular && even >= EVEN_ROWS && blur == 0;
    if (begins) {
      step = evenStep;
      last = lastSeen;
    }
    lastSeen = row.time;
    even = regular ? even + 1 : 1;
    evenStep = regular ? evenStep + (seen - evenStep) / (double) even : seen;
    if (blur == 0 && !begins) {
      return false;
    }
    if (even > EVEN_ROWS && evenStep < 1.01 * step) {
      blur = 0;
    } else if (begins || Math.abs(row.time - last - step) > blur) {
      blur = blurAhead(row.time);
    }
    if (blur > 0) {
      last += step;
      row.time = last;
    }
    return blur > 0;
  }

  /** The stamps' resolution if they repeat and yet keep the pace, else 0. */
  private double blurAhead(double time) throws IOException {
    int count = rows.reach(ClockRepair.REACH, ClockRepair.PATIENCE_MILLIS);
    int repeats = 0;
    double longest = 0;
    double furthest = Math.abs(time - last - step);
    double before = time;
    for (int i = 0; i < count; i++) {
      double then = rows.get(i).time;
      if (!(then >= before)) {
        return 0;
      }
      repeats += then == before ? 1 : 0;
      longest = Math.max(longest, then - before);
      furthest = Math.max(furthest, Math.abs(then - last - (i + 2) * step));
      before = then;
    }
    double allowed = longest + step / 2;
    boolean coarse =
        repeats >= Math.max(4, count / 4) && longest <= count * step && furthest <= allowed;
    return coarse ? allowed : 0;
  }
}
