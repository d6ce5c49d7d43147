package dev.steadygain.gains;

import dev.steadygain.expression.Expression;
import java.util.List;

/** How a filter departs from the plain recursion: correct by the scheduled gain, then predict. */
public sealed interface BlockAlgorithm {
  /** Returns the number of columns in the gain. */
  default int gainWidth(int states, int sensors) {
    return sensors;
  }

  /** No departure. */
  record Plain() implements BlockAlgorithm {}

  /** The gain is scaled by a factor that the device tunes between two limits. */
  record AdaptiveGain(double low, double high) implements BlockAlgorithm {}

  /** The gain weighs the innovations, then earlier ones, then the prediction, then a constant 1. */
  record Regression(int residuals) implements BlockAlgorithm {
    @Override
    public int gainWidth(int states, int sensors) {
      return sensors * (1 + residuals) + states + 1;
    }
  }

  /**
   * The sensors read the state less the prediction, as a DAC puts it out: {@code origin + step *
   * code}. A step of 0 is a DAC with no rounding and no limits.
   */
  record Feedback(double origin, double step, int highestCode) implements BlockAlgorithm {}

  /** One state, with the gain and a bias worked out each tick from these derivatives. */
  record SecondOrder(
      List<Expression> sensorSlopes,
      List<Expression> sensorCurvatures,
      Expression driftSlope,
      Expression noiseVariance)
      implements BlockAlgorithm {}

  /**
   * One state whose drift g has g' + g²/σ² = a·x² + b·x + c. The recursion runs on the centre of a
   * Gaussian factor of the density; the estimate and its variance are expressions in that centre,
   * under the state's name, and in the factor's variance, {@link #SPREAD}.
   */
  record Benes(double a, double b, double noiseVariance, Expression mean, Expression variance)
      implements BlockAlgorithm {
    public static final String SPREAD = "$spread";
  }
}
