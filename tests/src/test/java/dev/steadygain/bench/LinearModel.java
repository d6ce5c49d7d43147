package dev.steadygain.bench;

import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.ErrorModel;
import dev.steadygain.gains.Gains;
import org.ejml.simple.SimpleMatrix;

/** The matrices of a model of one block, with its steady covariance P and gain K, for the peers. */
record LinearModel(
    SimpleMatrix f,
    SimpleMatrix q,
    SimpleMatrix h,
    SimpleMatrix r,
    SimpleMatrix p,
    SimpleMatrix k) {
  static LinearModel of(Gains gains) {
    BlockGains block = gains.blocks().get(0);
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
