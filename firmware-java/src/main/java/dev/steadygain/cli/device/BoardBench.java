package dev.steadygain.cli.device;

import dev.steadygain.acquisition.Frontend;
import dev.steadygain.gains.Gains;
import dev.steadygain.hal.clock.Clock;
import dev.steadygain.loop.Loop;
import dev.steadygain.loop.VirtualClock;
import dev.steadygain.output.OutputThreads;
import dev.steadygain.output.Recording;
import dev.steadygain.output.RowFormat;
import dev.steadygain.output.Status;
import dev.steadygain.output.TextOutput;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;

/** Runs the loop as {@code run} does, CSV included, at rates of its own choosing. */
record BoardBench(Gains gains, AdcSource adc, TimingOptions timing) {

  /** Each rate tried is this share of the one before. */
  private static final double STEP_DOWN = 0.7;

  private static final double LOWEST_RATE = 10;

  /** A finished run, which took so long in real time. */
  record RateTrial(Loop loop, long dropped, long nanos) {
    /** A punctual tick that finds no sample, as from a slow converter, is no use either. */
    boolean keptUp() {
      return dropped == 0
          && IntStream.range(0, loop.filter().channels().size())
              .allMatch(
                  channel -> loop.faults().count(channel, Status.MISSING) * 100 < loop.ticks());
    }
  }

  RateTrial at(double rate, double seconds) {
    return run(rate, timing.clock(rate), Loop.ticksIn(seconds, rate));
  }

  /** Returns the mean time of a tick that follows its predecessor at once. */
  double tickNanos(double seconds) {
    for (long ticks = 1; ; ticks *= 4) {
      long nanos = run(gains.model().rate(), new VirtualClock(), ticks).nanos();
      if (nanos > seconds * 1e9 / 4) {
        return (double) nanos / ticks;
      }
    }
  }

  /** Tries rates from a ceiling downwards, and returns the first that passes, or else NaN. */
  static double highestRate(double ceiling, DoublePredicate passes) {
    double rate = twoDigits(ceiling);
    while (!passes.test(rate)) {
      rate = twoDigits(rate * STEP_DOWN);
      if (rate < LOWEST_RATE) {
        return Double.NaN;
      }
    }
    return rate;
  }

  private static double twoDigits(double rate) {
    return BigDecimal.valueOf(rate).round(new MathContext(2, RoundingMode.DOWN)).doubleValue();
  }

  private RateTrial run(double rate, Clock clock, long ticks) {
    OutputThreads outlets = new OutputThreads(gains.model(), rate, unused -> {});
    Loop loop;
    long nanos;
    try (outlets;
        Frontend frontend = adc.open(gains, rate, 1, unused -> {})) {
      outlets.add(new TextOutput(RowFormat.csv(gains.model()), Recording.nowhere()), 1);
      loop = new Loop(gains, rate, frontend, clock, outlets);
      outlets.start(loop::stop);
      nanos = time(loop, ticks);
    }
    return new RateTrial(loop, outlets.dropped(loop.ticks()), nanos);
  }

  /** Each trial has a thread of its own, or the next one's writer would inherit its CPU. */
  private long time(Loop loop, long ticks) {
    CompletableFuture<Long> finished =
        CompletableFuture.supplyAsync(
            () -> {
              timing.tuneThisThread();
              long start = System.nanoTime();
              loop.run(ticks);
              return System.nanoTime() - start;
            },
            task -> new Thread(task, "steadygain-loop").start());
    try {
      return finished.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }
}
