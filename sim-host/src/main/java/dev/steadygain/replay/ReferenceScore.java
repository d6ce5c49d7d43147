package dev.steadygain.replay;

import dev.steadygain.expression.NumberText;
import java.math.RoundingMode;
import java.util.Locale;

/** How far one estimate lies from a column of true values, over the rows that have both. */
public final class ReferenceScore {
  private final String name;
  private final double period;
  private long count;
  private long withSd;
  private long within;
  private double sum;
  private double squares;

  /** The period is that of an angle, whose errors are taken the short way round; else 0. */
  public ReferenceScore(String name, double period) {
    this.name = name;
    this.period = period;
  }

  public void add(double estimate, double sd, double reference) {
    double error = estimate - reference;
    if (Double.isNaN(error)) {
      return;
    }
    error -= period > 0 ? period * Math.rint(error / period) : 0;
    count++;
    sum += error;
    squares += error * error;
    withSd += Double.isNaN(sd) ? 0 : 1;
    within += Math.abs(error) <= 2 * sd ? 1 : 0;
  }

  public long count() {
    return count;
  }

  public double rms() {
    return Math.sqrt(squares / (double) count);
  }

  /** Returns NaN for an estimate that has no sd. */
  public double shareWithinTwoSd() {
    return (double) within / (double) withSd;
  }

  /** The score as a sentence. */
  public String line() {
    if (count == 0) {
      return name + ": no row has both an estimate and a reference";
    }
    return String.format(
            Locale.ROOT,
            "%s: RMS error %s (mean %s) over %,d rows",
            name,
            brief(rms()),
            brief(sum / (double) count),
            count)
        + (withSd == 0
            ? ""
            : String.format(Locale.ROOT, "; %.1f%% within 2 sd", 100 * shareWithinTwoSd()));
  }

  private static String brief(double value) {
    return Double.isFinite(value)
        ? NumberText.rounded(value, 4, RoundingMode.HALF_EVEN)
        : Double.toString(value);
  }
}
