package dev.steadygain.design.bounds;

import dev.steadygain.design.analysis.TimeInterval;
import java.util.Optional;

/** A bound that also names the gain that makes it least. */
public interface GainOptimalBound extends ErrorBound {
  double[] bestGain(double[] predicted, TimeInterval period);

  /** Returns the predicted value on which the best gains settle; empty if they do not. */
  Optional<double[]> steadyBest(TimeInterval period);
}
