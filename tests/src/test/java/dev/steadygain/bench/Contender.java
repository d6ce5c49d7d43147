package dev.steadygain.bench;

import dev.steadygain.filter.Filter;
import dev.steadygain.gains.Gains;
import java.util.Arrays;
import org.ejml.simple.SimpleMatrix;

/** The filters that JMH times. */
public enum Contender {
  STEADYGAIN,
  /** From its start in each pass, for filters that a jump in the path would upset. */
  STEADYGAIN_AFRESH,
  STEADYGAIN_ARRAYS,
  /** Afresh too, and reading the first output with its error. */
  STEADYGAIN_FIELD,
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
      case STEADYGAIN_AFRESH -> new Afresh(new Steadygain(Filter.of(gains)));
      case STEADYGAIN_ARRAYS -> new OverArrays(Filter.of(gains));
      case STEADYGAIN_FIELD -> new OfFields(Filter.of(gains));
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

  private record Afresh(Steadygain steps) implements Stepper {
    @Override
    public double pass(double[][] samples) {
      steps.filter().reset();
      return steps.pass(samples);
    }
  }

  private record OfFields(Filter filter) implements Stepper {
    @Override
    public double pass(double[][] samples) {
      filter.reset();
      double squares = 0;
      for (double[] row : samples) {
        filter.step(row);
        double value = filter.outputValue(0);
        squares += filter.outputSd(0) > 0 ? value * value : 0;
      }
      return squares;
    }
  }

  private static final class OverArrays implements Stepper {
    private final Filter filter;
    private double[][] channels = new double[0][];
    private double[][] estimates = channels;

    OverArrays(Filter filter) {
      this.filter = filter;
    }

    /** Every pass has the same samples, so they are turned into columns once. */
    @Override
    public double pass(double[][] samples) {
      if (channels.length == 0) {
        channels = new SimpleMatrix(samples).transpose().toArray2();
        estimates = new double[filter.states().size()][samples.length];
      }
      filter.step(channels, estimates);
      return estimates[0][0];
    }

    @Override
    public double checksum(double[][] samples) {
      pass(samples);
      pass(samples);
      return Arrays.stream(estimates[0]).map(x -> x * x).sum();
    }
  }
}
