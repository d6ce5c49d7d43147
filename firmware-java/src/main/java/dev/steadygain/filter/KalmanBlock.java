package dev.steadygain.filter;

import dev.steadygain.codegen.Kernel;
import dev.steadygain.expression.Interval;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.kalman.Gaussian;
import dev.steadygain.kalman.KalmanSensor;
import dev.steadygain.kalman.Mixture;
import dev.steadygain.kalman.Posterior;
import dev.steadygain.kalman.Propagation;
import dev.steadygain.kalman.Regimes;
import dev.steadygain.kalman.Transition;
import dev.steadygain.kalman.TransitionCode;
import dev.steadygain.model.Model;

/**
 * The kinds {@code ekf} and {@code imm}: a {@link Mixture}, with all that guards it. Between ticks
 * the mixture lies in the memory, where {@link KalmanStep} takes the ordinary ones.
 */
final class KalmanBlock implements Recursion {
  /**
   * The long way clears tiny numbers, which would turn subnormal and slow, so it is taken this
   * often.
   */
  private static final int MAX_STEADY_RUN = 256;

  final BlockGains gains;
  final BlockAlgorithm.Kalman kalman;
  final FilterMemory space;
  final int[] states;
  final StateLimits[] limits;
  final KalmanSensor[] sensors;
  final Mixture mixture;
  final SampleScreen screen;

  /** Where the regimes, their whole, and the sensors' records begin in the memory. */
  final int regimeSlot;

  final int wholeSlot;
  final int recordSlot;

  /** How often the arithmetic has overflowed or left a function's domain. */
  long breakdowns;

  private final double[] memory;
  private final Transition transition;
  private final InitialValues initial;
  private final Overload overload;

  /** For each sensor, the state that it starts afresh when its outliers are believed. */
  private final int[] targets;

  private final double[] lastNis;

  private final NonlinearStart nonlinearStart;

  private boolean running;
  private boolean forgotten;

  /** Whether the states that start from the inputs must do so again. */
  private boolean renewing;

  private long startedAtTick;
  private double startedAtTime;

  KalmanBlock(BlockGains gains, FilterMemory space, BlockAlgorithm.Kalman kalman) {
    this.gains = gains;
    this.space = space;
    this.kalman = kalman;
    memory = space.memory;
    states = gains.states();
    int n = states.length;
    limits = new StateLimits[n];
    Interval[] clamps = new Interval[n];
    for (int i = 0; i < n; i++) {
      limits[i] = StateLimits.of(space.model.states().get(states[i]));
      clamps[i] = isClamped(i) ? limits[i].range() : Interval.WHOLE;
    }
    sensors = new KalmanSensor[gains.sensors().length];
    targets = new int[sensors.length];
    for (int j = 0; j < sensors.length; j++) {
      sensors[j] = new KalmanSensor(space.model, gains, j, memory);
      targets[j] = StateInitialiser.target(space.model, gains, j);
    }
    mixture = new Mixture(new Regimes(space.model, states), clamps);
    transition = new Transition(gains, space.variables);
    regimeSlot = space.reserve(slots(space.model, gains));
    recordSlot = regimeSlot + Mixture.slots(n, mixture.regimes.length);
    wholeSlot = recordSlot - Gaussian.slots(n);
    int[] inputs = space.inputsOf(gains.discretisation().terms());
    long tickCost = (long) mixture.regimes.length * (transition.cost() + 10L * n * n);
    screen = new SampleScreen(space, gains.sensors(), gains.reads(), inputs, tickCost);
    initial = new InitialValues(states, space);
    overload = new Overload(gains, space, screen);
    lastNis = new double[sensors.length];
    nonlinearStart = new NonlinearStart(n);
  }

  static int slots(Model model, BlockGains gains) {
    int regimes = new Regimes(model, gains.states()).count();
    return Mixture.slots(gains.states().length, regimes)
        + Mixture.RECORD_SLOTS * gains.sensors().length;
  }

  /** Returns the work of one tick, counted in additions and multiplications. */
  int cost() {
    int cost = transition.cost();
    for (KalmanSensor sensor : sensors) {
      cost += sensor.cost();
    }
    return cost * mixture.regimes.length;
  }

