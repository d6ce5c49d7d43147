package dev.steadygain.loop;

import dev.steadygain.acquisition.Frontend;
import dev.steadygain.filter.Filter;
import dev.steadygain.model.Model;
import dev.steadygain.output.OutputThreads;
import dev.steadygain.output.Recording;
import dev.steadygain.output.Row;
import dev.steadygain.output.RowFormat;
import dev.steadygain.output.RowSink;
import dev.steadygain.output.TextOutput;
import java.util.Arrays;

/**
 * A few ticks on made-up samples, which load the tick's code and time it while it is uncompiled.
 */
final class Rehearsal implements Frontend, RowSink {
  private static final int TICKS = 16;
  private static final int STALLED_TICK = 4;

  /** The earlier ticks start the filter, miss a sample, and load their code. */
  private static final int FIRST_TIMED_TICK = 10;

  private final VirtualClock clock = new VirtualClock();
  private final long periodNanos;
  private long sampledAt;
  private long fastestNanos = Long.MAX_VALUE;

  private Rehearsal(Model model) {
    periodNanos = (long) (1e9 * model.period());
  }

  /** Tells whether a tick takes under a quarter of the period. The filter is then reset. */
  static boolean keepsUp(Model model, Filter filter) {
    Rehearsal rehearsal = new Rehearsal(model);
    try (OutputThreads outputs = new OutputThreads(model, 0, unused -> {})) {
      outputs.add(new TextOutput(RowFormat.csv(model), Recording.nowhere()), 1);
      new Loop(model, filter, model.rate(), rehearsal, rehearsal.clock, outputs.andThen(rehearsal))
          .run(TICKS);
    }
    filter.reset();
    return rehearsal.fastestNanos < rehearsal.periodNanos / 4;
  }

  @Override
  public void sample(long tick, double[] samples, int[] faults) {
    sampledAt = System.nanoTime();
    Arrays.fill(samples, 1);
    Arrays.fill(faults, 0);
  }

  @Override
  public void accept(Row row) {
    if (row.tick() == STALLED_TICK) {
      clock.advance(periodNanos * 5 / 2);
    } else if (row.tick() >= FIRST_TIMED_TICK) {
      fastestNanos = Math.min(fastestNanos, System.nanoTime() - sampledAt);
    }
  }
}
