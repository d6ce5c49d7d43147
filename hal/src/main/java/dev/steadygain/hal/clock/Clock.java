package dev.steadygain.hal.clock;

/** Monotonic time and a way to wait for it. Neither method allocates. */
public interface Clock {
  /** Returns nanoseconds from an arbitrary origin. Steps of the wall clock do not move it. */
  long nanos();

  /**
   * Waits until {@link #nanos} reaches the deadline. It returns sooner only if the thread is
   * interrupted, and then leaves the interrupt set.
   */
  void waitUntil(long deadline);

  /** Returns a clock that sleeps, then spins through the last stretch before each deadline. */
  static Clock precise() {
    return new SystemClock(SystemClock.PRECISE_SPIN_NANOS);
  }

  /** Returns a clock that spins through so many nanoseconds before each deadline. */
  static Clock spinning(long nanos) {
    return new SystemClock(nanos);
  }

  /** Returns a clock that only sleeps, and so wakes tens of microseconds late. */
  static Clock lowPower() {
    return new SystemClock(0);
  }
}
