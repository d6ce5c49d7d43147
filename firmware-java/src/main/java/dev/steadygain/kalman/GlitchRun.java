package dev.steadygain.kalman;

/**
 * Counts a sensor's samples in a row that only a glitch can explain, all on one side. A long run is
 * no chance: it is the estimate that is wrong. A mixture forgets too fast to see that, and would go
 * on taking good samples for glitches.
 */
public final class GlitchRun {
  /** A sample is suspect if its ν²/S is above this in every regime. */
  static final double SUSPECT = 9;

  /** A run is too long once true glitches would start one this rarely. */
  private static final double CHANCE = 1e-5;

  /** The run's length, with the sign of its innovations. */
  public int signedLength;

  private final int limit;

  GlitchRun(double share) {
    int length = 0;
    for (double chance = 2; chance > CHANCE; chance *= share / 2) {
      length++;
    }
    limit = length;
  }

  void note(double nis, double innovation) {
    if (!(nis > SUSPECT)) {
      signedLength = 0;
    } else if (innovation > 0) {
      signedLength = Math.min(Math.max(signedLength, 0) + 1, limit);
    } else {
      signedLength = Math.max(Math.min(signedLength, 0) - 1, -limit);
    }
  }

  boolean isTooLong() {
    return Math.abs(signedLength) >= limit;
  }
}
