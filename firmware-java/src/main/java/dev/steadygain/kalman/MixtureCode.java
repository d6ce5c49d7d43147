package dev.steadygain.kalman;

import dev.steadygain.codegen.Program;
import dev.steadygain.expression.MathFunction;
import dev.steadygain.expression.Operator;
import java.util.function.UnaryOperator;

/**
 * Writes the ordinary arithmetic of a {@link Mixture} into a program, operation for operation, but
 * for the zeros. Each number here is an entry of a {@link SparseCode}.
 */
public final class MixtureCode {
  /** A {@link Gaussian} within a program. */
  public static final class Moments {
    public int probability = SparseCode.ONE;
    public int[] mean;
    public int[] covariance;

    private int[] column = new int[0];
    private int innovation;
    private int innovationVariance;
    private int noise;

    Moments(int size) {
      mean = new int[size];
      covariance = new int[size * size];
    }
  }

  public final Moments[] regimes;

  private final SparseCode code;
  private final Program program;
  private final int n;

  /** Loads the regimes from the memory. */
  public MixtureCode(SparseCode code, int size, int count, int firstSlot) {
    this.code = code;
    program = code.program;
    n = size;
    regimes = new Moments[count];
    for (int r = 0; r < count; r++) {
      int slot = firstSlot + r * Gaussian.slots(n);
      regimes[r] = new Moments(n);
      if (count > 1) {
        regimes[r].probability = program.load(slot);
      }
      for (int i = 0; i < n; i++) {
        regimes[r].mean[i] = program.load(slot + Gaussian.meanSlot(i));
        for (int j = 0; j < n; j++) {
          regimes[r].covariance[i * n + j] = program.load(slot + Gaussian.covarianceSlot(n, i, j));
        }
      }
    }
  }

  public void mix(Regimes chain, double seconds) {
    Moments[] mixed = new Moments[regimes.length];
    for (int r = 0; r < mixed.length; r++) {
      int[] weights = new int[mixed.length];
      int total = SparseCode.ZERO;
      for (int i = 0; i < mixed.length; i++) {
        weights[i] =
            code.times(code.constant(chain.probability(i, r, seconds)), regimes[i].probability);
        total = code.plus(total, weights[i]);
      }
      mixed[r] = blend(code.scaled(weights, inverse(total)));
      mixed[r].probability = total;
    }
    System.arraycopy(mixed, 0, regimes, 0, mixed.length);
  }

  private int inverse(int value) {
    return code.over(SparseCode.ONE, value);
  }

  private Moments blend(int[] weights) {
    Moments blend = new Moments(n);
    for (int i = 0; i < n; i++) {
      blend.mean[i] = regimes[0].mean[i];
      for (int r = 1; r < regimes.length; r++) {
        int apart = code.minus(regimes[r].mean[i], regimes[0].mean[i]);
        blend.mean[i] = code.plus(blend.mean[i], code.times(weights[r], apart));
      }
    }
    for (int i = 0; i < n; i++) {
      for (int j = i; j < n; j++) {
        int sum = SparseCode.ZERO;
        for (int r = 0; r < regimes.length; r++) {
          int[] mean = regimes[r].mean;
          int apart =
              code.times(code.minus(mean[i], blend.mean[i]), code.minus(mean[j], blend.mean[j]));
          sum =
              code.plus(
                  sum, code.times(weights[r], code.plus(regimes[r].covariance[i * n + j], apart)));
        }
        blend.covariance[i * n + j] = sum;
        blend.covariance[j * n + i] = sum;
      }
    }
    return blend;
  }

  /**
   * As {@link Mixture#nis}.
   *
   * @param tangents gives the sensor's H, h and R at a mean
   */
  public int nis(KalmanSensor sensor, int sample, UnaryOperator<int[]> tangents) {
    for (Moments regime : regimes) {
      int[] tangent = tangents.apply(regime.mean);
      regime.innovation = code.minus(sample, tangent[n]);
      if (sensor.period > 0) {
        program.requireNoLarger(
            code.handle(regime.innovation), program.constant(sensor.period / 2));
      }
      regime.noise = tangent[n + 1];
      regime.innovationVariance = regime.noise;
      regime.column = new int[n];
      for (int i = 0; i < n; i++) {
        regime.column[i] = code.dot(regime.covariance, i, tangent, 0);
        regime.innovationVariance =
            code.plus(regime.innovationVariance, code.times(tangent[i], regime.column[i]));
      }
    }
    return leastNis(sensor, true);
  }

  private int leastNis(KalmanSensor sensor, boolean mayGlitch) {
    int least = SparseCode.ZERO;
    for (int r = 0; r < regimes.length; r++) {
      Moments regime = regimes[r];
      int widest =
          mayGlitch && sensor.glitchesIn(r)
              ? glitchVariance(sensor, regime)
              : regime.innovationVariance;
      int own = code.times(code.times(regime.innovation, regime.innovation), inverse(widest));
      least = r == 0 ? own : code.apply(Operator.MIN, least, own);
    }
    return least;
  }

