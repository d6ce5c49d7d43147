package dev.steadygain.bounds;

import dev.steadygain.analysis.Period;
import java.util.Optional;

/** A bound that also names the gain that makes it least. */
public interface Guide extends ErrorBound {
  double[] bestGain(double[] predicted, Period period);

  /** Returns the predicted value on which the best gains settle; empty if they do not. */
  Optional<double[]> steadyBest(Period period);
}
