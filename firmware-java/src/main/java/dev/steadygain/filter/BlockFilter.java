package dev.steadygain.filter;

import dev.steadygain.codegen.Kernel;
import dev.steadygain.codegen.StatePropagator;
import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.model.Model;
import java.util.Arrays;

/**
 * The one recursion, for one independent block, with all that guards it.
 *
 * <pre>
 *   correct:  x̂ = x⁻ + K (z − ĥ(x⁻))        predict:  x⁻ = the flow of ĝ from x̂
 * </pre>
 *
 * <p>Here K comes from a covariance that is carried along, which suits any pattern of lost samples.
 * Each kind of filter overrides the steps in which it differs.
 */
abstract sealed class BlockFilter permits ScheduledBlock, SecondOrderBlock, BenesBlock {
  final BlockGains gains;
  final FilterMemory space;
  final double[] memory;

  /** The slot of each of the block's states. */
  final int[] states;

  final StateLimits[] limits;
  final double[] sensorPeriods;
  final double[] innovation;
  final Covariance covariance;
  final SampleScreen screen;
  final StatePropagator flow;

  private final VectorFunction reads;
  private final StateInitialiser seeder;

  /**
   * After so many ticks with no sample the block is given up as lost, so that any gap ends quickly.
   */
  private final long longestGap;

  private long gap;
  private boolean waiting;

  BlockFilter(BlockGains gains, FilterMemory space) {
    this.gains = gains;
    this.space = space;
    memory = space.memory;
    states = gains.states();
    limits = new StateLimits[states.length];
    Arrays.setAll(limits, i -> StateLimits.of(space.model.states().get(gains.states()[i])));
    sensorPeriods = new double[gains.sensors().length];
    Arrays.setAll(sensorPeriods, j -> space.model.sensors().get(gains.sensors()[j]).period());
    innovation = new double[sensorPeriods.length];
    covariance = new Covariance(gains.errors());
    screen = new SampleScreen(gains, space);
    flow = new StatePropagator(gains.discretisation(), states, space.variables);
    reads = new VectorFunction(gains.reads(), space.variables);
    seeder = new StateInitialiser(gains, space, reads);
    long tickCost = flow.cost() + 4L * states.length * states.length * states.length;
    longestGap = Math.max(1000, Math.min(1_000_000, 2_000_000_000 / tickCost));
  }

  void reset() {
    waiting = false;
    for (int state : states) {
      memory[state] = space.model.states().get(state).start();
      memory[space.estimateSlot(state)] = memory[state];
      waiting |= space.model.states().get(state).initial() == null;
    }
    gap = 0;
    covariance.setDiagonal(gains.errors().prior());
    seeder.want(false);
    screen.reset();
  }

  final void step(double[] samples, long tick) {
    boolean any = screen.noteArrivals(samples);
    if (!any && isLost()) {
      screen.flagAll(Fault.WAITING);
      return;
    }
    gap = any ? 0 : gap + 1;
    begin(tick);
    measure(samples);
    correct(samples, tick, admit());
    if (!constrain()) {
      restart();
    }
    if (isLost()) {
      forget();
    }
    publish();
    if (waiting) {
      screen.flagAll(Fault.WAITING);
      for (int state : states) {
        space.sd[state] = Double.NaN;
      }
    }
    predict();
    if (!tidy()) {
      restart();
    }
  }

  final boolean isLost() {
    return gap >= longestGap;
  }

  /** Prepares for a tick. */
  void begin(long tick) {}

  /** Sets each innovation to z − ĥ(x). */
  void measure(double[] samples) {
    reads.evaluate(memory, innovation);
    for (int j = 0; j < innovation.length; j++) {
      innovation[j] =
          StateLimits.shortestWay(samples[screen.channel(j)] - innovation[j], sensorPeriods[j]);
    }
  }

  /** Applies the gate. Returns whether this is an ordinary tick, with every sample fit to use. */
  private boolean admit() {
    boolean starting = waiting;
    for (int j = 0; j < innovation.length; j++) {
      starting |= seeder.isDue(j);
      if (screen.hasGate(j) && screen.isUsable(j)) {
        screen.noteGate(
            j,
            waiting
                || seeder.isDue(j)
                || Math.abs(innovation[j]) <= screen.limit(j, innovationVariance(j)));
      }
    }
    return !starting && screen.isClean();
  }

