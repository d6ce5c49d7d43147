package dev.steadygain.bench;

import dev.steadygain.filter.Filter;
import dev.steadygain.gains.Gains;

/** The filters that JMH times. */
public enum Contender {
  STEADYGAIN,
  COMMONS_MATH,
  EJML,
  EJML_PENDULUM_EKF,
  JAVA_PENDULUM,
  JAVA_LOW_NOISE,
  JAVA_WEAKLY_NONLINEAR,
  JAVA_CUBIC_SENSOR;

  Stepper start(Gains gains) {
    return switch (this) {
      case STEADYGAIN -> new Steadygain(Filter.of(gains));
      case COMMONS_MATH -> new CommonsKalman(LinearModel.of(gains));
      case EJML -> new EjmlKalman(LinearModel.of(gains));
      case EJML_PENDULUM_EKF -> new EjmlKalman.Pendulum(LinearModel.of(gains));
      case JAVA_PENDULUM -> new ByHand.Pendulum(gains);
      case JAVA_LOW_NOISE -> new ByHand.LowNoise(gains);
      case JAVA_WEAKLY_NONLINEAR -> new ByHand.WeaklyNonlinear(gains);
      case JAVA_CUBIC_SENSOR -> new ByHand.CubicSensor();
    };
  }

  private record Steadygain(Filter filter) implements Stepper {
    @Override
    public double pass(double[][] samples) {
      double squares = 0;
      for (double[] row : samples) {
        filter.step(row);
        double estimate = filter.estimate(0);
        squares += estimate * estimate;
      }
      return squares;
    }
  }
}
