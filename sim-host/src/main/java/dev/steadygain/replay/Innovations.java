package dev.steadygain.replay;

import org.hipparchus.special.Gamma;

/**
 * Running statistics of one sensor's innovations, each divided by its predicted size. Under a true
 * model they are independent, with mean 0 and variance 1.
 */
final class Innovations {
  static final int LAGS = 20;
  static final double OUTLIER = 5;

  private static final int BATCH = 1024;

  /** The last {@link #LAGS} values of the batch before, then those not yet in the products. */
  private final double[] recent = new double[LAGS + BATCH];

  private final double[] products = new double[LAGS + 1];
  private int waiting;
  private long count;
  private long outliers;
  private double sum;

  void add(double value) {
    count++;
    sum += value;
    outliers += Math.abs(value) > OUTLIER ? 1 : 0;
    recent[LAGS + waiting++] = value;
    if (waiting == BATCH) {
      multiply();
    }
  }

  /** Three lags at a time, in a batch, so that the sums stay in registers and overlap. */
  private void multiply() {
    for (int lag = 0; lag <= LAGS; lag += 3) {
      double first = 0;
      double second = 0;
      double third = 0;
      for (int i = LAGS; i < LAGS + waiting; i++) {
        first += recent[i] * recent[i - lag];
        second += recent[i] * recent[i - lag - 1];
        third += recent[i] * recent[i - lag - 2];
      }
      products[lag] += first;
      products[lag + 1] += second;
      products[lag + 2] += third;
    }
    System.arraycopy(recent, waiting, recent, 0, LAGS);
    waiting = 0;
  }

  long count() {
    return count;
  }

  long outliers() {
    return outliers;
  }

  double mean() {
    return sum / (double) count;
  }

  /** Returns the root mean square. */
  double size() {
    multiply();
    return Math.sqrt(products[0] / (double) count);
  }

  /** Returns the correlation at a lag, taken about zero so that a bias shows in it too. */
  double correlation(int lag) {
    multiply();
    return products[0] > 0 ? products[lag] / products[0] : 0;
  }

  /** Returns how many lags there are samples enough to judge. */
  int lags() {
    return (int) Math.max(1, Math.min(LAGS, count / 5));
  }

  int strongestLag() {
    int strongest = 1;
    for (int lag = 2; lag <= lags(); lag++) {
      strongest = Math.abs(correlation(lag)) > Math.abs(correlation(strongest)) ? lag : strongest;
    }
    return strongest;
  }

  /** Returns the root of the summed squares of the correlations, less what chance puts there. */
  double pattern() {
    return Math.sqrt(Math.max(0, (ljungBox() - lags()) / (double) count));
  }

  /** Returns the chance that white noise would show correlations as strong as these. */
  double chanceIfWhite() {
    return Gamma.regularizedGammaQ(lags() / 2.0, Math.min(ljungBox(), 1e4) / 2);
  }

  private double ljungBox() {
    double n = (double) count;
    double statistic = 0;
    for (int lag = 1; lag <= lags(); lag++) {
      statistic += n * (n + 2) * correlation(lag) * correlation(lag) / (n - lag);
    }
    return statistic;
  }
}
