package dev.steadygain.cli;

import dev.steadygain.hal.clock.Clock;

/**
 * Waits in real time, but reports each deadline as met. A simulated board that shares a process
 * with the scope would otherwise show the scope's garbage collections as faults of its own.
 */
final class PacedClock implements Clock {
  private final Clock real = Clock.lowPower();
  private long now = real.nanos();

  @Override
  public long nanos() {
    return now;
  }

  @Override
  public void waitUntil(long deadline) {
    real.waitUntil(deadline);
    now = deadline;
  }
}
