package dev.steadygain.kalman;

import dev.steadygain.expression.Elementary;
import dev.steadygain.expression.Interval;

/**
 * The recursion of the Kalman filter, and of Blom and Bar-Shalom's mixture of them, one for each
 * regime r. With a single regime there is nothing to mix, and this is the extended Kalman filter.
 *
 * <pre>
 *   mix:      cᵣ = Σᵢ Tᵢᵣ μᵢ, and r starts from all regimes, with weights Tᵢᵣ μᵢ / cᵣ
 *   predict:  x ← f(x)               P ← FPFᵀ + Qᵣ
 *   correct:  x ← x + PHᵀν/S         P ← P − PHᵀHP/S         μᵣ ∝ cᵣ N(ν; 0, S)
 * </pre>
 *
 * <p>A glitch lasts one sample, so its regime is merged with the quiet one as soon as both are
 * corrected. The next mixing would do just that.
 */
public final class Mixture implements Transition.Follower {
  /**
   * What is kept of each sensor's last sample: ν and S when quiet, then two parts of its density.
   */
  public static final int RECORD_SLOTS = 4;

  /** No density falls below e^this of the best, and no regime below this probability. */
  public static final double LEAST_EXPONENT = -200;

  public static final double LEAST_PROBABILITY = 1e-100;

  private static final int MAX_NEWTON_STEPS = 60;

  public final Regimes chain;
  public final Gaussian[] regimes;

  /** The moments of all the regimes together, after {@link #combine}. */
  public final Gaussian whole;

  public final DiffusePrior diffuse;

  private final int n;
  private final Interval[] limits;
  private final Gaussian[] mixed;
  private final double[] weights;
  private final double[] before;
  private int moving;

  /** Each mean is kept within the limits. */
  public Mixture(Regimes chain, Interval[] limits) {
    this.chain = chain;
    this.limits = limits;
    n = limits.length;
    regimes = new Gaussian[chain.count()];
    mixed = new Gaussian[regimes.length];
    for (int r = 0; r < regimes.length; r++) {
      regimes[r] = new Gaussian(n);
      mixed[r] = new Gaussian(n);
    }
    whole = regimes.length == 1 ? regimes[0] : new Gaussian(n);
    diffuse = new DiffusePrior(n);
    weights = new double[regimes.length];
    before = new double[n];
  }

  /** Puts every regime where the whole is, as it would be a tick after a quiet one. */
  public void startFromWhole(double period) {
    for (int r = 0; r < regimes.length; r++) {
      regimes[r].copy(whole);
      regimes[r].probability = chain.probability(0, r, period);
    }
  }

  public void predict(Transition transition, double seconds) {
    if (regimes.length > 1) {
      mix(seconds);
    }
    for (moving = 0; moving < regimes.length; moving++) {
      transition.setRegime(moving);
      transition.advance(regimes[moving].mean, seconds, this);
      clamp(regimes[moving]);
    }
  }

  @Override
  public void follow(double[] transition, double[] noise) {
    regimes[moving].covariance.predict(transition, noise);
    if (moving == 0 && diffuse.remains()) {
      diffuse.carry(transition);
    }
  }

  private void mix(double seconds) {
    for (int r = 0; r < regimes.length; r++) {
      double total = 0;
      for (int i = 0; i < regimes.length; i++) {
        weights[i] = chain.probability(i, r, seconds) * regimes[i].probability;
        total += weights[i];
      }
      double inverse = 1 / total;
      for (int i = 0; i < regimes.length; i++) {
        weights[i] *= inverse;
      }
      mixed[r].blend(regimes, weights);
      mixed[r].probability = total;
    }
    for (int r = 0; r < regimes.length; r++) {
      regimes[r].copy(mixed[r]);
      regimes[r].probability = mixed[r].probability;
    }
  }

  private void clamp(Gaussian regime) {
    for (int i = 0; i < n; i++) {
      regime.mean[i] = limits[i].clamp(regime.mean[i]);
    }
  }

  /**
   * Compares a sample with every regime, and returns the least NIS, or normalised innovation
   * squared, ν²/S.
   */
  public double nis(KalmanSensor sensor, double sample) {
    for (Gaussian regime : regimes) {
      sensor.linearise(regime, sample);
      if (sensor.usesChord && !diffuse.remains()) {
        sensor.fitChord(regime, sample, limits);
      }
    }
    return leastNis(sensor, true);
  }

  private double leastNis(KalmanSensor sensor, boolean mayGlitch) {
    double least = Double.POSITIVE_INFINITY;
    for (int r = 0; r < regimes.length; r++) {
      Gaussian regime = regimes[r];
      double widest =
          mayGlitch && sensor.glitchesIn(r)
              ? glitchVariance(sensor, regime)
              : regime.innovationVariance;
      least = Math.min(least, regime.innovation * regime.innovation * (1 / widest));
    }
    return least;
  }

  private static double glitchVariance(KalmanSensor sensor, Gaussian regime) {
    return regime.innovationVariance + sensor.glitchExcess * regime.noise();
  }

  /** Returns the quiet regime's innovation for the sample that was last compared. */
  public double innovation() {
    return regimes[0].innovation;
  }

  /** Tells whether the sensor that was last compared reads something of which nothing is known. */
  public boolean seesDiffuse() {
    return diffuse.remains() && diffuse.gain(regimes[0].tangent, regimes[0].gain);
  }

