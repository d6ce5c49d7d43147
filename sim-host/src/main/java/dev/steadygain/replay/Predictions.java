package dev.steadygain.replay;

/** How well a filter foretold the samples of its last step. */
sealed interface Predictions permits KalmanPredictions, FieldPredictions {
  /** A sensor's sample less its prediction, or NaN if that was not used. */
  double innovation(int sensor);

  /** The same on a scale that is standard normal if the model is true; NaN if there is none. */
  double score(int sensor);

  /** Whether a true model would leave the scores uncorrelated. */
  boolean areWhite();

  /** Whether the arithmetic has overflowed or left a function's domain. */
  default boolean brokeDown() {
    return false;
  }
}
