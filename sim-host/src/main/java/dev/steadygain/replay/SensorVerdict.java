package dev.steadygain.replay;

import dev.steadygain.expression.NumberText;
import dev.steadygain.model.Sensor;
import dev.steadygain.model.SensorNoise;
import dev.steadygain.report.Tone;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * What one sensor's innovations say of the model. A departure counts only if it is both too large
 * for chance and large enough to matter, since a long log shows up the least flaw in any model.
 *
 * @param findings clauses that follow the sensor's name
 */
public record SensorVerdict(String sensor, Grade grade, List<String> findings) {
  /** From best to worst. */
  public enum Grade {
    FITS(Tone.GOOD, "The model fits this log."),
    UNCHECKED(Tone.WARNING, "The model could not be fully checked against this log."),
    CAUTIOUS(
        Tone.WARNING,
        "The model overstates the noise in this log, so its certificate is too cautious."),
    MISFITS(
        Tone.BAD, "The model does not fit this log, so do not trust its certificate or its sd.");

    private final Tone tone;
    private final String headline;

    Grade(Tone tone, String headline) {
      this.tone = tone;
      this.headline = headline;
    }

    Tone tone() {
      return tone;
    }

    String headline() {
      return headline;
    }

    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private static final int MIN_SAMPLES = 20;
  private static final double STANDARD_ERRORS = 3.5;
  private static final double CHANCE = 0.001;
  private static final double VARIANCE_RATIO = 1.25;
  private static final double PATTERN = 0.15;
  private static final double BIAS = 0.2;
  private static final double COLOURED_BIAS = 0.6;
  private static final double OUTLIER_SHARE = 0.002;

  static SensorVerdict unchecked(Sensor sensor, String why) {
    return new SensorVerdict(sensor.name(), Grade.UNCHECKED, List.of(why));
  }

  /** Only innovations that a true model would leave white are searched for a pattern. */
  static SensorVerdict of(Sensor sensor, Innovations seen, boolean white) {
    double n = (double) seen.count();
    if (n < MIN_SAMPLES) {
      return unchecked(sensor, "too few samples; the check needs more than " + MIN_SAMPLES);
    }
    // Heavy tails make a sample variance less certain; 8 is its spread for five degrees of freedom.
    boolean heavy = sensor.noise().shape() == SensorNoise.Distribution.HEAVY_TAILED;
    double allowed =
        Math.max(Math.log(VARIANCE_RATIO), STANDARD_ERRORS * Math.sqrt((heavy ? 8 : 2) / n));
    double excess = 2 * Math.log(seen.size());
    List<String> faults = new ArrayList<>();
    if (!(excess <= allowed)) {
      faults.add(
          "the samples stray "
              + brief(seen.size())
              + " times as far from their predictions as the model says");
    }
    if (Math.abs(seen.mean())
        > seen.size() * Math.max(white ? BIAS : COLOURED_BIAS, STANDARD_ERRORS / Math.sqrt(n))) {
      faults.add(
          "the samples lie mostly "
              + (seen.mean() > 0 ? "above" : "below")
              + " their predictions, as with an offset or a trend that the model lacks");
    } else if (white && seen.pattern() > PATTERN && seen.chanceIfWhite() < CHANCE) {
      int lag = seen.strongestLag();
      faults.add(
          "the prediction errors follow a pattern that the model misses (correlation "
              + brief(seen.correlation(lag))
              + " at a lag of "
              + lag
              + ")");
    }
    if (!heavy && (double) seen.outliers() > Math.max(1, OUTLIER_SHARE * n) && seen.size() < 1.5) {
      faults.add(
          String.format(
              Locale.ROOT,
              "%,d samples are over %.0f standard deviations out; if they are glitches, set a gate",
              seen.outliers(),
              Innovations.OUTLIER));
    }
    Grade grade = faults.isEmpty() ? Grade.CAUTIOUS : Grade.MISFITS;
    if (excess < -allowed) {
      faults.add(
          "the samples stray only "
              + brief(seen.size())
              + " times as far from their predictions as the model says");
    }
    return faults.isEmpty()
        ? new SensorVerdict(
            sensor.name(),
            Grade.FITS,
            List.of(
                (white
                        ? "the prediction errors show no pattern, and are "
                        : "the prediction errors are ")
                    + brief(seen.size())
                    + " times the predicted size"))
        : new SensorVerdict(sensor.name(), grade, faults);
  }

  private static String brief(double value) {
    return Math.abs(value) >= 0.1 && Math.abs(value) < 10
        ? String.format(Locale.ROOT, "%.2f", value)
        : NumberText.rounded(value, 2, RoundingMode.HALF_EVEN);
  }
}
