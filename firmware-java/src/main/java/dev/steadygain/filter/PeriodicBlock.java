package dev.steadygain.filter;

import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.GainRow;

/**
 * The recursion for sensors at their own rates, whose gains repeat in a cycle. The block carries
 * its covariance until that has settled on the cycle's, and again whenever a sample comes out of
 * turn.
 */
final class PeriodicBlock extends DesignedGainBlock {
  private static final int CARRYING = -1;

  private final GainRow[] rows;
  private final int[] every;
  private final boolean hasWholeCycle;

  /** The row of the last tick that was corrected. */
  private int phase;

  PeriodicBlock(BlockGains gains, FilterMemory space) {
    super(gains, space);
    rows = gains.schedule().toArray(new GainRow[0]);
    every = new int[innovation.length];
    boolean whole = true;
    for (int j = 0; j < every.length; j++) {
      every[j] = space.observations.get(gains.sensors()[j]).sampling().every();
      whole &= rows.length % every[j] == 0;
    }
    hasWholeCycle = whole;
  }

  @Override
  public void reset() {
    super.reset();
    phase = CARRYING;
  }

  private int nextPhase() {
    return phase + 1 == rows.length ? 0 : phase + 1;
  }

  @Override
  void measure(double[] samples) {
    super.measure(samples);
    leaveUnlessInTurn();
  }

  private void leaveUnlessInTurn() {
    for (int j = 0; phase != CARRYING && j < every.length; j++) {
      if (screen.isUsable(j) != (nextPhase() % every[j] == 0)) {
        takeUpCovariance(0);
      }
    }
  }

  @Override
  void takeUpCovariance(long tick) {
    if (phase != CARRYING) {
      covariance.setReported(rows[phase].covariance());
      covariance.predict();
      phase = CARRYING;
    }
  }

  @Override
  double innovationVariance(int sensor) {
    return phase == CARRYING
        ? super.innovationVariance(sensor)
        : rows[nextPhase()].innovationVariance()[sensor];
  }

  @Override
  void correct(double[] samples, long tick, boolean ordinary) {
    if (!screen.isFaultless()) {
      takeUpCovariance(tick);
    }
    if (phase == CARRYING) {
      super.correct(samples, tick, ordinary);
      phase = hasWholeCycle && screen.isClean() && covariance.hasSettled() ? 0 : CARRYING;
      return;
    }
    phase = nextPhase();
    double[] gain = rows[phase].gain();
    for (int j = 0; j < every.length; j++) {
      for (int i = 0; screen.isUsable(j) && i < states.length; i++) {
        memory[states[i]] += gain[i * every.length + j] * innovation[j];
      }
    }
  }

  @Override
  double[] currentCovariance() {
    return phase == CARRYING ? super.currentCovariance() : rows[phase].covariance();
  }

  @Override
  double sd(int state) {
    return phase == CARRYING ? super.sd(state) : Math.sqrt(variance(state));
  }

  @Override
  void predict() {
    flow.advance(memory);
    if (phase == CARRYING) {
      covariance.predict();
    }
  }

  @Override
  void forget() {
    super.forget();
    phase = CARRYING;
  }

  @Override
  public void snapshot(Snapshot snapshot) {
    super.snapshot(snapshot);
    phase = snapshot.of(phase);
  }
}