  @Override
  public void reset() {
    running = false;
    forgotten = false;
    renewing = false;
    startedAtTick = 0;
    breakdowns = 0;
    screen.reset();
    overload.reset();
    for (int i = 0; i < states.length; i++) {
      memory[wholeSlot + Gaussian.meanSlot(i)] = initial.fixed(i);
      memory[space.estimateSlot(states[i])] = initial.fixed(i);
    }
    clearRecords();
  }

  private void clearRecords() {
    for (int j = 0; j < sensors.length; j++) {
      memory[recordOf(j)] = Double.NaN;
    }
  }

  int recordOf(int sensor) {
    return recordSlot + Mixture.RECORD_SLOTS * sensor;
  }

  @Override
  public void step(long tick) {
    clearRecords();
    if (!screen.begin()) {
      startedAtTick = tick;
      return;
    }
    if (!predict(tick)) {
      startedAtTick = tick;
      screen.flagAll(Fault.WAITING);
      return;
    }
    for (int j = 0; j < sensors.length; j++) {
      sensors[j].usesChord = sensors[j].isCurved() && nonlinearStart.usesChords();
      admit(j);
    }
    for (int j = 0; j < sensors.length; j++) {
      if (screen.believe(j)) {
        inflateCovariance(j, tick);
      }
      if (screen.isUsable(j) && !(sensors[j].isBelief && space.elapsed == 0)) {
        correct(j);
      }
    }
    if (!mixture.combine()) {
      breakdowns++;
      screen.flagAll(Fault.RESTARTED);
      clearRecords();
      start(kalman.restartPrior(), tick);
    } else if (screen.isLost()) {
      start(kalman.restartPrior(), tick);
    }
    wrap();
    mixture.store(memory, regimeSlot);
    publish();
  }

  private void correct(int index) {
    KalmanSensor sensor = sensors[index];
    double sample = space.samples[screen.channel(index)];
    boolean continual =
        sensor.isBelief && space.arrivals.channels[screen.channel(index)].every == 1;
    sensor.noiseScale = continual && !space.onGrid ? space.model.period() / space.elapsed : 1;
    if (nonlinearStart.isActive() && !mixture.diffuse.remains()) {
      nonlinearStart.note(mixture.nis(sensor, sample), mixture.regimes);
    }
    mixture.correct(sensor, sample, memory, recordOf(index));
  }

  /** Brings the mixture to this tick. Returns false while it waits for inputs to start from. */
  private boolean predict(long tick) {
    if (!running) {
      running = initial.areKnown();
      if (running) {
        start(forgotten ? kalman.restartPrior() : kalman.prior(), tick);
      }
      return running;
    }
    if (!transition.crossesAnyGap()
        && space.elapsed > (double) screen.longestGap() * space.model.period()) {
      start(kalman.restartPrior(), tick);
      return true;
    }
    mixture.load(memory, regimeSlot);
    if (space.elapsed > 0) {
      System.arraycopy(space.during, 0, transition.point, space.inputSlot(0), space.inputs);
      transition.point[space.timeSlot] = memory[space.earlierTimeSlot];
      mixture.predict(transition, space.elapsed);
    }
    if (!renewing || !initial.areKnown()) {
      return true;
    }
    for (int i = 0; i < states.length; i++) {
      if (initial.followsInputs(i) && !isUnseen(i)) {
        for (Gaussian regime : mixture.regimes) {
          regime.mean[i] = initial.of(i);
          regime.covariance.setVariance(i, kalman.prior()[i]);
        }
      }
    }
    renewing = false;
    return true;
  }

  /** A total must not wind up beyond its range, and clamping it disturbs no other state. */
  boolean isClamped(int state) {
    return kalman.clamps() || isUnseen(state);
  }

  private boolean isUnseen(int state) {
    return Double.isNaN(kalman.restartPrior()[state]);
  }