  /**
   * Corrects by a sample, and keeps its record from a slot on. A sample that starts a state has
   * none.
   */
  public void correct(KalmanSensor sensor, double sample, double[] record, int slot) {
    double least = nis(sensor, sample);
    if (seesDiffuse()) {
      for (Gaussian regime : regimes) {
        startFrom(regime, sensor, sample);
      }
      diffuse.resolve();
      return;
    }
    for (Gaussian regime : regimes) {
      if (!(regime.innovationVariance > 0
          && regime.innovationVariance < Double.POSITIVE_INFINITY)) {
        return;
      }
    }
    if (sensor.glitchShare > 0) {
      sensor.glitchRun.note(leastNis(sensor, false), regimes[0].innovation);
      least = leastNis(sensor, true);
    }
    record[slot] = regimes[0].innovation;
    record[slot + 1] = regimes[0].innovationVariance;
    if (weighs(sensor, regimes.length)) {
      record[slot + 2] = correctAndWeigh(sensor, least);
      record[slot + 3] = least;
    } else {
      for (Gaussian regime : regimes) {
        regime.correct(1 / regime.innovationVariance, 1 / regime.innovationVariance);
      }
    }
    for (Gaussian regime : regimes) {
      clamp(regime);
    }
  }

  /** Tells whether a sensor's samples weigh one regime against another. A belief is no evidence. */
  public static boolean weighs(KalmanSensor sensor, int regimes) {
    return !sensor.isBelief && (regimes > 1 || sensor.glitchShare > 0);
  }

  /** Returns the sample's density, over that which the least NIS alone would give. */
  private double correctAndWeigh(KalmanSensor sensor, double least) {
    double total = 0;
    for (int r = 0; r < regimes.length; r++) {
      Gaussian regime = regimes[r];
      double square = regime.innovation * regime.innovation;
      double inverse = 1 / regime.innovationVariance;
      double density = density(square, inverse, least);
      if (sensor.glitchesIn(r)) {
        double wider = 1 / glitchVariance(sensor, regime);
        double glitch = sensor.glitchShare * density(square, wider, least);
        density = (1 - sensor.glitchShare) * density + glitch;
        double share = glitch / density;
        double apart = inverse - wider;
        double weight = inverse - share * apart;
        regime.correct(weight, weight - share * (1 - share) * (apart * apart * square));
      } else {
        regime.correct(inverse, inverse);
      }
      regime.probability *= density;
      total += regime.probability;
    }
    double inverse = 1 / total;
    for (Gaussian regime : regimes) {
      regime.probability =
          regimes.length == 1 ? 1 : Elementary.max(regime.probability * inverse, LEAST_PROBABILITY);
    }
    return total;
  }

  /** After a large step every N(ν; 0, S) underflows, so each is taken against the least NIS. */
  private static double density(double square, double inverse, double least) {
    double exponent = Elementary.max((least - square * inverse) * 0.5, LEAST_EXPONENT);
    return Elementary.exp(exponent) * Math.sqrt(inverse);
  }

  /**
   * Returns the logarithm of the density of the sample that a record is of, or 0 if it is empty.
   */
  public double logDensity(KalmanSensor sensor, double[] record, int slot) {
    double innovation = record[slot];
    if (Double.isNaN(innovation)) {
      return 0;
    }
    double innovationVariance = record[slot + 1];
    return weighs(sensor, regimes.length)
        ? Elementary.log(record[slot + 2] / Math.sqrt(2 * Math.PI)) - record[slot + 3] / 2
        : -(Elementary.log(2 * Math.PI * innovationVariance)
                + innovation * innovation / innovationVariance)
            / 2;
  }

  /** Moves to where the sensor would read just this sample, by Newton's method with halving. */
  private void startFrom(Gaussian regime, KalmanSensor sensor, double sample) {
    diffuse.gain(regime.tangent, regime.gain);
    double miss = regime.innovation;
    double share = 1;
    for (int i = 0; i < MAX_NEWTON_STEPS && miss != 0; i++) {
      System.arraycopy(regime.mean, 0, before, 0, n);
      for (int k = 0; k < n; k++) {
        regime.mean[k] += regime.gain[k] * (share * miss);
      }
      clamp(regime);
      sensor.linearise(regime, sample);
      if (Math.abs(regime.innovation) < Math.abs(miss)
          && diffuse.gain(regime.tangent, regime.gain)) {
        miss = regime.innovation;
        share = 1;
      } else {
        System.arraycopy(before, 0, regime.mean, 0, n);
        share /= 2;
      }
    }
    sensor.linearise(regime, sample);
    diffuse.gain(regime.tangent, regime.gain);
    regime.covariance.correct(regime.gain, regime.tangent, 0, regime.noise());
  }

  /**
   * Finds the whole. Returns false if the arithmetic has overflowed or left a function's domain.
   */
  public boolean combine() {
    boolean sound = true;
    for (int r = 0; r < regimes.length; r++) {
      sound &= regimes[r].tidy();
      weights[r] = regimes[r].probability;
    }
    if (regimes.length > 1) {
      whole.blend(regimes, weights);
    }
    return sound;
  }

  /** Returns the slots that the regimes and their whole take, the whole last. */
  public static int slots(int size, int regimes) {
    return Gaussian.slots(size) * (regimes == 1 ? 1 : regimes + 1);
  }

  public void load(double[] memory, int first) {
    for (int r = 0; r < regimes.length; r++) {
      regimes[r].load(memory, first + r * Gaussian.slots(n));
    }
  }

  public void store(double[] memory, int first) {
    for (int r = 0; r < regimes.length; r++) {
      regimes[r].store(memory, first + r * Gaussian.slots(n));
    }
    if (regimes.length > 1) {
      whole.store(memory, first + regimes.length * Gaussian.slots(n));
    }
  }
}
