package dev.steadygain.loop;

import dev.steadygain.acquisition.SimulatedBoard;
import dev.steadygain.filter.Filter;
import dev.steadygain.gains.Gains;
import dev.steadygain.hal.clock.Clock;
import dev.steadygain.model.Model;
import dev.steadygain.output.FaultNotices;
import dev.steadygain.output.OutputThreads;
import dev.steadygain.output.Recording;
import dev.steadygain.output.Row;
import dev.steadygain.output.RowFormat;
import dev.steadygain.output.RowSink;
import dev.steadygain.output.TextOutput;

/**
 * Has the JVM load and compile the tick and the writing of rows before the first real tick, by
 * running a spare filter on a simulated board. No bus is touched.
 */
public final class WarmUp implements RowSink {
  private static final double MAX_SLOW_RATE = 1000;

  private static final int TICKS = 6000;
  private static final long MAX_NANOS = 250_000_000;
  private static final long MAX_PAUSE_NANOS = 50_000_000;

  /** Stalls come only at first, so that the filter's compiled step gets its turn. */
  private static final int TICKS_BETWEEN_STALLS = 10;

  private final VirtualClock clock = new VirtualClock();
  private final Clock realClock = Clock.precise();
  private final long end = realClock.nanos() + MAX_NANOS;
  private final long stallNanos;
  private final Loop loop;

  private WarmUp(Gains gains, RowSink outputs) {
    stallNanos = (long) (3.5e9 / gains.model().rate());
    loop = new Loop(gains, new SimulatedBoard(gains, 0), clock, outputs.andThen(this));
  }

  /**
   * Readies a run's own fresh filter, and leaves it as it was. A slow loop has time for a tick that
   * is not yet compiled, so there the filter only takes a few steps, which starts much sooner.
   */
  public static void run(Gains gains, Filter filter) {
    if (gains.model().rate() > MAX_SLOW_RATE || !Rehearsal.keepsUp(gains.model(), filter)) {
      run(gains);
    }
  }

  public static void run(Gains gains) {
    long start = System.nanoTime();
    Model model = gains.model();
    try (OutputThreads outlets = new OutputThreads(model, 0, unused -> {});
        FaultNotices notices = new FaultNotices(model, unused -> {})) {
      outlets.add(new TextOutput(RowFormat.csv(model), Recording.nowhere()), 1);
      outlets.start(() -> {});
      new WarmUp(gains, outlets.andThen(notices)).loop.run(TICKS);
    }
    // The compiler works in the background, and is further behind on a slower board.
    long now = System.nanoTime();
    Clock.lowPower().waitUntil(now + Math.min((now - start) / 2, MAX_PAUSE_NANOS));
  }

  @Override
  public void accept(Row row) {
    if (row.tick() < TICKS / 3 && row.tick() % TICKS_BETWEEN_STALLS == 0) {
      clock.advance(stallNanos);
    }
    long now = realClock.nanos();
    realClock.waitUntil(now + (row.tick() == 0 ? 300_000 : 100));
    if (now - end > 0) {
      loop.stop();
    }
  }
}
