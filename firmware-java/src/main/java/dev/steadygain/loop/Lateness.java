package dev.steadygain.loop;

import org.HdrHistogram.Histogram;

/** How long after its deadline the loop woke, tick by tick. Percentiles are good to 1%. */
public final class Lateness {
  private static final long MAX_NANOS = 3_600_000_000_000L;

  private final Histogram histogram = new Histogram(MAX_NANOS, 2);
  private long maxNanos;

  Lateness() {}

  void add(long nanos) {
    histogram.recordValue(Math.min(nanos, MAX_NANOS));
    maxNanos = Math.max(maxNanos, nanos);
  }

  /** Returns a percentile, from 0 to 100, in microseconds. */
  public double percentileMicros(double percentile) {
    return Math.min(histogram.getValueAtPercentile(percentile), maxNanos) / 1e3;
  }

  public double maxMicros() {
    return maxNanos / 1e3;
  }
}
