package dev.steadygain.design.bounds;

import dev.steadygain.design.analysis.TimeInterval;
import dev.steadygain.expression.Expression;
import dev.steadygain.linalg.Matrices;
import java.util.List;
import java.util.Optional;
import org.ejml.simple.SimpleMatrix;

/**
 * A recursion that bounds a block's error from sample to sample, for any gains. What it carries
 * begins with the error's second moments, row by row, and may go on with numbers of its own.
 */
public interface ErrorBound {
  /** Returns what is carried before the first sample, given each state's variance. */
  default double[] start(double[] variances) {
    return Matrices.flat(SimpleMatrix.diag(variances));
  }

  /** Returns what is carried once a lone sensor's first sample has set a lone state. */
  double[] seeded(TimeInterval period);

  double[] correct(double[] predicted, double[] gain, TimeInterval period);

  double[] predict(double[] corrected, TimeInterval period);

  /** Returns the predicted value on which a constant gain settles; empty if it grows for ever. */
  Optional<double[]> steady(double[] gain, TimeInterval period);

  /** Returns what the bound rests on, besides the block's slopes and noises. */
  default List<Expression> watched() {
    return List.of();
  }

  /** Returns the variances within what is carried for so many states. */
  static double[] variances(double[] carried, int states) {
    return Matrices.diagonal(Matrices.of(states, states, carried));
  }
}
