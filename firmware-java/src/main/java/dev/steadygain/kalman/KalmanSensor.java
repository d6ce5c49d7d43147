package dev.steadygain.kalman;

import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.expression.Expression;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.model.Glitches;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import java.util.ArrayList;
import java.util.List;

/** One sensor of a Kalman block: its tangent at a mean, and its glitches. */
public final class KalmanSensor {
  private static final int MAX_ITERATIONS = 8;

  /** A tangent will do if the square of what it misses is below this share of R. */
  private static final double STRAIGHT_ENOUGH = 0.01;

  /** H, then h, then R. */
  public final List<Expression> expressions;

  public final double period;
  public final boolean isBelief;
  public final double glitchShare;

  /** What a glitch adds to R, as a multiple of it. */
  public final double glitchExcess;

  /** The factor on R, for a belief that stands for more or less than one tick. */
  public double noiseScale = 1;

  /** Whether the tangent is taken where the correction leads, rather than where it starts. */
  public boolean iterates;

  private final int[] states;
  private final double[] point;
  private final VectorFunction function;
 private final double[] tried;
 private final boolean curved;

  /** The point holds the model's variables; the block's states in it are written over. */
  public KalmanSensor(Model model, BlockGains block, int index, double[] point) {
    Sensor sensor = model.observations().get(block.sensors()[index]);
    this.point = point;
    states = block.states();
    int n = states.length;
    List<Expression> slopes = ((BlockAlgorithm.Kalman) block.algorithm()).sensorSlopes();
    expressions = new ArrayList<>(slopes.subList(index * n, (index + 1) * n));
    boolean varies = false;
    for (Expression slope : expressions) {
      varies |= slope.usesAny(model.stateNames());
    }
    curved = varies;
    tried = new double[n];
    expressions.add(block.reads().get(index));
    double step = sensor.noise().resolution();
    expressions.add(sensor.analogSd().squared().plus(Expression.of(step * step / 12)));
    function = new VectorFunction(expressions, model.variables());
    period = sensor.period();
    isBelief = sensor.constant() != null;
    Glitches glitches = sensor.noise().glitches();
    glitchShare = glitches == null ? 0 : glitches.share();
    glitchExcess = glitches == null ? 0 : glitches.size() * glitches.size() - 1;
  }

  /** Tells whether the sensor's slopes depend on the states. */
  public boolean isCurved() {
    return curved;
  }

  /** Finds H, R, the innovation and its variance at a regime's mean. */
  void linearise(Gaussian regime, double sample) {
    System.arraycopy(regime.mean, 0, tried, 0, states.length);
    lineariseAtTried(regime, sample);
  }

  /**
   * Moves the tangent to where the correction leads, by Gauss-Newton steps. From a wide start, one at
   * the mean would shrink P for a slope that the sensor does not have at the truth.
   */
  void iterate(Gaussian regime, double sample, Interval[] limits) {
    for (int k = 0; k < MAX_ITERATIONS; k++) {
      double foretold = regime.innovation;
      for (int i = 0; i < states.length; i++) {
        tried[i] = limits[i].clamp(regime.mean[i] + regime.covariance.column[i] * (regime.innovation / regime.spread));
        foretold -= regime.tangent[i] * (tried[i] - regime.mean[i]);
      }
      double missed = lineariseAtTried(regime, sample) - foretold;
      if (missed * missed <= STRAIGHT_ENOUGH * regime.noise()) {
        return;
      }
    }
    linearise(regime, sample);
  }

  /** Returns z − h at the point that is tried. The innovation is that of its tangent at the mean. */
  private double lineariseAtTried(Gaussian regime, double sample) {
    for (int i = 0; i < states.length; i++) {
      point[states[i]] = tried[i];
    }
    double[] tangent = regime.tangent;
    function.evaluate(point, tangent);
    tangent[states.length + 1] *= noiseScale;
    double residual = Wrapping.shortestWay(sample - tangent[states.length], period);
    regime.innovation = residual;
    for (int i = 0; i < states.length; i++) {
      tangent[i] = Double.isFinite(tangent[i]) ? tangent[i] : 0;
      regime.innovation += tangent[i] * (tried[i] - regime.mean[i]);
    }
    regime.spread = regime.covariance.spread(tangent, 0, regime.noise());
    return residual;
  }

  /** Tells whether the sensor can glitch in a regime. It does so only outside any burst. */
  public boolean glitchesIn(int regime) {
    return regime == 0 && glitchShare > 0;
  }

  /** Returns the work of one correction, counted in additions and multiplications. */
  public int cost() {
    return function.cost() + states.length * (states.length + 6);
  }
}
