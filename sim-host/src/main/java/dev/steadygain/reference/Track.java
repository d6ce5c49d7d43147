package dev.steadygain.reference;

import dev.steadygain.model.Model;

/** What the blocks of an {@link KalmanPass} share, indexed as the model is. */
final class Track {
  /** The predicted states, the inputs and the time. */
  final double[] point;

  final double[] estimate;
  final double[] variance;
  final double[] innovation;
  final double[] innovationVariance;

  private Track(int variables, int states, int sensors) {
    point = new double[variables];
    estimate = new double[states];
    variance = new double[states];
    innovation = new double[sensors];
    innovationVariance = new double[sensors];
  }

  static Track of(Model model) {
    return new Track(model.variables().size(), model.states().size(), model.sensors().size());
  }
}
