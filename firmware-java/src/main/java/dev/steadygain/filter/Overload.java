package dev.steadygain.filter;

import dev.steadygain.expression.Interval;
import dev.steadygain.expression.ValueBounds;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import dev.steadygain.model.State;
import java.util.Arrays;

/**
 * Keeps a filter from starting on a reading that no state within its range could give. What the
 * range cannot take would be read as speed. So a reading a little beyond is taken as the range's
 * end, and one far beyond, which is no measurement, leaves the estimate where it was.
 */
final class Overload {
  /** How many of its standard deviations a sensor may read beyond the range. */
  private static final double NOISE_MARGIN = 5;

  /** How far a true overload goes, as a share of the range. An error code never varies. */
  private static final double NEAR = 0.25;

  private static final double NEAR_IF_VARYING = 1;

  /** Stands in for the width of a range that has one end, in standard deviations. */
  private static final double OPEN_WIDTH = 400;

  /** A slight overload shows once the readings' excess over 1 sd has summed to so many sd. */
  private static final double SUSTAINED = 10;

  private final SampleScreen screen;
  private final double[] samples;
  private final Interval[] reach;
  private final double[] sensorSd;

  /** What each sensor is taken to read while it is held, or else NaN. */
  private final double[] held;

  /** Each sensor's last reading if that was beyond its reach, or else NaN. */
  private final double[] beyond;

  /** That sum for each sensor, from when the estimate reaches an end of its range. */
  private final double[] sums;

  Overload(BlockGains gains, FilterMemory space, SampleScreen screen) {
    this.screen = screen;
    samples = space.samples;
    int count = gains.sensors().length;
    reach = new Interval[count];
    sensorSd = new double[count];
    held = new double[count];
    beyond = new double[count];
    sums = new double[count];
    boolean limited = false;
    for (int state : gains.states()) {
      Interval limits = space.model.states().get(state).limits();
      limited |= Double.isFinite(limits.low()) || Double.isFinite(limits.high());
    }
    for (int j = 0; j < count; j++) {
      Sensor sensor = space.observations.get(gains.sensors()[j]);
      boolean readsRange =
          limited
              && sensor.period() == 0
              && !screen.isBelief(j)
              && !(gains.algorithm() instanceof BlockAlgorithm.Feedback);
      reach[j] = readsRange ? reach(sensor, space.model) : Interval.WHOLE;
      sensorSd[j] = Math.sqrt(gains.errors().sensorVariance()[j]);
    }
  }

  /** A sensor that saturates by itself, whatever the ranges, is the model's own affair. */
  private static Interval reach(Sensor sensor, Model model) {
    for (State state : model.states()) {
      Interval limits = state.limits();
      if (sensor.reads().uses(state.name())
          && !Double.isFinite(limits.low())
          && !Double.isFinite(limits.high())) {
        return Interval.WHOLE;
      }
    }
    return new ValueBounds(sensor.reads()).over(model::rangeOf, false);
  }

  /** Tells whether a sensor's sample needs {@link #review}. */
  boolean concerns(int sensor) {
    return screen.isUsable(sensor)
        && (!Double.isNaN(beyond[sensor]) || excess(sensor) > NOISE_MARGIN * sensorSd[sensor]);
  }

  private double excess(int sensor) {
    double sample = samples[screen.channel(sensor)];
    return Math.abs(sample - reach[sensor].clamp(sample));
  }

  /**
   * Puts another value in a sample's place, if it must be held.
   *
   * @param starting whether the sample would start a state
   * @param outlier whether it lies outside the gate
   */
  void review(int sensor, double innovation, boolean starting, boolean outlier) {
    double sample = samples[screen.channel(sensor)];
    double excess = excess(sensor);
    if (!(excess > NOISE_MARGIN * sensorSd[sensor])) {
      if (isHeld(sensor)) {
        screen.losePatience(sensor);
      }
      held[sensor] = Double.NaN;
      beyond[sensor] = Double.NaN;
      return;
    }
    boolean varies = Math.abs(sample - beyond[sensor]) > 0;
    beyond[sensor] = sample;
    if (!starting && screen.isOverruled(sensor)) {
      held[sensor] = Double.NaN;
    } else if (isHeld(sensor) || starting || (outlier && screen.isOutOfPatience(sensor))) {
      double width =
          reach[sensor].isFinite() ? reach[sensor].width() : OPEN_WIDTH * sensorSd[sensor];
      double end = reach[sensor].clamp(sample);
      if (excess <= (varies ? NEAR_IF_VARYING : NEAR) * width) {
        if (held[sensor] != end) {
          screen.losePatience(sensor);
        }
        held[sensor] = end;
      } else if (!isHeld(sensor) && !starting) {
        held[sensor] = sample - innovation;
      }
      samples[screen.channel(sensor)] = held[sensor];
      screen.flag(sensor, isHeld(sensor) ? Fault.HELD.bit() : Fault.REJECTED.bit());
    }
  }

  private boolean isHeld(int sensor) {
    return !Double.isNaN(held[sensor]);
  }

  /**
   * Ends a tick, and returns whether the estimate is held, so that its error is unknown.
   *
   * @param clamped whether any state is shown at an end of its range
   */
  boolean conclude(boolean clamped) {
    boolean any = false;
    for (int j = 0; j < held.length; j++) {
      if ((clamped || sums[j] > 0) && screen.isUsable(j) && sensorSd[j] > 0) {
        sums[j] = Math.max(0, Math.min(sums[j] + excess(j) / sensorSd[j] - 1, 1.5 * SUSTAINED));
      }
      boolean pressed = sums[j] > SUSTAINED || !Double.isNaN(beyond[j]);
      if (isHeld(j) || (clamped && pressed && screen.isUsable(j))) {
        screen.flag(j, Fault.HELD.bit());
        any = true;
      }
    }
    return any;
  }

  /** Tells whether every sensor's last reading was within its reach. */
  boolean isQuiet() {
    for (int j = 0; j < beyond.length; j++) {
      if (!Double.isNaN(beyond[j]) || sums[j] > 0) {
        return false;
      }
    }
    return true;
  }

  void reset() {
    Arrays.fill(held, Double.NaN);
    Arrays.fill(beyond, Double.NaN);
    Arrays.fill(sums, 0);
  }

  void snapshot(Snapshot snapshot) {
    snapshot.of(held);
    snapshot.of(beyond);
    snapshot.of(sums);
  }
}
