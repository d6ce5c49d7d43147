package dev.steadygain.readings;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;

/**
 * Looks through one column of readings for what is not a measurement of a signal, in constant
 * memory and with no garbage for a row. Error codes and stuck spells are sought in all the rows;
 * the rest is judged from the first {@value Runs#MAX_RUNS} changes. The first question ends the
 * survey, and rows that come after it are ignored.
 */
public final class ReadingSurvey {
  private static final int MAX_GAPS = 1024;

  private record Findings(
      List<ErrorCode> codes,
      Wrap wrap,
      double resolution,
      int heldFor,
      int dwell,
      double repeats,
      @Nullable StuckSpell stuck) {}

  private final Runs first = new Runs();
  private final LongRuns longRuns = new LongRuns();
  private final long[] gaps = new long[MAX_GAPS];
  private int gapCount;
  private long sinceReading;
  private double value = Double.NaN;
  private long length;
  private double from;
  private double to;
  private @Nullable Excursions excursions;
  private @Nullable Findings findings;

  /** Takes the next row's reading, which is NaN if it has none. */
  public void add(double seconds, double reading) {
    sinceReading++;
    if (!Double.isFinite(reading) || findings != null) {
      return;
    }
    if (length > 0 && gapCount < MAX_GAPS) {
      gaps[gapCount++] = sinceReading;
    }
    sinceReading = 0;
    if (reading != value) {
      endRun();
      // Adding 0 turns -0 into 0, which sorts and prints as the same value.
      value = reading + 0.0;
      length = 0;
      from = seconds;
    }
    length++;
    to = seconds;
  }

  private void endRun() {
    if (length == 0) {
      return;
    }
    longRuns.add(value, length, from, to);
    if (first.size() < Runs.MAX_RUNS) {
      first.add(value, length, from);
    } else {
      excursions().add(value, length, from);
    }
  }

  private Excursions excursions() {
    if (excursions == null) {
      excursions = new Excursions(first, Wrap.of(first.without(Excursions::isSentinel)).period());
      for (int i = 0; i < first.size(); i++) {
        excursions.add(first.value(i), first.length(i), first.start(i));
      }
    }
    return excursions;
  }

  private Findings findings() {
    if (findings == null) {
      endRun();
      excursions().add(Double.NaN, 0, to);
      findings = judge(excursions().codes());
    }
    return findings;
  }

  private Findings judge(List<ErrorCode> codes) {
    DoublePredicate isCode = reading -> codes.stream().anyMatch(code -> code.value() == reading);
    Runs runs = first.without(isCode);
    Wrap wrap = Wrap.of(runs);
    double resolution = Resolution.of(runs, wrap.period());
    int heldFor = Holds.heldFor(runs, resolution, wrap.period());
    long[] lengths = runs.sortedLengths();
    // Only a sensor whose noise moves nearly every reading can be known to be stuck.
    boolean noisy =
        lengths.length >= 20
            && lengths[lengths.length * 3 / 4] <= 2L * heldFor
            && runs.reversals(wrap.period()) > 0.3;
    return new Findings(
        codes,
        wrap,
        resolution,
        heldFor,
        heldFor > 1 ? 1 : Holds.dwell(runs, resolution, wrap.period()),
        runs.size() == 0 ? 0 : 1 - runs.size() / (double) runs.readings(),
        noisy ? longRuns.stuck(heldFor, isCode) : null);
  }

  /** Returns the values that stand for no reading, the commonest first. */
  public List<ErrorCode> errorCodes() {
    return findings().codes();
  }

  /** Returns for how many readings each sample is repeated, or 1 if samples are not held. */
  public int heldFor() {
    return findings().heldFor();
  }

  /** Returns the usual number of rows from one reading to the next. */
  public int spacing() {
    long[] sorted = Arrays.stream(gaps, 0, gapCount).sorted().toArray();
    return gapCount < 3 ? 1 : (int) Math.min(1_000_000, sorted[(gapCount - 1) / 2]);
  }

  /** Returns the longest time for which the sensor was stuck, or null. */
  public @Nullable StuckSpell stuck() {
    return findings().stuck();
  }

  /** Returns the step in which the readings come, or 0 if they show none. */
  public double resolution() {
    return findings().resolution();
  }

  /** Returns how many readings a creeping signal takes to pass one such step, or 1. */
  public int dwell() {
    return findings().dwell();
  }

  /** Returns the share of readings that equal the one before. */
  public double repeats() {
    return findings().repeats();
  }

  /** Returns the value at which the readings wrap round, or 0. */
  public double period() {
    return findings().wrap().period();
  }

  /** Returns the low end of the turn in which wrapping readings lie. */
  public double wrapsAt() {
    return findings().wrap().low();
  }
}
