package dev.steadygain.loop;

import dev.steadygain.hal.clock.Clock;

/** A clock that jumps to each deadline, so that a loop runs as fast as it can and is never late. */
public final class VirtualClock implements Clock {
  private long now;

  @Override
  public long nanos() {
    return now;
  }

  @Override
  public void waitUntil(long deadline) {
    now += Math.max(0, deadline - now);
  }

  /** Lets time pass, as in a stall. */
  public void advance(long nanos) {
    now += nanos;
  }
}
