package dev.steadygain.loop;

/** Judges from a loop's count of ticks whether it is alive. */
final class LoopLiveness {
  private final double periodNanos;
  private long ticks;
  private long advancedAt;

  LoopLiveness(double rate) {
    periodNanos = 1e9 / rate;
  }

  /** Tells whether the count has advanced since the last look, or the next tick is not yet due. */
  boolean isAlive(long count, long nanos) {
    if (count != ticks) {
      ticks = count;
      advancedAt = nanos;
      return true;
    }
    return count > 0 && nanos - advancedAt < periodNanos;
  }
}
