package dev.steadygain.acquisition;

/**
 * Spaces out the attempts on a failing bus, whose time-outs could otherwise eat every tick. A
 * glitch costs only its own ticks; after that the pause doubles, up to a second.
 */
final class Backoff {
  private static final int GLITCHES = 3;

  private final long longestPause;
  private int failures;
  private long pause;
  private long nextAttempt;

  Backoff(double rate) {
    longestPause = Math.max(1, (long) rate);
  }

  boolean isDue(long tick) {
    return tick >= nextAttempt;
  }

  /** Tells whether the trouble has lasted long enough for the bus to be opened afresh. */
  boolean wantsReopening() {
    return failures >= GLITCHES;
  }

  void note(long tick, boolean succeeded) {
    if (succeeded) {
      failures = 0;
      pause = 0;
      nextAttempt = 0;
    } else if (isDue(tick)) {
      failures = Math.min(failures + 1, GLITCHES);
      if (wantsReopening()) {
        pause = Math.min(Math.max(1, 2 * pause), longestPause);
        nextAttempt = tick + pause;
      }
    }
  }
}
