package dev.steadygain.filter;

import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.GainRow;

/**
 * The recursion with gains worked out beforehand. After a lost or rejected sample those gains no
 * longer fit, so the block carries its covariance until that has settled, and then returns to them.
 */
sealed class ScheduledBlock extends DesignedGainBlock
    permits AdaptiveBlock, RegressionBlock, FeedbackBlock {
  /** Where the current gain lies in the memory. */
  private final int gainSlot;

  private final GainRow[] rows;
  private int current;
  private boolean onSchedule;

  ScheduledBlock(BlockGains gains, FilterMemory space) {
    super(gains, space);
    rows = gains.schedule().toArray(new GainRow[0]);
    gainSlot = space.reserve(rows[0].gain().length);
  }

  @Override
  public void reset() {
    super.reset();
    onSchedule = gains.startsOnSchedule();
    enter(0);
  }

  final GainRow row() {
    return rows[current];
  }

  @Override
  void begin(long tick) {
    int due = current;
    while (due + 1 < rows.length && rows[due + 1].from() <= tick) {
      due++;
    }
    if (due != current) {
      enter(due);
    }
  }

  private void enter(int index) {
    current = index;
    System.arraycopy(row().gain(), 0, memory, gainSlot, row().gain().length);
    for (int j = 0; j < innovation.length; j++) {
      memory[space.limitSlot(gains.sensors()[j])] = screen.limit(j, row().innovationVariance()[j]);
    }
  }

  @Override
  final double innovationVariance(int sensor) {
    double scheduled = row().innovationVariance()[sensor];
    return onSchedule ? scheduled : Math.max(scheduled, super.innovationVariance(sensor));
  }

  @Override
  final void correct(double[] samples, long tick, boolean ordinary) {
    if (onSchedule && ordinary) {
      applyGain();
      return;
    }
    takeUpCovariance(tick);
    super.correct(samples, tick, ordinary);
    onSchedule = screen.isClean() && (tick == 0 ? gains.startsOnSchedule() : mayReturn());
  }

  @Override
  final void takeUpCovariance(long tick) {
    if (onSchedule && tick > 0) {
      covariance.setReported(rows[row().from() == tick ? current - 1 : current].covariance());
      covariance.predict();
    }
    leaveSchedule();
  }

  @Override
  final void leaveSchedule() {
    onSchedule = false;
    dropHistory();
  }

  /** Early rows of the schedule may claim less error than there now is. */
  private boolean mayReturn() {
    boolean covered = covariance.hasSettled();
    for (int i = 0; covered && current + 1 < rows.length && i < states.length; i++) {
      covered = scheduledSd(i) * (1 + 1e-6) >= covariance.reportedSd(i);
    }
    return covered;
  }

  /** x ← x + Kν. */
  void applyGain() {
    addProducts(innovation);
  }

  /** Adds the gain times a vector of the gain's width to the states. */
  final void addProducts(double[] weighed) {
    for (int i = 0; i < states.length; i++) {
      double x = memory[states[i]];
      for (int j = 0; j < weighed.length; j++) {
        x += memory[gainSlot + i * weighed.length + j] * weighed[j];
      }
      memory[states[i]] = x;
    }
  }

  @Override
  boolean unrollTick(CompiledStep step) {
    unrollFrom(step, unrolledInnovations(step, step.predicted()));
    return true;
  }

  /** Returns the innovations at a point, having required each to pass its gate. */
  final int[] unrolledInnovations(CompiledStep step, int[] point) {
    int[] values = new int[innovation.length];
    for (int j = 0; j < values.length; j++) {
      values[j] = step.innovation(this, j, point);
      if (screen.hasGate(j)) {
        int limit = step.program.load(space.limitSlot(gains.sensors()[j]));
        step.program.requireNoLarger(values[j], limit);
      }
    }
    return values;
  }

  /** Unrolls {@link #addProducts} and the rest of the tick. */
  final void unrollFrom(CompiledStep step, int[] weighed) {
    int[] point = step.predicted();
    for (int i = 0; i < states.length; i++) {
      for (int j = 0; j < weighed.length; j++) {
        int gain = step.program.load(gainSlot + i * weighed.length + j);
        point[states[i]] = step.program.addProduct(point[states[i]], gain, weighed[j]);
      }
    }
    step.finish(this, point);
  }

  /** Forgets whatever holds only along an unbroken run of ordinary ticks. */
  void dropHistory() {}

  @Override
  final double sd(int state) {
    return onSchedule ? scheduledSd(state) : super.sd(state);
  }

  @Override
  final double[] currentCovariance() {
    return onSchedule ? row().covariance() : super.currentCovariance();
  }

  private double scheduledSd(int state) {
    return Math.sqrt(row().covariance()[state * states.length + state]);
  }

  @Override
  final void predict() {
    flow.advance(memory);
    if (!onSchedule) {
      covariance.predict();
    }
  }

  @Override
  final void forget() {
    super.forget();
    onSchedule = false;
  }

  @Override
  final long steadyUntil() {
    if (!onSchedule || !screen.isClean()) {
      return 0;
    }
    return current + 1 < rows.length ? rows[current + 1].from() : Long.MAX_VALUE;
  }

  /** The subclasses do more at each row, which only the long way does for them. */
  @Override
  public final long takeUpGains(long tick) {
    if (getClass() != ScheduledBlock.class || handOver(tick) == 0) {
      return 0;
    }
    begin(tick);
    return showErrors() ? steadyUntil() : 0;
  }

  @Override
  public void snapshot(Snapshot snapshot) {
    super.snapshot(snapshot);
    current = snapshot.of(current);
    onSchedule = snapshot.of(onSchedule);
  }
}
