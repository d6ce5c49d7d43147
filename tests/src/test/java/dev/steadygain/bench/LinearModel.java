package dev.steadygain.bench;

import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.ErrorModel;
import dev.steadygain.gains.Gains;
import org.ejml.simple.SimpleMatrix;

/** A model's matrices, with its steady covariance P and gain K, for the peers. */
record LinearModel(
    SimpleMatrix f,
    SimpleMatrix q,
    SimpleMatrix h,
    SimpleMatrix r,
    SimpleMatrix p,
    SimpleMatrix k) {
  static LinearModel of(Gains gains) {
    return gains.blocks().stream().map(LinearModel::of).reduce(LinearModel::beside).orElseThrow();
  }

  private static LinearModel of(BlockGains block) {
    ErrorModel model = block.errors();
    int states = block.states().length;
    int sensors = block.sensors().length;
    return new LinearModel(
        new SimpleMatrix(states, states, true, model.transition()),
        new SimpleMatrix(states, states, true, model.processNoise()),
        new SimpleMatrix(sensors, states, true, model.slopes()),
        SimpleMatrix.diag(model.sensorVariance()),
        new SimpleMatrix(states, states, true, model.steady()),
        new SimpleMatrix(states, sensors, true, block.steadyRow().gain()));
  }

  private LinearModel beside(LinearModel other) {
    return new LinearModel(
        diagonal(f, other.f),
        diagonal(q, other.q),
        diagonal(h, other.h),
        diagonal(r, other.r),
        diagonal(p, other.p),
        diagonal(k, other.k));
  }

  private static SimpleMatrix diagonal(SimpleMatrix first, SimpleMatrix second) {
    return first.combine(first.getNumRows(), first.getNumCols(), second);
  }

  int states() {
    return f.getNumRows();
  }

  int sensors() {
    return h.getNumRows();
  }

  /** (I − KH)F, which carries one estimate to the next. */
  SimpleMatrix fused() {
    return f.minus(k.mult(h).mult(f));
  }
}
