package dev.steadygain.acquisition;

import dev.steadygain.expression.NumberText;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/**
 * Notices a sender that is the clock and keeps another rate than the model's, which spoils every
 * gain.
 */
final class SenderRate {
  private static final double SHORTEST_WINDOW_SECONDS = 2;
  private static final int LINES_IN_WINDOW = 20;
  private static final double STEADY = 1.1;
  private static final double TOLERATED = 1.2;

  /** A sender this much too fast is a file, not a sensor. */
  private static final double PLAYED_BACK = 50;

  private final double rate;
  private boolean started;
  private boolean told;
  private long startNanos;
  private long startLines;
  private double before;

  SenderRate(double rate) {
    this.rate = rate;
  }

  /**
   * Takes the lines so far, and returns the rest of a warning that begins with the source's name,
   * or null. Two windows must agree, so that neither a start nor an unplugging counts.
   */
  @Nullable String judge(long lines, long nanos) {
    double seconds = 1e-9 * (nanos - startNanos);
    if (told
        || (started
            && (seconds < SHORTEST_WINDOW_SECONDS || lines - startLines < LINES_IN_WINDOW))) {
      return null;
    }
    double measured = started ? (lines - startLines) / seconds : 0;
    told =
        ratio(measured, before) < STEADY
            && ratio(measured, rate) > TOLERATED
            && measured < PLAYED_BACK * rate;
    started = true;
    startNanos = nanos;
    startLines = lines;
    before = measured;
    return told
        ? " sends "
            + NumberText.rounded(measured, 2, RoundingMode.HALF_EVEN)
            + " rows a second, and each is taken as a tick at rate "
            + NumberText.brief(rate)
            + ". Unless it plays a recording, set rate to the sender's and design again."
        : null;
  }

  private static double ratio(double one, double other) {
    return Math.max(one, other) / Math.min(one, other);
  }
}
