package dev.steadygain.filter;

import dev.steadygain.codegen.Kernel;
import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.expression.Expression;
import dev.steadygain.model.Sampling;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells which of one channel's readings are measurements, by its {@link Sampling}. */
final class ChannelWatch {
  private static final double MISSING_AFTER = 1.5;
  private static final double STALE_AFTER = 5;

  /** Allows for the rounding of times. */
  private static final double ALMOST = 1 - 1e-9;

  final int every;

  /** The ticks since the last measurement. */
  double silence;

  boolean hasMeasured;
  int faults;

  private final double[] codes;
  private final double stuckAfter;
  private final @Nullable VectorFunction valid;
  private final boolean validNeedsReading;
  private final double[] verdict = new double[1];

  /** The ticks since the channel last did its duty. */
  private double age;

  private double lastUsed;
  private double lastReading;
  private double sameFor;

  /**
   * The variables are those of the points that {@link #take} is given, and end with the reading.
   */
  ChannelWatch(Sampling sampling, double rate, List<String> variables) {
    every = sampling.every();
    codes = new double[sampling.missing().size()];
    for (int i = 0; i < codes.length; i++) {
      codes[i] = sampling.missing().get(i);
    }
    stuckAfter = sampling.stuck() * rate * ALMOST;
    Expression condition = sampling.valid();
    valid = condition == null ? null : new VectorFunction(List.of(condition), variables);
    validNeedsReading = condition != null && condition.uses(Sampling.SAMPLE);
  }

  /** Tells whether the first measurement has yet to come, and is not late. */
  boolean expectsFirst() {
    return !hasMeasured && silence < MISSING_AFTER * every * ALMOST;
  }

  boolean isCode(double reading) {
    for (double code : codes) {
      if (reading == code) {
        return true;
      }
    }
    return false;
  }

  /**
   * Notes a reading that comes so many ticks after the last, and returns whether to use it.
   *
   * @param point at which to judge {@code valid}, or null while it cannot be judged
   */
  boolean take(double reading, double ticks, boolean onGrid, double @Nullable [] point) {
    silence += ticks;
    age += ticks;
    sameFor += ticks;
    boolean came = Math.abs(reading) <= Kernel.HUGE && !isCode(reading);
    if (came && reading != lastReading) {
      lastReading = reading;
      sameFor = 0;
    }
    if ((came || !validNeedsReading) && !isValid(reading, point)) {
      age = 0;
      faults = came || every == 1 ? Fault.INVALID.bit() : 0;
      return false;
    }
    if (came && sameFor >= stuckAfter) {
      faults = Fault.STUCK.bit();
      return false;
    }
    if (!came || (every > 1 && reading == lastUsed && silence < every - 0.5)) {
      boolean missing = age >= MISSING_AFTER * every * ALMOST || (every == 1 && onGrid);
      boolean stale = age >= STALE_AFTER * every * ALMOST;
      // A gap says nothing of whether the reading changed.
      sameFor -= missing && onGrid && !came ? ticks : 0;
      faults = (missing ? Fault.MISSING.bit() : 0) | (stale ? Fault.STALE.bit() : 0);
      return false;
    }
    lastUsed = reading;
    silence = 0;
    age = 0;
    hasMeasured = true;
    faults = 0;
    return true;
  }

  private boolean isValid(double reading, double @Nullable [] point) {
    if (valid == null || point == null) {
      return true;
    }
    point[point.length - 1] = reading;
    valid.evaluate(point, verdict);
    return Math.abs(verdict[0]) > 0;
  }

  /** Starts afresh, as at first or after time that went unseen. */
  void reset() {
    hasMeasured = false;
    silence = 0;
    age = 0;
    sameFor = 0;
    lastUsed = Double.NaN;
    lastReading = Double.NaN;
  }

  void snapshot(Snapshot snapshot) {
    silence = snapshot.of(silence);
    hasMeasured = snapshot.of(hasMeasured);
    age = snapshot.of(age);
    lastUsed = snapshot.of(lastUsed);
    lastReading = snapshot.of(lastReading);
    sameFor = snapshot.of(sameFor);
  }
}
