package dev.steadygain.kalman;

import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.model.Glitches;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** One sensor of a Kalman block: its tangent at a mean, and its glitches. */
public final class KalmanSensor {
  private static final int CHORD_ITERATIONS = 5;

  /** What a chord misses is much the same for many samples on end, so it counts so many times. */
  private static final double PERSISTENCE = 50;

  /** H, then h, then R. */
  public final List<Expression> expressions;

  public final double period;
  public final boolean isBelief;
  public final double glitchShare;
  public final GlitchRun glitchRun;

  /** What a glitch adds to R, as a multiple of it. */
  public final double glitchExcess;

  /** The factor on R, for a belief that stands for more or less than one tick. */
  public double noiseScale = 1;

  /** Whether a chord stands in for the tangent. */
  public boolean usesChord;

  private final int[] states;
  private final double[] point;
  private final VectorFunction function;
  private final double[] centre;
  private final double[] scratch;

  /** The states on which the slopes depend. */
  private final int[] curvedIn;

  /** The point holds the model's variables; the block's states in it are written over. */
  public KalmanSensor(Model model, BlockGains block, int index, double[] point) {
    Sensor sensor = model.observations().get(block.sensors()[index]);
    this.point = point;
    states = block.states();
    int n = states.length;
    List<Expression> slopes = ((BlockAlgorithm.Kalman) block.algorithm()).sensorSlopes();
    expressions = new ArrayList<>(slopes.subList(index * n, (index + 1) * n));
    Set<String> inSlopes = new HashSet<>();
    for (Expression slope : expressions) {
      inSlopes.addAll(slope.variables());
    }
    List<String> names = model.stateNames();
    curvedIn =
        IntStream.range(0, n)
            .filter(i -> inSlopes.contains(names.get(block.states()[i])))
            .toArray();
    centre = new double[n];
    scratch = new double[n + 2];
    expressions.add(block.reads().get(index));
    double step = sensor.noise().resolution();
    expressions.add(sensor.analogSd().squared().plus(Expression.of(step * step / 12)));
    function = new VectorFunction(expressions, model.variables());
    period = sensor.period();
    isBelief = sensor.constant() != null;
    Glitches glitches = sensor.noise().glitches();
    glitchShare = glitches == null ? 0 : glitches.share();
    glitchRun = new GlitchRun(glitchShare);
    glitchExcess = glitches == null ? 0 : glitches.size() * glitches.size() - 1;
  }

  /** Tells whether the sensor's slopes depend on the states. */
  public boolean isCurved() {
    return curvedIn.length > 0;
  }

  /** Finds H, R, the innovation and its variance at a regime's mean. */
  void linearise(Gaussian regime, double sample) {
    double[] tangent = regime.tangent;
    evaluate(regime.mean, tangent);
    for (int i = 0; i < states.length; i++) {
      tangent[i] = Double.isFinite(tangent[i]) ? tangent[i] : 0;
    }
    regime.innovation = Wrapping.shortestWay(sample - tangent[states.length], period);
    regime.innovationVariance = regime.covariance.innovationVariance(tangent, 0, regime.noise());
  }

  private double evaluate(double[] at, double[] tangent) {
    for (int i = 0; i < states.length; i++) {
      point[states[i]] = at[i];
    }
    function.evaluate(point, tangent);
    tangent[states.length + 1] *= noiseScale;
    return tangent[states.length];
  }

  /**
   * After {@link #linearise}, puts in the tangent's place the chord over the spread that the
   * correction will leave, and adds to R what that misses (García-Fernández's posterior
   * linearisation). From a wide start, the tangent would shrink P for a slope that the sensor does
   * not have at the truth.
   */
  void fitChord(Gaussian regime, double sample, Interval[] limits) {
    int n = states.length;
    double[] chord = regime.tangent;
    double[] column = regime.covariance.column;
    double noise = regime.noise();
    for (int k = 0; k < CHORD_ITERATIONS; k++) {
      for (int i = 0; i < n; i++) {
        centre[i] =
            limits[i].clamp(
                regime.mean[i] + column[i] * regime.innovation / regime.innovationVariance);
      }
      double middle = evaluate(centre, chord);
      regime.innovation = Wrapping.shortestWay(sample - middle, period);
      chord[n + 1] = noise;
      for (int i : curvedIn) {
        double left =
            regime.covariance.variance(i) - column[i] * column[i] / regime.innovationVariance;
        double bend = bend(i, Math.sqrt(3 * left), limits[i], middle, chord);
        regime.innovation -= bend / 6;
        chord[n + 1] += PERSISTENCE * bend * bend / 18;
      }
      for (int i = 0; i < n; i++) {
        regime.innovation += chord[i] * (centre[i] - regime.mean[i]);
      }
      regime.innovationVariance = regime.covariance.innovationVariance(chord, 0, regime.noise());
    }
    if (!Double.isFinite(regime.innovation / regime.innovationVariance)) {
      linearise(regime, sample);
    }
  }

  /** Sets the chord's slope in one state, and returns the second difference across its reach. */
  private double bend(int state, double reach, Interval limits, double middle, double[] chord) {
    double at = centre[state];
    double high = limits.clamp(at + reach) - at;
    double low = at - limits.clamp(at - reach);
    if (!(high + low > 1e-9 * Math.abs(at))) {
      return 0;
    }
    centre[state] = at + high;
    double rise = Wrapping.shortestWay(evaluate(centre, scratch) - middle, period);
    centre[state] = at - low;
    double fall = Wrapping.shortestWay(middle - evaluate(centre, scratch), period);
    centre[state] = at;
    chord[state] = (rise + fall) / (high + low);
    return 2 * (rise - chord[state] * high);
  }

  /** Tells whether the sensor can glitch in a regime. It does so only outside any burst. */
  public boolean glitchesIn(int regime) {
    return regime == 0 && glitchShare > 0 && !glitchRun.isTooLong();
  }

  /** Returns the work of one correction, counted in additions and multiplications. */
  public int cost() {
    return function.cost() + states.length * (states.length + 6);
  }
}