  /** Starts every state from its initial value, but for those whose variance here is NaN. */
  private void start(double[] prior, long tick) {
    Gaussian whole = mixture.whole;
    whole.load(memory, wholeSlot);
    mixture.diffuse.clear();
    boolean curved = false;
    for (KalmanSensor sensor : sensors) {
      curved |= sensor.isCurved();
      sensor.glitchRun.signedLength = 0;
    }
    nonlinearStart.clear();
    for (int i = 0; i < states.length; i++) {
      boolean kept = Double.isNaN(prior[i]);
      whole.mean[i] = kept ? whole.mean[i] : initial.of(i);
      double variance = kept ? whole.covariance.variance(i) : prior[i];
      if (variance == Double.POSITIVE_INFINITY) {
        mixture.diffuse.add(i);
        variance = 0;
      }
      whole.covariance.setVariance(i, variance);
      boolean given =
          space.model.states().get(states[i]).initial() != null && variance == kalman.prior()[i];
      if (!kept && !given && variance > 0) {
        nonlinearStart.guess(i, variance);
      } else if (!kept && curved && variance > 0) {
        nonlinearStart.startWide();
      }
    }
    mixture.startFromWhole(space.model.period());
    startedAtTick = tick;
    startedAtTime = memory[space.timeSlot];
  }

  /** Applies the overload's rule and the gate, as the prediction stands before any correction. */
  private void admit(int sensor) {
    if (overload.concerns(sensor)) {
      boolean outlier = !passes(sensor);
      overload.review(sensor, mixture.innovation(), mixture.seesDiffuse(), outlier);
    }
    if (screen.hasGate(sensor) && screen.isUsable(sensor)) {
      screen.noteGate(sensor, passes(sensor) || mixture.seesDiffuse());
    }
  }

  private boolean passes(int sensor) {
    lastNis[sensor] = mixture.nis(sensors[sensor], space.samples[screen.channel(sensor)]);
    return !(lastNis[sensor] > squaredGate(sensor));
  }

  double squaredGate(int sensor) {
    return screen.limit(sensor, 1) * screen.limit(sensor, 1);
  }

  /** The estimate is what is wrong: widens every variance by the sample's NIS. */
  private void inflateCovariance(int sensor, long tick) {
    for (Gaussian regime : mixture.regimes) {
      for (int i = 0; i < states.length; i++) {
        double variance = regime.covariance.variance(i);
        double widest = Math.min(Math.max(kalman.restartPrior()[i], variance), Kernel.HUGE);
        regime.covariance.setVariance(
            i,
            isUnseen(i)
                ? variance
                : Math.min(variance * Math.min(lastNis[sensor], Kernel.HUGE), widest));
      }
    }
    int target = targets[sensor];
    if (target != StateInitialiser.NONE
        && kalman.restartPrior()[target] == Double.POSITIVE_INFINITY
        && !mixture.diffuse.touches(target)) {
      mixture.diffuse.add(target);
    }
    startedAtTick = tick;
  }

  /** Moves all regimes by the same whole turns, so that they stay comparable. */
  private void wrap() {
    for (int i = 0; i < states.length; i++) {
      double wrapped = limits[i].wrap(mixture.whole.mean[i]);
      double turns = wrapped - mixture.whole.mean[i];
      for (int r = 0; turns != 0 && r < mixture.regimes.length; r++) {
        mixture.regimes[r].mean[i] += turns;
      }
      mixture.whole.mean[i] = wrapped;
    }
  }

  private void publish() {
    boolean clamped = false;
    for (int i = 0; i < states.length; i++) {
      memory[space.estimateSlot(states[i])] = limits[i].range().clamp(mixture.whole.mean[i]);
      clamped |= limits[i].isAtEnd(mixture.whole.mean[i]);
    }
    boolean held = overload.conclude(clamped);
    for (int i = 0; i < states.length; i++) {
      boolean undetermined =
          mixture.diffuse.touches(i)
              || nonlinearStart.isUndetermined(i, mixture.whole.covariance.variance(i));
      boolean waiting =
          undetermined
              || screen.isLost()
              || memory[space.timeSlot] < startedAtTime + kalman.fade()[i];
      if (waiting) {
        screen.flagAll(Fault.WAITING);
      }
      space.undetermined[states[i]] = undetermined;
      space.varianceSlots[states[i]] =
          waiting || held ? FilterMemory.NO_SLOT : covarianceSlot(i, i);
    }
  }

  private int covarianceSlot(int row, int column) {
    return wholeSlot + Gaussian.covarianceSlot(states.length, row, column);
  }

  @Override
  public boolean isLost() {
    return screen.isLost();
  }

  @Override
  public boolean unroll(CompiledStep step) {
    if (!TransitionCode.isStraight(kalman.method()) || !step.afford(cost())) {
      return false;
    }
    new KalmanStep(step, this).emit();
    return true;
  }

