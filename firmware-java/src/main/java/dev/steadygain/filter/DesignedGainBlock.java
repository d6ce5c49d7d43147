package dev.steadygain.filter;

import dev.steadygain.codegen.Kernel;
import dev.steadygain.codegen.StatePropagator;
import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.kalman.Wrapping;
import java.util.Arrays;

/**
 * The recursion of the filters whose gains design fixes, for one independent block, with all that
 * guards it.
 *
 * <pre>
 *   correct:  x̂ = x⁻ + K (z − ĥ(x⁻))        predict:  x⁻ = the flow of ĝ from x̂
 * </pre>
 *
 * <p>Here K comes from a covariance that is carried along, which suits any pattern of lost samples.
 * Each kind of filter overrides the steps in which it differs.
 */
abstract sealed class DesignedGainBlock implements Recursion
    permits ScheduledBlock, PeriodicBlock, BoundBlock, SecondOrderBlock, BenesBlock {
  /**
   * A variance above this share of one that says nothing still owes more to that than to samples.
   */
  private static final double UNDETERMINED = 1e-5;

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
  private final InitialValues initial;
  private final Overload overload;

  /** Whether an input describes the period that ends at it, so that prediction must wait for it. */
  private final boolean predictsLate;

  /** The states that started from nothing, and that the samples have yet to determine. */
  private final boolean[] diffuse;

  /** The covariance that goes with the estimates. The one in force has moved on by a prediction. */
  private final double[] corrected;

  private boolean awaitsInputs;
  private boolean owesPrediction;
  private boolean waiting;

  DesignedGainBlock(BlockGains gains, FilterMemory space) {
    this.gains = gains;
    this.space = space;
    memory = space.memory;
    states = gains.states();
    limits = new StateLimits[states.length];
    Arrays.setAll(limits, i -> StateLimits.of(space.model.states().get(gains.states()[i])));
    sensorPeriods = new double[gains.sensors().length];
    Arrays.setAll(sensorPeriods, j -> space.observations.get(gains.sensors()[j]).period());
    innovation = new double[sensorPeriods.length];
    covariance = new Covariance(gains.errors());

    flow = new StatePropagator(gains.discretisation(), states, space.variables);
    reads = new VectorFunction(gains.reads(), space.variables);
    seeder = new StateInitialiser(gains, space, reads);
    long tickCost = flow.cost() + 4L * states.length * states.length * states.length;
    int[] inputs = space.inputsOf(gains.discretisation().terms());
    boolean hasDevice = false;
    for (int sensor : gains.sensors()) {
      hasDevice |= sensor < space.model.sensors().size();
    }
    screen =
        new SampleScreen(
            space, gains.sensors(), gains.reads(), hasDevice ? new int[0] : inputs, tickCost);
    overload = new Overload(gains, space, screen);
    initial = new InitialValues(states, space);
    diffuse = new boolean[states.length];
    corrected = new double[states.length * states.length];
    boolean late = false;
    for (int input : inputs) {
      late |= space.model.inputs().get(input).coversBefore();
    }
    predictsLate = late;
  }

  @Override
  public void reset() {
    waiting = false;
    for (int i = 0; i < states.length; i++) {
      memory[states[i]] = initial.fixed(i);
      memory[space.estimateSlot(states[i])] = initial.fixed(i);
      diffuse[i] = space.model.states().get(states[i]).initial() == null;
      waiting |= diffuse[i];
    }
    awaitsInputs = !initial.areFixed();
    owesPrediction = false;
    covariance.setDiagonal(gains.errors().prior());
    seeder.want(false);
    screen.reset();
    overload.reset();
  }

  @Override
  public final void step(long tick) {
    if (!screen.begin() || !start(tick)) {
      return;
    }
    begin(tick);
    if (owesPrediction) {
      space.swapWithEarlier();
      predictSoundly();
      space.swapWithEarlier();
    }
    measure(space.samples);
    correct(space.samples, tick, admit());
    if (!constrain()) {
      restart();
    }
    if (isLost()) {
      forget();
    }
    publish();
    System.arraycopy(currentCovariance(), 0, corrected, 0, corrected.length);
    qualify();
    owesPrediction = predictsLate;
    if (!predictsLate) {
      predictSoundly();
    }
  }

  /** Takes initial values from the inputs. Returns false while those have yet to come. */
  private boolean start(long tick) {
    if (awaitsInputs && !initial.areKnown()) {
      screen.flagAll(Fault.WAITING);
      return false;
    }
    if (awaitsInputs) {
      awaitsInputs = false;
      for (int i = 0; i < states.length; i++) {
        memory[states[i]] = initial.of(i);
      }
      if (tick > 0) {
        leaveSchedule();
      }
    }
    return true;
  }

  private void predictSoundly() {
    predict();
    if (!tidy()) {
      restart();
    }
  }

  /** Marks the estimates that are held, or that mean nothing yet. */
  private void qualify() {
    boolean clamped = false;
    for (int i = 0; i < states.length; i++) {
      clamped |= limits[i].isAtEnd(memory[space.estimateSlot(states[i])]);
    }
    boolean held = overload.conclude(clamped);
    for (int i = 0; i < states.length; i++) {
      diffuse[i] &= waiting || variance(i) > UNDETERMINED * gains.errors().diffuse()[i];
      space.undetermined[states[i]] = diffuse[i];
      if (waiting || diffuse[i]) {
        screen.flagAll(Fault.WAITING);
      }
      if (waiting || diffuse[i] || held) {
        space.sd[states[i]] = Double.NaN;
      }
    }
  }

  @Override
  public final boolean isLost() {
    return screen.isLost();
  }

  @Override
  public final boolean showsStandIns() {
    return waiting;
  }

  /** Prepares for a tick. */
  void begin(long tick) {}

  /** Sets each innovation to z − ĥ(x). */
  void measure(double[] samples) {
    reads.evaluate(memory, innovation);
    for (int j = 0; j < innovation.length; j++) {
      innovation[j] =
          Wrapping.shortestWay(samples[screen.channel(j)] - innovation[j], sensorPeriods[j]);
    }
  }

  /** Applies the gate. Returns whether this is an ordinary tick, with every sample fit to use. */
  private boolean admit() {
    boolean starting = waiting;
    for (int j = 0; j < innovation.length; j++) {
      starting |= seeder.isDue(j);
      if (overload.concerns(j)) {
        boolean outlier = Math.abs(innovation[j]) > screen.limit(j, innovationVariance(j));
        overload.review(j, innovation[j], waiting || seeder.isDue(j), outlier);
        measure(space.samples);
      }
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
        absorb(j);
        for (int i = 0; i < states.length; i++) {
          memory[states[i]] += covariance.gain[i] * innovation[j];
        }
      }
      moved = true;
      waiting = false;
    }
  }

  /** Finds a sensor's gain, and corrects the covariance by it. */
  void absorb(int sensor) {
    covariance.absorb(sensor, true);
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
      showSd(i);
    }
  }

  private void showSd(int state) {
    space.sd[states[state]] = gains.bounds().reportsSd() ? sd(state) : Double.NaN;
  }

  /** Shows the errors now in force. Returns false if a state is undetermined, and has none. */
  final boolean showErrors() {
    for (int i = 0; i < states.length; i++) {
      if (space.undetermined[states[i]]) {
        return false;
      }
      showSd(i);
    }
    System.arraycopy(currentCovariance(), 0, corrected, 0, corrected.length);
    return true;
  }

  final double variance(int state) {
    return currentCovariance()[state * states.length + state];
  }

  /** Returns the covariance in force, be it carried or scheduled. */
  double[] currentCovariance() {
    return covariance.entries;
  }

  @Override
  public final double correlation(int first, int second) {
    int n = states.length;
    double scale = Math.sqrt(corrected[first * n + first] * corrected[second * n + second]);
    return scale > 0 ? corrected[first * n + second] / scale : 0;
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
    for (int i = 0; i < states.length; i++) {
      memory[states[i]] = initial.of(i);
    }
    screen.flagAll(Fault.RESTARTED);
    forget();
  }

  /** Gives up what is known, so that the next sample starts the block. */
  void forget() {
    waiting = true;
    Arrays.fill(diffuse, true);
    seeder.want(true);
    covariance.setDiagonal(gains.errors().diffuse());
  }

  /** Has the covariance carried from here on, as it stands. */
  void leaveSchedule() {}

  /** Makes the covariance that of the prediction for a tick, if it has not been carried. */
  void takeUpCovariance(long tick) {}

  @Override
  public final boolean unroll(CompiledStep step) {
    for (int j = 0; j < innovation.length; j++) {
      if (screen.isBelief(j) || space.arrivals.isIntermittent(screen.channel(j))) {
        return false;
      }
    }
    return !predictsLate && step.afford(flow.cost()) && unrollTick(step);
  }

  /** Returns false if this kind has no steady form. */
  boolean unrollTick(CompiledStep step) {
    return false;
  }

  @Override
  public final long handOver(long tick) {
    long until = steadyUntil();
    return overload.isQuiet() ? until : 0;
  }

  long steadyUntil() {
    return 0;
  }

  @Override
  public void snapshot(Snapshot snapshot) {
    snapshot.of(covariance.entries);
    snapshot.of(corrected);
    snapshot.of(diffuse);
    awaitsInputs = snapshot.of(awaitsInputs);
    owesPrediction = snapshot.of(owesPrediction);
    waiting = snapshot.of(waiting);
    seeder.snapshot(snapshot);
    screen.snapshot(snapshot);
    overload.snapshot(snapshot);
  }

  @Override
  public final void widen(long tick, long ticksAway) {
    begin(tick);
    takeUpCovariance(tick);
    double[] mean = new double[states.length];
    Arrays.setAll(mean, i -> memory[states[i]]);
    TimeAway away = new TimeAway(space, states, mean, flow::advance);
    away.widen(covariance, covariance.transition, covariance.processNoise, ticksAway);
    for (int i = 0; i < states.length; i++) {
      if (!(covariance.variance(i) <= gains.errors().diffuse()[i])) {
        forget();
      }
    }
    for (int j = 0; j < innovation.length; j++) {
      screen.losePatience(j);
    }
  }
}
