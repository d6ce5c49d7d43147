package dev.steadygain.acquisition;

import dev.steadygain.hal.source.ReadStatus;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;

/** Counts how a source's reads go. The tick writes, and another thread may read at any time. */
final class SourceHealth {
  private static final int TIMED_READS = 31;

  private final AtomicLong readings = new AtomicLong();
  private final AtomicLong readingTicks = new AtomicLong();
  private final AtomicLong faults = new AtomicLong();
  private final AtomicLong zeros = new AtomicLong();
  private final AtomicLong timedReads = new AtomicLong();
  private final AtomicLongArray readNanos = new AtomicLongArray(TIMED_READS);
  private final AtomicLong elapsedTicks = new AtomicLong();
  private long ticks;
  private long ticksAtFirst;
  private long firstTick;

  /** Notes a tick, at which the source was asked if it was due, and took so long of it. */
  void note(long tick, boolean due, double[] values, ReadStatus[] outcomes, long nanos) {
    ticks++;
    if (!due) {
      return;
    }
    boolean any = false;
    boolean faulty = false;
    boolean allZero = true;
    for (int i = 0; i < outcomes.length; i++) {
      any |= outcomes[i].hasValue();
      faulty |= !outcomes[i].hasValue() && outcomes[i] != ReadStatus.NOT_FRESH;
      allZero &= outcomes[i] == ReadStatus.RAIL && values[i] == 0;
    }
    if (any) {
      if (readings.get() == 0) {
        ticksAtFirst = ticks;
        firstTick = tick;
      }
      readingTicks.lazySet(ticks - ticksAtFirst);
      elapsedTicks.lazySet(tick - firstTick);
      add(readings, 1);
      zeros.lazySet(allZero ? zeros.get() + 1 : 0);
    }
    add(faults, faulty ? 1 : 0);
    if (nanos > 0) {
      readNanos.lazySet((int) (timedReads.get() % TIMED_READS), nanos);
      add(timedReads, 1);
    }
  }

  private static void add(AtomicLong count, long amount) {
    count.lazySet(count.get() + amount);
  }

  long readings() {
    return readings.get();
  }

  /** Returns the ticks from the first reading to the last, less those that were missed. */
  long readingTicks() {
    return readingTicks.get();
  }

  /** Returns the mean ticks from one reading to the next, missed ones included. */
  double spacing() {
    return elapsedTicks.get() / (readings.get() - 1.0);
  }

  long faults() {
    return faults.get();
  }

  /** Returns how many readings in a row, up to the last, had every channel at a rail of 0. */
  long zeros() {
    return zeros.get();
  }

  /**
   * Returns the median time that the last reads took of a tick, or 0. A mean would count the first
   * read's loading, and any time that another program had the processor.
   */
  double readSeconds() {
    int count = (int) Math.min(timedReads.get(), TIMED_READS);
    long[] nanos = IntStream.range(0, count).mapToLong(readNanos::get).sorted().toArray();
    return count == 0 ? 0 : 1e-9 * nanos[count / 2];
  }
}
