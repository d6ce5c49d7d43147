package dev.steadygain.montecarlo;

import java.util.Arrays;
import java.util.function.LongToDoubleFunction;

/** A quantity's mean over each bin of a simulation. */
public record BinnedMean(Horizon horizon, double[] means) {
  /** Averages a quantity, which is asked for once a tick and in order. */
  public static BinnedMean of(Horizon horizon, LongToDoubleFunction atTick) {
    double[] means = new double[horizon.bins()];
    for (int bin = 0; bin < means.length; bin++) {
      for (long tick = horizon.start(bin), end = horizon.start(bin + 1); tick < end; tick++) {
        means[bin] += atTick.applyAsDouble(tick);
      }
      means[bin] /= (double) horizon.length(bin);
    }
    return new BinnedMean(horizon, means);
  }

  public static BinnedMean unknown(Horizon horizon) {
    double[] means = new double[horizon.bins()];
    Arrays.fill(means, Double.NaN);
    return new BinnedMean(horizon, means);
  }

  public double secondHalf() {
    double sum = 0;
    for (int bin = means.length / 2; bin < means.length; bin++) {
      sum += means[bin] * (double) horizon.length(bin);
    }
    return sum / (double) (horizon.ticks() - horizon.ticks() / 2);
  }
}
