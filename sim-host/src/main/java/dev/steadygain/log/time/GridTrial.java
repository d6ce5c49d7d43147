package dev.steadygain.log.time;

import dev.steadygain.error.InputException;
import dev.steadygain.log.table.LogRow;
import dev.steadygain.log.table.RowTally;
import dev.steadygain.log.table.RowTally.Event;
import dev.steadygain.log.text.LogText;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What putting a log's first rows on a grid would do to them.
 *
 * @param dropped the rows with values that would be lost
 * @param moved the most ticks by which a row would be moved
 * @param allowed how far rows may be moved: a tick, or more if the stamps are coarse
 * @param changesRate whether the rate changes on the way
 */
record GridTrial(long dropped, double moved, double allowed, boolean changesRate) {
  /** Steps that differ from a tick by less than this part of one are even. */
  private static final double EVEN = 0.05;

  static GridTrial of(List<LogRow> rows, Timebase timebase, Wraps wraps, Spacing spacing)
      throws IOException {
    RowTally tally = new RowTally();
    LogRow row = rows.get(0).blank();
    TickGrid grid =
        new TickGrid(
            new Lookahead(Lookahead.over(rows), row, false), timebase, wraps, false, tally);
    double[] ticks = new double[rows.size()];
    double[] drifts = new double[rows.size()];
    int count = 0;
    double moved = 0;
    boolean changesRate = false;
    try {
      for (; grid.next(row); count++) {
        ticks[count] = (double) grid.steadyTicks();
        drifts[count] = grid.drift();
        moved = Math.max(moved, Math.abs(grid.error()));
      }
    } catch (InputException e) {
      changesRate = true;
    }
    // A time that repeats now and then is the clock's fault, unless its row brings news.
    long repeats = tally.count(Event.REPEATED);
    long dropped =
        tally.count(Event.CROWDED) + (repeats == 0 ? 0 : Math.min(repeats, newsAtRepeats(rows)));
    boolean coarse = timebase.slack() > 0 && spacing.isCoarse(timebase.step());
    return new GridTrial(
        dropped,
        coarse ? moved : Math.max(moved, wander(ticks, drifts, count)),
        coarse ? 1.5 + 2 * timebase.slack() : 1,
        changesRate);
  }

  boolean fits() {
    return dropped == 0 && moved <= allowed && !changesRate;
  }

  /** Why the rows do not fit, as a clause. */
  String fault() {
    if (changesRate) {
      return "their rate changes";
    }
    return dropped > 0
        ? "a grid would drop " + LogText.count(dropped, "row")
        : "a grid would move them by up to "
            + LogText.number(Math.ceil(10 * moved) / 10)
            + " ticks";
  }

  /** Uneven steps add up, though the grid follows them: how far from a straight line they lead. */
  private static double wander(double[] ticks, double[] drifts, int count) {
    double meanTick = Arrays.stream(ticks, 0, count).average().orElse(0);
    double meanDrift = Arrays.stream(drifts, 0, count).average().orElse(0);
    double cross = 0;
    double square = 0;
    int uneven = 0;
    for (int i = 0; i < count; i++) {
      cross += (ticks[i] - meanTick) * (drifts[i] - meanDrift);
      square += (ticks[i] - meanTick) * (ticks[i] - meanTick);
      uneven += i > 0 && Math.abs(drifts[i] - drifts[i - 1]) > EVEN ? 1 : 0;
    }
    double furthest = 0;
    double slope = cross / square;
    double intercept = meanDrift - slope * meanTick;
    for (int i = 0; i < count && uneven > count / 3 && Double.isFinite(slope); i++) {
      furthest = Math.max(furthest, Math.abs(drifts[i] - intercept - slope * ticks[i]));
    }
    return furthest;
  }

  /**
   * The rows at a repeated time that differ from the one before by far more than rows mostly do.
   */
  private static long newsAtRepeats(List<LogRow> rows) {
    boolean[] news = new boolean[rows.size()];
    long differing = 0;
    for (int signal = 0; signal < rows.get(0).signals; signal++) {
      double usual = OnChangeSigns.usualChange(rows, signal);
      for (int i = 1; i < rows.size(); i++) {
        double value = rows.get(i).values[signal];
        double change = Math.abs(value - rows.get(i - 1).values[signal]);
        if (rows.get(i).time == rows.get(i - 1).time && !Double.isNaN(value) && change != 0) {
          news[i] |= !(change <= OnChangeSigns.LEAP * usual);
          differing++;
        }
      }
    }
    long often = (2 + rows.size() / 100L) * rows.get(0).signals;
    return differing > often
        ? differing
        : IntStream.range(0, news.length).filter(i -> news[i]).count();
  }
}
