package dev.steadygain.acquisition;

import dev.steadygain.hal.source.ReadStatus;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Hands readings from one thread to one other, each at most once: a triple buffer, in which neither
 * side ever waits, and a reading that was not taken gives way to the next.
 */
final class LatestReading {
  private static final int FRESH = 4;

  private final double[][] values;
  private final ReadStatus[][] outcomes;

  /** The buffer that neither side has, with {@link #FRESH} if it has yet to be taken. */
  private final AtomicInteger spare = new AtomicInteger(0);

  private int written = 1;
  private int taken = 2;

  LatestReading(int channels) {
    values = new double[3][channels];
    outcomes = new ReadStatus[3][channels];
  }

  boolean isFresh() {
    return (spare.get() & FRESH) != 0;
  }

  void put(double[] newValues, ReadStatus[] newOutcomes) {
    System.arraycopy(newValues, 0, values[written], 0, newValues.length);
    System.arraycopy(newOutcomes, 0, outcomes[written], 0, newOutcomes.length);
    written = spare.getAndSet(written | FRESH) & ~FRESH;
  }

  /** Copies the reading out, or returns false if it was taken before. */
  boolean take(double[] intoValues, ReadStatus[] intoOutcomes) {
    if (!isFresh()) {
      return false;
    }
    taken = spare.getAndSet(taken) & ~FRESH;
    System.arraycopy(values[taken], 0, intoValues, 0, intoValues.length);
    System.arraycopy(outcomes[taken], 0, intoOutcomes, 0, intoOutcomes.length);
    return true;
  }
}
