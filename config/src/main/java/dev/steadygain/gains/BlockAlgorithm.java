package dev.steadygain.gains;

import dev.steadygain.expression.Expression;
import java.util.List;
import java.util.Locale;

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

  /**
   * The schedule is one cycle of the sensors' rates, a row a tick, from the tick at which all are
   * due. A cycle too long to be held has only that row, and the covariance is then always carried.
   */
  record Periodic() implements BlockAlgorithm {}

  /**
   * One state, whose bound U is carried along, with noises that follow the time and the inputs.
   *
   * @param addedVariance what the process noise adds in the tick that starts at a point
   * @param gains for each sensor; or none, for the gain that makes U least
   * @param push the most that the integrator adds to the error in a tick
   */
  record BoundRecursion(
      Expression addedVariance,
      List<Expression> sensorVariances,
      List<Expression> gains,
      double push)
      implements BlockAlgorithm {}

  /**
   * The Kalman filter that carries its covariance, linearised at the estimate. With bursts or
   * glitches it is a mixture of such filters. Matrices are flat, row by row.
   *
   * @param slopes the drift's Jacobian J, or F in closed form
   * @param noise the noise's intensity W, or Q in closed form; it is linear in each {@link #burst}
   * @param sensorSlopes H, a row a sensor
   * @param maxTurn the most that the block may turn or decay in a sub-step before that is halved
   * @param clamps whether the states themselves are held in their ranges, not only as they are
   *     shown
   * @param prior each state's variance at the start; infinite where nothing is known
   * @param restartPrior the same after a restart; NaN for a state that no sensor sees, which is
   *     kept
   * @param fade the seconds for which such a state still depends on a start that was not given
   */
  record Kalman(
      Method method,
      List<Expression> slopes,
      List<Expression> noise,
      List<Expression> sensorSlopes,
      double maxTurn,
      boolean clamps,
      double[] prior,
      double[] restartPrior,
      double[] fade)
      implements BlockAlgorithm {
    /** Each state with bursts doubles the regimes. */
    public static final int MAX_BURSTS = 3;

    /**
     * Returns the name that is 1 while one of the block's states with bursts has one, and otherwise
     * 0.
     */
    public static String burst(int index) {
      return "$burst" + index;
    }

    /** How F and Q follow from J and W over a sub-step h. */
    public enum Method {
      CLOSED_FORM,
      /** F = I + Jh and Q = Wh, at the step's start. */
      FIRST_ORDER,
      /** F = I + Jh + (Jh)²/2 and Q by Simpson's rule, at the step's middle. */
      SECOND_ORDER,
      /** Exact for the J and W at the step's middle. */
      EXPONENTIAL,
      /** The same in one step of any length, for the mean too, as J holds throughout. */
      LINEAR;

      public String word() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
      }
    }
  }
}
