package dev.steadygain.hil;

import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.FieldGains;
import dev.steadygain.gains.Gains;
import dev.steadygain.gains.GainsFile;
import dev.steadygain.hil.protocol.HilMode;
import dev.steadygain.hil.protocol.StartCommand;
import dev.steadygain.linalg.Matrices;
import dev.steadygain.loop.Loop;
import dev.steadygain.model.Model;
import dev.steadygain.montecarlo.Horizon;
import java.util.Arrays;

/**
 * A bench test to be run.
 *
 * @param seed chooses where the faults fall
 * @param buffer the seconds of samples to send ahead in real time
 * @param mostMissed the percentage of ticks that may be missed, and that may be underruns
 * @param loopTolerance the analog loop's largest error in volts; 0 to take it from the model
 */
record HilPlan(
    Gains gains,
    HilMode mode,
    Stimulus signal,
    FaultInjection faults,
    long seed,
    double buffer,
    double mostMissed,
    double loopTolerance) {
  private static final int LOCKSTEP_WINDOW = 16_384;
  private static final int MIN_WINDOW = 4;
  private static final double REAL_TIME_SECONDS = 10;

  /**
   * Returns a length that makes a sharp test of the error, but that an unstable signal survives and
   * that a user will wait for.
   */
  static long usualTicks(Gains gains, HilMode mode) {
    FieldGains field = gains.field();
    long ticks =
        field == null
            ? Horizon.usualTicks(gains.model())
            : Horizon.ofFields(gains.model(), field.stepping(), field.settling()).ticks();
    if (field == null
        ? gains.blocks().stream().noneMatch(HilPlan::grows)
        : Arrays.stream(field.stepping().slopes()).allMatch(slope -> slope <= 0)) {
      ticks = Math.max(ticks, Math.min(10 * ticks, 100_000));
    }
    return mode == HilMode.LOCKSTEP
        ? ticks
        : Math.min(
            ticks, Math.max(MIN_WINDOW, Loop.ticksIn(REAL_TIME_SECONDS, gains.model().rate())));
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
    return mode != HilMode.LOCKSTEP;
  }

  StartCommand start() {
    long wanted =
        isTimed() ? Math.max(MIN_WINDOW, Loop.ticksIn(buffer, model().rate())) : LOCKSTEP_WINDOW;
    return new StartCommand(
        mode,
        ticks(),
        (int) Math.min(wanted, StartCommand.widestWindow(model())),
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
        + VerdictText.count(ticks(), "tick")
        + " ("
        + VerdictText.time(ticks(), model())
        + ") of "
        + signal.description()
        + (injected.isEmpty() ? "" : ", with " + injected);
  }
}
