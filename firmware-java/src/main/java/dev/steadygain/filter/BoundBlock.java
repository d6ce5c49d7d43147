package dev.steadygain.filter;

import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockGains;
import java.util.List;

/**
 * Saydy and Blankenship's filters for one state, with noises that follow the time. No gain depends
 * on a sample, so the U that is carried bounds the error at every tick. With a sensor's slope
 * between b and B:
 *
 * <pre>
 *   correct:  U ← max((1 − Kb)², (1 − KB)²) U + K²R        predict:  √U ← √(F²U + Q) + push
 * </pre>
 */
final class BoundBlock extends DesignedGainBlock {
  private final BlockAlgorithm.BoundRecursion recursion;
  private final VectorFunction addedVariance;
  private final VectorFunction sensorVariances;
  private final VectorFunction givenGains;
  private final double[] values;

  BoundBlock(BlockGains gains, FilterMemory space, BlockAlgorithm.BoundRecursion recursion) {
    super(gains, space);
    this.recursion = recursion;
    addedVariance = new VectorFunction(List.of(recursion.addedVariance()), space.variables);
    sensorVariances = new VectorFunction(recursion.sensorVariances(), space.variables);
    givenGains = new VectorFunction(recursion.gains(), space.variables);
    values = new double[Math.max(1, innovation.length)];
  }

  @Override
  void measure(double[] samples) {
    super.measure(samples);
    sensorVariances.evaluate(memory, covariance.sensorVariance);
  }

  private double steepest(int sensor) {
    return covariance.slopes[sensor] * (2 / gains.errors().largestShare()[sensor] - 1);
  }

  @Override
  double innovationVariance(int sensor) {
    return steepest(sensor) * steepest(sensor) * covariance.variance(0)
        + covariance.sensorVariance[sensor];
  }

  @Override
  void absorb(int sensor) {
    if (recursion.gains().isEmpty()) {
      super.absorb(sensor);
      return;
    }
    givenGains.evaluate(memory, values);
    double gain = values[sensor];
    double left =
        Math.max(
            Math.abs(1 - gain * covariance.slopes[sensor]), Math.abs(1 - gain * steepest(sensor)));
    covariance.gain[0] = gain;
    covariance.setVariance(
        0, left * left * covariance.variance(0) + gain * gain * covariance.sensorVariance[sensor]);
  }

  @Override
  void predict() {
    addedVariance.evaluate(memory, covariance.processNoise);
    super.predict();
    double bound = Math.sqrt(covariance.variance(0)) + recursion.push();
    covariance.setVariance(0, bound * bound);
  }
}
