package dev.steadygain.log.time;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The steps between the sampled times of a log, and which periods they allow. */
public final class Spacing {
  /** The rows from which a period is learned. */
  static final int SAMPLE_ROWS = 2000;

  /** How far a log's clock may run from the model's. */
  static final double CLOCK_TOLERANCE = 0.02;

  /**
   * A period that explains the steps, in the times' own unit.
   *
   * @param period the period as measured
   * @param slack how many periods a time may lie off, where times are coarse or come in bursts
   */
  record PeriodFit(double period, double slack) {}

  public final double first;
  private final int count;
  private final int repeats;

  /** The mean step from the first new stamp to the last, as if there were no gap; or NaN. */
  private final double betweenChanges;

  /** The forward steps, in rising order. */
  private final double[] steps;

  Spacing(double[] times) {
    first = times.length == 0 ? 0 : times[0];
    count = Math.max(0, times.length - 1);
    double[] all = IntStream.range(0, count).mapToDouble(i -> times[i + 1] - times[i]).toArray();
    repeats = (int) Arrays.stream(all).filter(step -> step == 0).count();
    steps = Arrays.stream(all).filter(step -> step > 0 && Double.isFinite(step)).sorted().toArray();
    int[] changes = IntStream.range(0, count).filter(i -> all[i] > 0).toArray();
    double[] whole =
        changes.length < 3
            ? new double[0]
            : Arrays.stream(all, changes[0] + 1, changes[changes.length - 1] + 1)
                .filter(step -> step >= 0 && step <= longest())
                .toArray();
    betweenChanges = Arrays.stream(whole).average().orElse(Double.NaN);
  }

  /** Whether there are too few times to have a step. */
  public boolean isEmpty() {
    return count == 0;
  }

  boolean standsStill() {
    return steps.length == 0;
  }

  public double risingShare() {
    return count == 0 ? 0 : (double) steps.length / count;
  }

  public boolean advances() {
    return steps.length > 0 && count - repeats - steps.length <= steps.length / 4;
  }

  /** Whether the times go back no more often than resets and garbled rows explain. */
  public boolean seldomFalls() {
    return count - repeats - steps.length <= 1 + count / 50;
  }

  /** Whether the newest row comes first. */
  boolean falls() {
    return count - repeats > 2 + 4 * steps.length;
  }

  double median() {
    return quantile(0.5);
  }

  /** The usual step, leaving out the moments between rows that are written together. */
  double betweenBunches() {
    return quantile(0.85) > 100 * median() && quantile(0.95) < 2 * quantile(0.85)
        ? quantile(0.85)
        : median();
  }

  public boolean isEven() {
    return steps.length > 0 && quantile(0.8) <= 1.5 * quantile(0.2);
  }

  /** Whether there are steps enough to show a period, though the stamps may be coarse. */
  public boolean isSettled() {
    return steps.length >= (repeats > 0 ? 3 : 1);
  }

  /** The share of rows whose time is that of the row before. */
  public double repeatedShare() {
    return count == 0 ? 0 : (double) repeats / count;
  }

  /** Whether the clock is too coarse for this period, or rows are stamped in batches. */
  boolean isCoarse(double period) {
    long batched = repeats + Arrays.stream(steps).filter(step -> step < 0.1 * period).count();
    return batched > 0.3 * count
        || (repeats > 0 && quantile(0.05) > 0.5 * period && quantile(0.9) < 2.5 * quantile(0.05));
  }

  /** Whether every step is a whole number of the shortest, as in a recording. */
  boolean isOnSomeGrid() {
    return standsStill() || onGrid(steps[0], 1e-3) == 1 || singles(median()) > 0.9;
  }

  /** A round period on whose ticks few rows would meet. */
  double finest() {
    double least = Math.max(steps[0], median() / 100);
    if (onGrid(least, 1e-3) == 1) {
      return least;
    }
    if (onGrid(median(), 0.1) == 1) {
      return refined(median());
    }
    double decade = Math.pow(10, Math.floor(Math.log10(least) + 1e-6));
    return decade * (least >= 5 * decade ? 5 : least >= 2 * decade ? 2 : 1);
  }

