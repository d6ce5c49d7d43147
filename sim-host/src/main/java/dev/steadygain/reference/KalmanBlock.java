package dev.steadygain.reference;

import dev.steadygain.codegen.Kernel;
import dev.steadygain.design.analysis.Block;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.gains.Discretisation;
import dev.steadygain.model.Model;
import dev.steadygain.model.State;
import java.util.Arrays;
import java.util.List;

/** The extended Kalman recursion for one independent block, a sensor at a time. */
final class KalmanBlock {
  /** The relative change in a tick below which a linear block's covariance has settled. */
  private static final double SETTLED = 1e-14;

  private static final int MAX_HALVINGS = 60;

  private final int n;
  private final int[] slots;
  private final State[] states;
  private final Interval[] limits;
  private final KalmanSensor[] sensors;
  private final Propagator propagator;
  private final DiffusePrior ignorance;
  private final Track track;
  private final double[] point;
  private final double[] covariance;
  private final double[] previous;
  private final boolean canSettle;
  private boolean settled;
  private long restarts;

  KalmanBlock(Block block, Discretisation motion, Track track) {
    this.track = track;
    point = track.point;
    n = block.size();
    slots = block.statePlaces();
    states = block.states().toArray(State[]::new);
    limits = block.states().stream().map(State::limits).toArray(Interval[]::new);
    List<Expression> reads = Propagator.defined(block.reads(), block);
    sensors = new KalmanSensor[reads.size()];
    Arrays.setAll(sensors, j -> new KalmanSensor(block, j, reads.get(j)));
    propagator = new Propagator(block, motion);
    ignorance = new DiffusePrior(n);
    covariance = new double[n * n];
    previous = new double[n * n];
    canSettle =
        block.isLinear()
            && !block.noise().variesInTime()
            && block.sensors().stream().noneMatch(sensor -> sensor.noiseSd().uses(Model.TIME));
  }

  void reset() {
    restarts = 0;
    start(true);
  }

  /** Gives up what is known, so that the next samples start the block. */
  void forget() {
    start(false);
  }

  private void start(boolean fromInitial) {
    settled = false;
    ignorance.clear();
    Arrays.fill(covariance, 0);
    for (int i = 0; i < n; i++) {
      point[slots[i]] = states[i].start();
      if (fromInitial && states[i].initial() != null) {
        covariance[i * n + i] = states[i].startSd() * states[i].startSd();
      } else {
        ignorance.add(i);
      }
    }
    publish();
  }

  void step(double[] samples) {
    boolean complete = true;
    for (KalmanSensor sensor : sensors) {
      complete &= Math.abs(samples[sensor.channel]) <= Kernel.HUGE;
    }
    settled &= complete;
    boolean maySettle = canSettle && complete && !settled && !ignorance.remains();
    if (maySettle) {
      System.arraycopy(covariance, 0, previous, 0, previous.length);
    }
    for (KalmanSensor sensor : sensors) {
      correct(sensor, samples[sensor.channel]);
    }
    restartIfBroken();
    publish();
    if (settled) {
      propagator.advanceMean(point);
    } else {
      propagator.advance(point, covariance, ignorance);
      settled = maySettle && isUnchanged();
    }
  }

  private void correct(KalmanSensor sensor, double sample) {
    track.innovation[sensor.place] = Double.NaN;
    if (!(Math.abs(sample) <= Kernel.HUGE)) {
      return;
    }
    double innovation = sensor.innovation(sample, point);
    if (!settled) {
      if (ignorance.remains() && ignorance.gain(sensor.tangent, sensor.gain)) {
        startFrom(sensor, sample, innovation);
        return;
      }
      track.innovationVariance[sensor.place] = sensor.weigh(covariance);
      sensor.shrink(covariance);
    }
    track.innovation[sensor.place] = innovation;
    move(sensor.gain, innovation);
  }

  /** Moves to where the sensor would read just this sample, by Newton's method with halving. */
  private void startFrom(KalmanSensor sensor, double sample, double innovation) {
    double miss = innovation;
    double share = 1;
    for (int i = 0; i < MAX_HALVINGS && miss != 0; i++) {
      for (int k = 0; k < n; k++) {
        previous[k] = point[slots[k]];
      }
      move(sensor.gain, share * miss);
      double nearer = sensor.innovation(sample, point);
      if (Math.abs(nearer) < Math.abs(miss) && ignorance.gain(sensor.tangent, sensor.gain)) {
        miss = nearer;
        share = 1;
      } else {
        for (int k = 0; k < n; k++) {
          point[slots[k]] = previous[k];
        }
        share /= 2;
      }
    }
    sensor.innovation(sample, point);
    sensor.weigh(covariance);
    ignorance.gain(sensor.tangent, sensor.gain);
    sensor.shrink(covariance);
    ignorance.resolve();
  }

  private void move(double[] gain, double innovation) {
    for (int i = 0; i < n; i++) {
      point[slots[i]] += gain[i] * innovation;
    }
  }

  private void restartIfBroken() {
    boolean sound = true;
    for (int i = 0; i < n; i++) {
      sound &=
          Math.abs(point[slots[i]]) <= Kernel.HUGE
              && covariance[i * n + i] <= Kernel.HUGE * Kernel.HUGE;
    }
    if (!sound) {
      restarts++;
      forget();
    }
  }

  /** As on the device, a lone state is clamped, and among several only what is shown. */
  private void publish() {
    for (int i = 0; i < n; i++) {
      double x = point[slots[i]];
      double period = states[i].period();
      if (period > 0) {
        x -= period * Math.floor((x - states[i].wrapsAt()) / period);
      }
      double shown = limits[i].clamp(x);
      track.estimate[slots[i]] = shown;
      point[slots[i]] = Math.abs(x) < Kernel.TINY ? 0 : n == 1 ? shown : x;
      if (!settled) {
        track.variance[slots[i]] =
            ignorance.touches(i) ? Double.NaN : Math.max(0, covariance[i * n + i]);
      }
    }
  }

  private boolean isUnchanged() {
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        double change = covariance[i * n + j] - previous[i * n + j];
        if (!(change * change <= SETTLED * SETTLED * previous[i * n + i] * previous[j * n + j])) {
          return false;
        }
      }
    }
    return true;
  }

  long restarts() {
    return restarts;
  }

  int cost() {
    return propagator.cost() + Arrays.stream(sensors).mapToInt(KalmanSensor::cost).sum();
  }
}
