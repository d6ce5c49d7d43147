package dev.steadygain.acquisition;

import org.jspecify.annotations.Nullable;

/** Notices a source that gives neither readings nor faults: a mute sender, or a read that hangs. */
final class SourceSilence {
  /** Allows for a board that boots when its port is opened. */
  private static final double SPARE_SECONDS = 5;

  private static final int MISSING_READINGS = 5;

  private final double patienceSeconds;
  private long heard;
  private double seconds;
  private boolean told;

  SourceSilence(double secondsBetweenReadings) {
    patienceSeconds = SPARE_SECONDS + MISSING_READINGS * secondsBetweenReadings;
  }

  /**
   * Takes the readings and faults so far, and the time for which the loop has been asking for more.
   * Returns the rest of a warning that begins with the source's name, once, or null.
   */
  @Nullable String judge(long news, double askedSeconds) {
    seconds = news == heard ? seconds + askedSeconds : 0;
    heard = news;
    if (told || seconds < patienceSeconds) {
      return null;
    }
    told = true;
    return " has given no reading for "
        + Math.round(seconds)
        + " s. Check that it is running, and that device names the right one.";
  }
}
