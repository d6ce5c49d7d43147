package dev.steadygain.hil;

import dev.steadygain.ensemble.Horizon;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.Gains;
import dev.steadygain.gains.GainsFile;
import dev.steadygain.linalg.Matrices;
import dev.steadygain.link.Mode;
import dev.steadygain.link.Start;
import dev.steadygain.loop.Loop;
import dev.steadygain.model.Model;

/**
 * A bench test to be run.
 *
 * @param seed chooses where the faults fall
 * @param buffer the seconds of samples to send ahead in real time
 * @param mostMissed the percentage of ticks that may be missed, and that may be underruns
 * @param loopTolerance the analog loop's largest error in volts; 0 to take it from the model
 */
record Plan(
    Gains gains,
    Mode mode,
    Signal signal,
    Faults faults,
    long seed,
    double buffer,
    double mostMissed,
    double loopTolerance) {
  private static final int LOCKSTEP_WINDOW = 16_384;
  private static final int LEAST_WINDOW = 4;
  private static final double REAL_TIME_SECONDS = 10;

  /**
   * Returns a length that makes a sharp test of the error, but that an unstable signal survives and
   * that a user will wait for.
   */
  static long usualTicks(Gains gains, Mode mode) {
    long ticks = Horizon.usualTicks(gains.model());
    if (gains.blocks().stream().noneMatch(Plan::grows)) {
      ticks = Math.max(ticks, Math.min(10 * ticks, 100_000));
    }
    return mode == Mode.LOCKSTEP
        ? ticks
        : Math.min(
            ticks, Math.max(LEAST_WINDOW, Loop.ticksIn(REAL_TIME_SECONDS, gains.model().rate())));
  }

  private static boolean grows(BlockGains block) {
    int size = block.states().length;
    return Matrices.spectralRadius(Matrices.of(size, size, block.errors().transition())) > 1 + 1e-6;
  }

  Model model() {
    return gains.model();
  }

  long ticks() {
    return signal.ticks();
  }

  boolean isTimed() {
    return mode != Mode.LOCKSTEP;
  }

  Start start() {
    long wanted =
        isTimed() ? Math.max(LEAST_WINDOW, Loop.ticksIn(buffer, model().rate())) : LOCKSTEP_WINDOW;
    return new Start(
        mode,
        ticks(),
        (int) Math.min(wanted, Start.widestWindow(model())),
        GainsFile.format(gains));
  }

  /** Returns what is run, as a sentence with no full stop. */
  String description() {
    String how =
        switch (mode) {
          case LOCKSTEP -> "in lockstep";
          case REALTIME -> "in real time";
          case ANALOG -> "through the DAC and the ADC";
        };
    String injected = faults.description();
    return gains.filterName()
        + " "
        + how
        + ", "
        + Wording.count(ticks(), "tick")
        + " ("
        + Wording.time(ticks(), model())
        + ") of "
        + signal.description()
        + (injected.isEmpty() ? "" : ", with " + injected);
  }
}
