package dev.steadygain.montecarlo;

import dev.steadygain.filter.Filter;
import dev.steadygain.filter.FilterAccess;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.Gains;
import dev.steadygain.simulation.RandomPath;

/** The firmware's filter in a simulation. */
public final class DeviceEstimator implements Estimator {
  private final Filter filter;
  private final int[] fedBack;
  private final double[] subtracted;
  private final double[] ownSamples;

  /** Whether every state has been determined. What follows a later restart counts as error. */
  private boolean started;

  public DeviceEstimator(Gains gains) {
    filter = Filter.of(gains);
    fedBack =
        gains.blocks().stream()
            .filter(block -> block.algorithm() instanceof BlockAlgorithm.Feedback)
            .mapToInt(block -> block.states()[0])
            .toArray();
    subtracted = new double[gains.model().states().size()];
    ownSamples = new double[gains.model().channels().size()];
  }

  /** Tells whether a block's bound at each tick is its own sd, and not a row of its schedule. */
  public static boolean carriesItsBound(BlockGains block) {
    BlockAlgorithm algorithm = block.algorithm();
    return algorithm instanceof BlockAlgorithm.Kalman
        || algorithm instanceof BlockAlgorithm.Periodic
        || algorithm instanceof BlockAlgorithm.BoundRecursion;
  }

  public Filter filter() {
    return filter;
  }

  @Override
  public void reset() {
    filter.reset();
    started = false;
  }

  @Override
  public void step(RandomPath plant, double[] samples) {
    filter.step(seen(plant, samples));
    if (!started) {
      started = true;
      for (int state = 0; state < subtracted.length; state++) {
        started &= FilterAccess.isDetermined(filter, state);
      }
    }
  }

  /** Tells whether the bare {@link #filter} can be stepped and read from here on. */
  boolean isPlain() {
    return started && fedBack.length == 0;
  }

  /** Returns the samples that the filter is about to take, which feedback alters. */
  public double[] seen(RandomPath plant, double[] samples) {
    if (fedBack.length == 0) {
      return samples;
    }
    for (int state : fedBack) {
      subtracted[state] = filter.output(state);
    }
    plant.sample(subtracted, ownSamples);
    return ownSamples;
  }

  @Override
  public double estimate(int quantity) {
    return started || FilterAccess.isDetermined(filter, quantity)
        ? FilterAccess.value(filter, quantity)
        : Double.NaN;
  }

  @Override
  public double sd(int quantity) {
    return FilterAccess.sd(filter, quantity);
  }
}