  double innovationVariance(int sensor) {
    return covariance.innovationVariance(sensor);
  }

  /** Corrects by each usable sample in turn. */
  void correct(double[] samples, long tick, boolean ordinary) {
    boolean moved = false;
    for (int j = 0; j < innovation.length; j++) {
      if (screen.believe(j)) {
        covariance.inflate(innovation[j] * innovation[j] / innovationVariance(j));
        seeder.wantTargetOf(j);
      }
      if (!screen.isUsable(j)) {
        continue;
      }
      if (seeder.isDue(j)) {
        seed(j, samples);
      } else {
        if (moved) {
          measure(samples);
        }
        covariance.absorb(j, true);
        for (int i = 0; i < states.length; i++) {
          memory[states[i]] += covariance.gain[i] * innovation[j];
        }
      }
      moved = true;
      waiting = false;
    }
  }

  private void seed(int sensor, double[] samples) {
    int state = seeder.seed(sensor, samples[screen.channel(sensor)]);
    // With no variance, a filter that linearises as it goes finds its slope and no bias.
    covariance.setVariance(state, 0);
    measure(samples);
    covariance.setVariance(state, gains.errors().diffuse()[state]);
    covariance.absorb(sensor, false);
  }

  /** Wraps periodic states after a correction. Returns whether all states are sound. */
  private boolean constrain() {
    boolean sound = true;
    for (int i = 0; i < states.length; i++) {
      sound &= Math.abs(memory[states[i]]) <= Kernel.HUGE;
      memory[states[i]] = clampIfAlone(i, limits[i].wrap(memory[states[i]]));
    }
    return sound;
  }

  /**
   * Clamping a lone state never adds error. Among several it could, so only what is shown is
   * clamped.
   */
  double clampIfAlone(int state, double value) {
    return states.length == 1 ? limits[state].range().clamp(value) : value;
  }

  /** Writes out the estimates and their errors. */
  void publish() {
    for (int i = 0; i < states.length; i++) {
      memory[space.estimateSlot(states[i])] = limits[i].range().clamp(memory[states[i]]);
      space.sd[states[i]] = gains.bounds().reportsSd() ? sd(i) : Double.NaN;
    }
  }

  double sd(int state) {
    return covariance.reportedSd(state);
  }

  void predict() {
    flow.advance(memory);
    covariance.predict();
  }

  /** Flushes tiny predictions to zero. Returns whether the prediction is sound. */
  private boolean tidy() {
    boolean sound = !covariance.isBroken();
    for (int i = 0; i < states.length; i++) {
      double x = memory[states[i]];
      sound &= Math.abs(x) <= Kernel.HUGE;
      memory[states[i]] = clampIfAlone(i, x != 0 && Math.abs(x) < Kernel.TINY ? 0 : x);
    }
    return sound;
  }

  /**
   * The arithmetic overflowed or left a function's domain: go back to safe values and start again.
   */
  private void restart() {
    for (int state : states) {
      memory[state] = space.model.states().get(state).start();
    }
    screen.flagAll(Fault.RESTARTED);
    forget();
  }

  /** Gives up what is known, so that the next sample starts the block. */
  void forget() {
    waiting = true;
    seeder.want(true);
    covariance.setDiagonal(gains.errors().diffuse());
  }

  /** Adds an ordinary tick to the steady step. Returns false if this block has no such form. */
  boolean unroll(SteadyStep step) {
    return false;
  }

  /** Offers the ticks ahead to the steady step. Returns the first that it may not take. */
  long handOver() {
    return 0;
  }

  double output(int slot) {
    return memory[space.estimateSlot(slot)];
  }

  final boolean usesTime() {
    return gains.reads().stream().anyMatch(read -> read.uses(Model.TIME))
        || gains.discretisation().terms().stream().anyMatch(term -> term.uses(Model.TIME));
  }
}
