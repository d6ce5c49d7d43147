package dev.steadygain.reference;

import dev.steadygain.design.kalman.KalmanDesign;
import dev.steadygain.filter.Filter;
import dev.steadygain.filter.FilterAccess;
import dev.steadygain.filter.KalmanAccess;
import dev.steadygain.gains.Gains;
import dev.steadygain.model.Model;

/**
 * A pass of the board's Kalman filter that tells how well the model foretold each sample. It has no
 * gate. A step allocates nothing; an instance serves one thread.
 */
public final class KalmanPass {
  /** A longer gap is not stepped through: the filter forgets what it knew instead. */
  private static final int MAX_GAP = 100_000;

  private final KalmanAccess kalman;
  private final Filter filter;
  private final int sensors;

  /** Makes the filter that design would. */
  public KalmanPass(Model model) {
    this(KalmanDesign.gains(ungated(model)));
  }

  /**
   * Makes the filter with so many Runge-Kutta steps a tick wherever no exact step exists. Its
   * results are then smooth in the model's numbers, and models that differ only in those share
   * their compiled code.
   */
  public static KalmanPass withSubsteps(Model model, int substeps) {
    return new KalmanPass(KalmanDesign.quick(ungated(model), substeps, false));
  }

  /** Makes the same for {@link #stepAt}. */
  public static KalmanPass atStamps(Model model, int substeps) {
    return new KalmanPass(KalmanDesign.quick(ungated(model), substeps, true));
  }

  private KalmanPass(Gains gains) {
    kalman = new KalmanAccess(gains);
    filter = kalman.filter();
    sensors = gains.model().sensors().size();
  }

  private static Model ungated(Model model) {
    return model.withObservations(
        model.observations().stream()
            .map(sensor -> sensor.withGate(Double.POSITIVE_INFINITY))
            .toList());
  }

  /** Returns the filter itself, for its faults and all else that a row holds. */
  public Filter filter() {
    return filter;
  }

  /** Returns to the state before the first sample. */
  public void reset() {
    filter.reset();
  }

  /** Takes the inputs and then the sensors. NaN is a lost sample; a lost input is held. */
  public void step(double[] samples) {
    filter.step(samples);
  }

  /** Takes them at a time of their own, no earlier than the last. */
  public void stepAt(double seconds, double[] samples) {
    kalman.stepAt(seconds, samples);
  }

  /** Passes over ticks that had no samples, in bounded time. */
  public void skip(long ticks) {
    if (ticks > MAX_GAP) {
      forget(ticks);
    } else {
      filter.skip(ticks);
    }
  }

  /** Passes over ticks at once, and starts again from the next samples. */
  public void forget(long ticks) {
    kalman.forget(ticks);
  }

  /** Returns the number of ticks so far. */
  public long ticks() {
    return filter.ticks();
  }

  /** Returns the number of sensors that are devices. The beliefs are numbered after them. */
  public int sensors() {
    return sensors;
  }

  /** Returns a state's or an output's estimate after the last step. */
  public double estimate(int quantity) {
    return FilterAccess.value(filter, quantity);
  }

  /** Returns the filter's own idea of that estimate's error, or NaN while it has none. */
  public double sd(int quantity) {
    return FilterAccess.sd(filter, quantity);
  }

  /**
   * Returns a sensor's last sample less its prediction outside any burst, given the sensors before
   * it. NaN where the sample was not used, or was spent on starting the filter.
   */
  public double innovation(int sensor) {
    return kalman.innovation(sensor);
  }

  /** Returns the variance that the model predicts for that innovation, if it is no glitch. */
  public double innovationVariance(int sensor) {
    return kalman.innovationVariance(sensor);
  }

  /** Returns the logarithm of the density of the last step's innovations, over all regimes. */
  public double logLikelihood(boolean withBeliefs) {
    return kalman.logLikelihood(withBeliefs);
  }

  /** Returns the probability that no state was in a burst at the last step. */
  public double quietProbability() {
    return kalman.quietProbability();
  }

  /** Returns how often the arithmetic has overflowed or left a function's domain. */
  public long restarts() {
    return kalman.breakdowns();
  }

  /** Returns the work of one step, counted in additions and multiplications. */
  public int cost() {
    return kalman.cost();
  }
}
