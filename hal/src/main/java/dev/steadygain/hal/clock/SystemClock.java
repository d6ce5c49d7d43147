package dev.steadygain.hal.clock;

import java.util.concurrent.locks.LockSupport;

/** The operating system's monotonic clock: parks until shortly before a deadline, then spins. */
final class SystemClock implements Clock {
  /** Covers the kernel's 50 µs of timer slack and all but the rarest delays in waking. */
  static final long PRECISE_SPIN_NANOS = 200_000;

  private final long spinNanos;

  SystemClock(long spinNanos) {
    this.spinNanos = spinNanos;
  }

  @Override
  public long nanos() {
    return System.nanoTime();
  }

  @Override
  public void waitUntil(long deadline) {
    long remaining;
    while ((remaining = deadline - System.nanoTime()) > 0
        && !Thread.currentThread().isInterrupted()) {
      if (remaining > spinNanos) {
        LockSupport.parkNanos(remaining - spinNanos);
      } else {
        Thread.onSpinWait();
      }
    }
  }
}