  private int glitchVariance(KalmanSensor sensor, Moments regime) {
    return code.plus(
        regime.innovationVariance, code.times(code.constant(sensor.glitchExcess), regime.noise));
  }

  /** After {@link #nis}, as {@link Mixture#correct}. */
  public void correct(KalmanSensor sensor, int least, int recordSlot) {
    for (Moments regime : regimes) {
      int limit = code.times(code.constant(Gaussian.MAX_SHRINKAGE), regime.noise);
      program.requireAtMost(code.handle(regime.innovationVariance), code.handle(limit));
    }
    if (sensor.glitchShare > 0) {
      program.requireAtMost(
          code.handle(leastNis(sensor, false)), program.constant(GlitchRun.SUSPECT));
    }
    program.store(recordSlot, code.handle(regimes[0].innovation));
    program.store(recordSlot + 1, code.handle(regimes[0].innovationVariance));
    if (Mixture.weighs(sensor, regimes.length)) {
      program.store(recordSlot + 2, code.handle(correctAndWeigh(sensor, least)));
      program.store(recordSlot + 3, code.handle(least));
    } else {
      for (Moments regime : regimes) {
        correct(regime, inverse(regime.innovationVariance), inverse(regime.innovationVariance));
      }
    }
  }

  private int correctAndWeigh(KalmanSensor sensor, int least) {
    int total = SparseCode.ZERO;
    for (int r = 0; r < regimes.length; r++) {
      Moments regime = regimes[r];
      int square = code.times(regime.innovation, regime.innovation);
      int inverse = inverse(regime.innovationVariance);
      int density = density(square, inverse, least);
      if (sensor.glitchesIn(r)) {
        int wider = inverse(glitchVariance(sensor, regime));
        int glitch = code.times(code.constant(sensor.glitchShare), density(square, wider, least));
        density = code.plus(code.times(code.constant(1 - sensor.glitchShare), density), glitch);
        int share = code.over(glitch, density);
        int apart = code.minus(inverse, wider);
        int weight = code.minus(inverse, code.times(share, apart));
        int doubt = code.times(share, code.minus(SparseCode.ONE, share));
        int extra = code.times(doubt, code.times(code.times(apart, apart), square));
        correct(regime, weight, code.minus(weight, extra));
      } else {
        correct(regime, inverse, inverse);
      }
      regime.probability = code.times(regime.probability, density);
      total = code.plus(total, regime.probability);
    }
    for (int r = 0; regimes.length > 1 && r < regimes.length; r++) {
      int share = code.times(regimes[r].probability, inverse(total));
      regimes[r].probability =
          code.apply(Operator.MAX, share, code.constant(Mixture.LEAST_PROBABILITY));
    }
    return total;
  }

  private int density(int square, int inverse, int least) {
    int root = code.apply(MathFunction.SQRT, inverse);
    int excess = code.minus(least, code.times(square, inverse));
    if (excess == SparseCode.ZERO) {
      return root;
    }
    int exponent =
        code.apply(
            Operator.MAX,
            code.times(excess, code.constant(0.5)),
            code.constant(Mixture.LEAST_EXPONENT));
    return code.times(code.apply(MathFunction.EXP, exponent), root);
  }

  private void correct(Moments regime, int weight, int shrink) {
    int step = code.times(weight, regime.innovation);
    for (int i = 0; i < n; i++) {
      regime.mean[i] = code.plus(regime.mean[i], code.times(regime.column[i], step));
      int scaled = code.times(regime.column[i], shrink);
      for (int j = i; j < n; j++) {
        regime.covariance[i * n + j] =
            code.minus(regime.covariance[i * n + j], code.times(scaled, regime.column[j]));
        regime.covariance[j * n + i] = regime.covariance[i * n + j];
      }
    }
  }

  /** Stores the regimes and their whole as {@link Mixture#store} does, and returns the whole. */
  public Moments store(int firstSlot) {
    int[] weights = new int[regimes.length];
    for (int r = 0; r < regimes.length; r++) {
      weights[r] = regimes[r].probability;
      store(regimes[r], firstSlot + r * Gaussian.slots(n));
    }
    if (regimes.length == 1) {
      return regimes[0];
    }
    Moments whole = blend(weights);
    store(whole, firstSlot + regimes.length * Gaussian.slots(n));
    return whole;
  }

  private void store(Moments moments, int slot) {
    if (moments.probability != SparseCode.ONE) {
      program.store(slot, code.handle(moments.probability));
    }
    for (int i = 0; i < n; i++) {
      program.store(slot + Gaussian.meanSlot(i), code.handle(moments.mean[i]));
      for (int j = i; j < n; j++) {
        program.store(
            slot + Gaussian.covarianceSlot(n, i, j), code.handle(moments.covariance[i * n + j]));
      }
    }
  }
}
