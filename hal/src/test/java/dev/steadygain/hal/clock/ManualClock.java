package dev.steadygain.hal.clock;

/** A clock that moves only when it is waited for, told to, or looked at. */
public final class ManualClock implements Clock {
  private long stride;
  private long now;

  /** Each look moves it by the stride. */
  public ManualClock(long stride) {
    this.stride = stride;
  }

  public void stop() {
    stride = 0;
  }

  public void advanceMillis(double millis) {
    now += (long) (1e6 * millis);
  }

  @Override
  public long nanos() {
    now += stride;
    return now;
  }

  @Override
  public void waitUntil(long deadline) {
    now = Math.max(now, deadline);
  }
}
