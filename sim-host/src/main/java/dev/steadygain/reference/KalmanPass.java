package dev.steadygain.reference;

import dev.steadygain.codegen.Kernel;
import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockPartition;
import dev.steadygain.design.analysis.Integrators;
import dev.steadygain.gains.Discretisation;
import dev.steadygain.model.Model;
import java.util.Arrays;
import java.util.function.Function;

/**
 * The extended Kalman filter, which is the Kalman filter where the model is linear. A state with no
 * initial value starts exactly diffuse. A step allocates nothing; an instance serves one thread.
 */
public final class KalmanPass {
  /** A longer gap is not stepped through: the filter forgets what it knew instead. */
  private static final int MAX_GAP = 100_000;

  private final Model model;
  private final Track track;
  private final KalmanBlock[] blocks;
  private final double[] noSamples;
  private final int firstInput;
  private final int inputs;
  private long tick;

  /** Makes the filter with the integrator that design would pick. */
  public KalmanPass(Model model) {
    this(model, block -> new Integrators(block).forFilter());
  }

  /**
   * Makes the filter with so many Runge-Kutta steps a tick wherever no exact step exists. Its
   * results are then smooth in the model's numbers, and models that differ only in those share
   * their compiled code.
   */
  public static KalmanPass withSubsteps(Model model, int substeps) {
    return new KalmanPass(model, block -> Propagator.motion(block, substeps));
  }

  private KalmanPass(Model model, Function<Block, Discretisation> motions) {
    this.model = model;
    track = Track.of(model);
    blocks =
        BlockPartition.of(model).stream()
            .map(block -> new KalmanBlock(block, motions.apply(block), track))
            .toArray(KalmanBlock[]::new);
    firstInput = model.states().size();
    inputs = model.inputs().size();
    noSamples = new double[model.channels().size()];
    Arrays.fill(noSamples, Double.NaN);
    reset();
  }

  /** Returns to the state before the first sample. */
  public void reset() {
    tick = 0;
    for (int i = 0; i < inputs; i++) {
      track.point[firstInput + i] = model.inputs().get(i).range().clamp(0);
    }
    for (KalmanBlock block : blocks) {
      block.reset();
    }
  }

  /** Takes the inputs and then the sensors. NaN is a lost sample; a lost input is held. */
  public void step(double[] samples) {
    for (int i = 0; i < inputs; i++) {
      if (Math.abs(samples[i]) <= Kernel.HUGE) {
        track.point[firstInput + i] = samples[i];
      }
    }
    track.point[firstInput + inputs] = tick++ / model.rate();
    for (KalmanBlock block : blocks) {
      block.step(samples);
    }
  }

  /** Passes over ticks that had no samples, in bounded time. */
  public void skip(long ticks) {
    if (ticks > MAX_GAP) {
      forget(ticks);
      return;
    }
    for (long i = 0; i < ticks; i++) {
      step(noSamples);
    }
  }

  /** Passes over ticks at once, and starts again from the next samples. */
  public void forget(long ticks) {
    tick += ticks;
    for (KalmanBlock block : blocks) {
      block.forget();
    }
  }

  /** Returns the number of ticks so far. */
  public long ticks() {
    return tick;
  }

  public int sensors() {
    return track.innovation.length;
  }

  /** Returns a state's estimate after the last step. */
  public double estimate(int state) {
    return track.estimate[state];
  }

  /** Returns the filter's own idea of that estimate's error, or NaN while it has none. */
  public double sd(int state) {
    return Math.sqrt(track.variance[state]);
  }

  /**
   * Returns a sensor's last sample less its prediction, given the sensors before it. NaN where the
   * sample was lost, or was spent on starting the filter.
   */
  public double innovation(int sensor) {
    return track.innovation[sensor];
  }

  /** Returns the variance that the model predicts for that innovation. */
  public double innovationVariance(int sensor) {
    return track.innovationVariance[sensor];
  }

  /** Returns how often the arithmetic has overflowed or left a function's domain. */
  public long restarts() {
    return Arrays.stream(blocks).mapToLong(KalmanBlock::restarts).sum();
  }

  /** Returns the work of one step, counted in additions and multiplications. */
  public int cost() {
    return Arrays.stream(blocks).mapToInt(KalmanBlock::cost).sum();
  }
}
