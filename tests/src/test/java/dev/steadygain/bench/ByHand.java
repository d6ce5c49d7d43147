package dev.steadygain.bench;

import dev.steadygain.expression.Elementary;
import dev.steadygain.gains.Gains;

/**
 * The nonlinear filters written directly in Java, with no guards. They use the JDK's sine, which is
 * built into its compilers, and our other functions, as the JDK's are slower calls to native code.
 */
final class ByHand {
  private ByHand() {}

  private static double gain(Gains gains, int state) {
    return gains.blocks().get(0).steadyRow().gain()[state];
  }

  static final class Pendulum implements Stepper {
    private static final double PERIOD = 0.005;

    private final double angleGain;
    private final double speedGain;
    private double angle;
    private double speed;

    Pendulum(Gains gains) {
      angleGain = gain(gains, 0);
      speedGain = gain(gains, 1);
    }

    @Override
    public double pass(double[][] samples) {
      double squares = 0;
      for (double[] row : samples) {
        double innovation = row[0] - angle;
        double a = angle + angleGain * innovation;
        double s = speed + speedGain * innovation;
        squares += a * a;
        double halfway = s + PERIOD / 2 * (-9.81 * Math.sin(a) - 0.2 * s);
        angle = a + PERIOD * halfway;
        speed = s + PERIOD * (-9.81 * Math.sin(a + PERIOD / 2 * s) - 0.2 * halfway);
      }
      return squares;
    }
  }

  static final class LowNoise implements Stepper {
    private final double gain;
    private double predicted;

    LowNoise(Gains gains) {
      gain = gain(gains, 0);
    }

    @Override
    public double pass(double[][] samples) {
      double squares = 0;
      for (double[] row : samples) {
        double x = predicted + gain * (row[0] - predicted);
        squares += x * x;
        predicted = x + 0.001 * Elementary.atan(x);
      }
      return squares;
    }
  }

  static final class WeaklyNonlinear implements Stepper {
    private final double gain;
    private double predicted;

    WeaklyNonlinear(Gains gains) {
      gain = gain(gains, 0);
    }

    @Override
    public double pass(double[][] samples) {
      double squares = 0;
      for (double[] row : samples) {
        double x = predicted + gain * (row[0] - predicted);
        squares += x * x;
        double halfway = x + 0.005 * (-x + 0.2 * Elementary.tanh(x));
        predicted = x + 0.01 * (-halfway + 0.2 * Elementary.tanh(halfway));
      }
      return squares;
    }
  }

  /** The second-order filter for the drift −x, read as x + x³/3. */
  static final class CubicSensor implements Stepper {
    private static final double DECAY = Math.exp(-1.0 / 800);
    private static final double PROCESS_NOISE = (1 - DECAY * DECAY) / 2;
    private static final double SENSOR_VARIANCE = 0.05 * 0.05 * 800;

    private double predicted;
    private double variance = 0.1;

    @Override
    public double pass(double[][] samples) {
      double squares = 0;
      for (double[] row : samples) {
        double x = predicted;
        double slope = 1 + x * x;
        double bias = x * variance;
        double gain =
            variance * slope / (slope * slope * variance + SENSOR_VARIANCE + 2 * bias * bias);
        x += gain * (row[0] - (x + x * x * x / 3) - bias);
        squares += x * x;
        predicted = DECAY * x;
        variance = DECAY * DECAY * (1 - gain * slope) * variance + PROCESS_NOISE;
      }
      return squares;
    }
  }
}
