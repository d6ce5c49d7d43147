package dev.steadygain.montecarlo;

import dev.steadygain.filter.Filter;
import dev.steadygain.filter.FilterAccess;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.Gains;
import dev.steadygain.simulation.Plant;

/** The firmware's filter in a simulation. */
public final class DeviceEstimator implements Estimator {
  private final Filter filter;
  private final int[] fedBack;
  private final double[] subtracted;
  private final double[] ownSamples;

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

  public Filter filter() {
    return filter;
  }

  @Override
  public void reset() {
    filter.reset();
  }

  @Override
  public void step(Plant plant, double[] samples) {
    filter.step(seen(plant, samples));
  }

  /** Returns the samples that the filter is about to take, which feedback alters. */
  public double[] seen(Plant plant, double[] samples) {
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
    return FilterAccess.isDetermined(filter, quantity)
        ? FilterAccess.value(filter, quantity)
        : Double.NaN;
  }

  @Override
  public double sd(int quantity) {
    return FilterAccess.sd(filter, quantity);
  }
}
