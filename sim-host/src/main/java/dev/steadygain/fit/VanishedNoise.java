package dev.steadygain.fit;

import dev.steadygain.expression.NumberText;
import java.util.Arrays;

/** Says why a sensor's noise fitted to nothing, and what to do about it. */
final class VanishedNoise {
  static final double MANY_REPEATS = 0.3;

  /** Where the changes' root mean square is this far above their usual size, a few are jumps. */
  private static final double JUMPY = 2;

  private VanishedNoise() {}

  /**
   * Returns a warning.
   *
   * @param readings the sensor's measurements, in order
   * @param namedShape whether other shapes were left untried
   */
  static String warning(
      String parameter, double[] readings, double step, boolean namedShape, boolean hasBursts) {
    return parameter
        + " fits to nothing, or next to it, so the filter passes the readings through"
        + (step > 0
            ? "; their noise is held at no less than their step of "
                + NumberText.brief(step)
                + " allows. "
            : ". ")
        + cause(readings, namedShape, hasBursts);
  }

  private static String cause(double[] readings, boolean namedShape, boolean hasBursts) {
    if (Arrays.stream(readings).distinct().limit(3).count() == 2) {
      return "The readings only switch between two values, so they have no noise to take out.";
    }
    double[] changes = SignalScales.differences(readings);
    double repeats = Arrays.stream(changes).map(change -> change == 0 ? 1 : 0).average().orElse(0);
    double[] moves = Arrays.stream(changes).filter(change -> change != 0).toArray();
    if (!hasBursts && SignalScales.size(moves) > JUMPY * SignalScales.robustSize(moves)) {
      return "The likely cause is a model too simple for a signal that both rests and jumps: "
          + (namedShape
              ? "use --shape steps, or leave out --shape."
              : "give its state bursts, or tune it with --reference.");
    }
    if (repeats > MANY_REPEATS) {
      return "The likely cause is a repeated value: "
          + Math.round(100 * repeats)
          + "% of the readings equal the one before. Log each sample once, or say with the key"
          + " every how often the sensor has a new one.";
    }
    return "The likely cause is a sensor that already smooths, or a model too simple for the way"
        + " that the signal moves between samples. "
        + (namedShape ? "Leave out --shape to try others, turn" : "Turn")
        + " off the sensor's own averaging, record it at rest and fix the noise at that scatter, or"
        + " tune it with --reference.";
  }
}