  @Override
  public long handOver(long tick) {
    for (KalmanSensor sensor : sensors) {
      if (sensor.glitchRun.signedLength != 0) {
        return 0;
      }
    }
    return running
            && !renewing
            && !nonlinearStart.isActive()
            && screen.isFaultless()
            && overload.isQuiet()
        ? tick + MAX_STEADY_RUN
        : 0;
  }

  @Override
  public double correlation(int first, int second) {
    double scale =
        Math.sqrt(memory[covarianceSlot(first, first)] * memory[covarianceSlot(second, second)]);
    return scale > 0 ? memory[covarianceSlot(first, second)] / scale : 0;
  }

  @Override
  public void snapshot(Snapshot snapshot) {
    snapshot.of(mixture.diffuse.columns);
    mixture.diffuse.rank = snapshot.of(mixture.diffuse.rank);
    nonlinearStart.snapshot(snapshot);
    for (KalmanSensor sensor : sensors) {
      sensor.glitchRun.signedLength = snapshot.of(sensor.glitchRun.signedLength);
    }
    running = snapshot.of(running);
    forgotten = snapshot.of(forgotten);
    renewing = snapshot.of(renewing);
    startedAtTick = snapshot.of(startedAtTick);
    startedAtTime = snapshot.of(startedAtTime);
    screen.snapshot(snapshot);
    overload.snapshot(snapshot);
  }

  @Override
  public void widen(long tick, long ticksAway) {
    if (!running) {
      return;
    }
    Gaussian whole = mixture.whole;
    whole.load(memory, wholeSlot);
    for (int i = 0; i < mixture.chain.bursts(); i++) {
      transition.setBurst(i, mixture.chain.share(i));
    }
    // The last point that is tried, with the inputs at rest, leaves its F and Q here.
    Propagation oneTick = new Propagation(states.length);
    TimeAway away = new TimeAway(space, states, whole.mean, point -> advance(point, oneTick));
    away.widen(whole.covariance, oneTick.transition, oneTick.noise.entries, ticksAway);
    mixture.startFromWhole(space.model.period());
    if (!mixture.combine()) {
      start(kalman.restartPrior(), tick);
    }
    mixture.store(memory, regimeSlot);
    renewing = true;
    for (int j = 0; j < sensors.length; j++) {
      screen.losePatience(j);
    }
  }

  private void advance(double[] point, Propagation oneTick) {
    double[] mean = mixture.whole.mean.clone();
    System.arraycopy(point, 0, transition.point, 0, point.length);
    oneTick.clear();
    transition.advance(mean, space.model.period(), oneTick);
    for (int i = 0; i < states.length; i++) {
      point[states[i]] = mean[i];
    }
  }

  /** Gives up all that the sensors have told, so that the next samples start the block. */
  void forget() {
    running = false;
    forgotten = true;
  }

  void read(Posterior into, long tick) {
    into.moments.load(memory, wholeSlot);
    System.arraycopy(
        mixture.diffuse.columns, 0, into.diffuse.columns, 0, into.diffuse.columns.length);
    into.diffuse.rank = mixture.diffuse.rank;
    for (int r = 0; r < mixture.regimes.length; r++) {
      into.regimeProbabilities[r] = memory[regimeSlot + r * Gaussian.slots(states.length)];
    }
    for (int i = 0; i < states.length; i++) {
      into.undetermined[i] = space.undetermined[states[i]];
    }
    System.arraycopy(memory, 0, into.point, 0, into.point.length);
    into.followsLastTick = startedAtTick != tick;
  }

  /** Shows a better posterior in place of the filter's own. */
  void show(Posterior better) {
    better.moments.store(memory, wholeSlot);
    for (int i = 0; i < states.length; i++) {
      memory[space.estimateSlot(states[i])] =
          limits[i].range().clamp(limits[i].wrap(better.moments.mean[i]));
      if (space.undetermined[states[i]] && !better.undetermined[i]) {
        space.undetermined[states[i]] = false;
        space.varianceSlots[states[i]] = covarianceSlot(i, i);
      }
    }
    boolean waiting = false;
    for (int state : states) {
      waiting |= space.varianceSlots[state] == FilterMemory.NO_SLOT;
    }
    if (!waiting) {
      screen.unflagAll(Fault.WAITING);
    }
  }
}