  /** Whether all the steps are whole numbers. */
  boolean isWhole() {
    return Arrays.stream(steps).allMatch(step -> step == Math.rint(step));
  }

  /** The log's own period. */
  PeriodFit own() {
    if (repeats > count / 5) {
      return spread();
    }
    for (double guess : new double[] {quantile(0.5), quantile(0.1), steps[0]}) {
      double period = refined(refined(guess));
      if (onGrid(period, 0.2) >= 0.9 && (singles(period) >= 0.5 || isSparse(period))) {
        return new PeriodFit(period, 0);
      }
    }
    return spread();
  }

  PeriodFit spread() {
    double mean = mean();
    return new PeriodFit(mean, slack(mean));
  }

  /** The fit if there is a row about every such period, else null. */
  @Nullable PeriodFit dense(double period) {
    if (singles(period) >= 0.5 && onGrid(period, 0.2) >= 0.75 && repeats <= 2 + steps.length / 2) {
      double measured = refined(period);
      if (agrees(measured, period, quantile(0.75) - quantile(0.25))) {
        return new PeriodFit(measured, 0);
      }
    }
    double mean = mean();
    boolean uneven = repeats > count / 100 || quantile(0.9) > 1.05 * quantile(0.1);
    double blur = repeats > 0 ? 2 * quantile(0.9) : quantile(0.9) - quantile(0.1);
    return uneven && agrees(mean, period, blur) ? new PeriodFit(mean, slack(mean)) : null;
  }

  /** Whether the rows lie on this grid, at irregular multiples, with many missing. */
  boolean isSparse(double period) {
    double singles = singles(period);
    return onGrid(period, 0.2) >= 0.9
        && agrees(refined(period), period, 0)
        && (singles >= 0.1 || (quantile(0.9) >= 3 * quantile(0.1) && steps[0] < 1.5 * period));
  }

  /** The share of steps that are whole multiples of the period, give or take a part of one. */
  double onGrid(double period, double part) {
    return (double)
            Arrays.stream(steps)
                .map(step -> step / period)
                .filter(n -> n > 0.5 && (n > 1e6 || Math.abs(n - Math.rint(n)) <= part))
                .count()
        / steps.length;
  }

  /** The share of steps that are one period long. */
  double singles(double period) {
    return (double) Arrays.stream(steps).filter(step -> Math.rint(step / period) == 1).count()
        / steps.length;
  }

  private boolean agrees(double measured, double period, double blur) {
    // The steps' sum is a difference of two times, so its error does not grow with their number.
    double error = Math.min(blur / (steps.length + repeats), 0.2 * period);
    return Math.abs(measured - period) <= CLOCK_TOLERANCE * period + error;
  }

  private double refined(double period) {
    double time = 0;
    double periods = 0;
    for (double step : steps) {
      double n = Math.rint(step / period);
      if (n <= 3) {
        time += step;
        periods += n;
      }
    }
    return periods == 0 ? period : time / periods;
  }

  /** The mean step, with repeats and without gaps. */
  private double mean() {
    if (repeats > count / 5 && betweenChanges > 0) {
      return betweenChanges;
    }
    double[] usual = Arrays.stream(steps).filter(step -> step <= longest()).toArray();
    return Arrays.stream(usual).sum() / (usual.length + repeats);
  }

  private double longest() {
    double high = quantile(0.9);
    return Math.max(1.4 * high, 2 * high - quantile(0.1));
  }

  private double slack(double period) {
    double high = quantile(0.95) > longest() ? quantile(0.9) : quantile(0.95);
    // Rows that share a stamp are half a period off at the least.
    return Math.max(repeats > count / 100 ? 0.5 : 0, high / period - 1);
  }

  private double quantile(double share) {
    return steps[(int) Math.round(share * (steps.length - 1))];
  }
}
