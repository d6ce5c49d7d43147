package dev.steadygain.loop;

import dev.steadygain.acquisition.Frontend;
import dev.steadygain.filter.Filter;
import dev.steadygain.gains.Gains;
import dev.steadygain.hal.clock.Clock;
import dev.steadygain.model.Model;
import dev.steadygain.output.ClampedEstimates;
import dev.steadygain.output.FaultTally;
import dev.steadygain.output.Row;
import dev.steadygain.output.RowSink;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Runs a filter on a fixed grid: its kth tick is due k/rate after the start. A tick whose successor
 * is already due is missed, and predicted through, so that lateness never shifts the grid or causes
 * a burst of samples. Where the frontend is the clock there is no grid, and each sample is a tick.
 * A tick never allocates, logs or takes a lock.
 *
 * <p>A loop runs once. Only {@link #stop}, {@link #ticks} and {@link #pulse} are for other threads.
 */
public final class Loop {
  public static final long FOREVER = Long.MAX_VALUE;

  /** Lets a feedback circuit settle on its first output. */
  private static final long LEAD_NANOS = 1_000_000;

  /** Catching up takes time too, but a board too slow for its rate must still take samples. */
  private static final int MAX_CATCH_UPS = 3;

  private final Filter filter;
  private final Frontend frontend;
  private final Clock clock;
  private final RowSink sink;
  private final double periodNanos;
  private final long mostMissedRows;
  private final double[] samples;
  private final int[] faults;
  private final Row row;
  private final FaultTally tally;
  private final ClampedEstimates rangeEnds;
  private final IntToDoubleFunction estimates; // Made once, since a tick may not allocate.
  private final Lateness lateness = new Lateness();
  private final AtomicLong ticks = new AtomicLong();
  private volatile boolean stopped;
  private volatile boolean awaitingSample;
  private @Nullable Thread runner;
  private long origin;
  private long firstTick;
  private boolean resumed;
  private long missed;

  /** The sink sees each row on the loop's thread. The frontend stays the caller's to close. */
  public Loop(Gains gains, Frontend frontend, Clock clock, RowSink sink) {
    this(gains, gains.model().rate(), frontend, clock, sink);
  }

  /** Ticks at another rate than the gains were designed for, to find what a board can keep up. */
  public Loop(Gains gains, double rate, Frontend frontend, Clock clock, RowSink sink) {
    this(gains.model(), Filter.of(gains), rate, frontend, clock, sink);
  }

  /** Takes over a filter of the model, which goes on from its own tick if it has been resumed. */
  public Loop(
      Model model, Filter filter, double rate, Frontend frontend, Clock clock, RowSink sink) {
    this.frontend = frontend;
    this.clock = clock;
    this.sink = sink;
    this.filter = filter;
    periodNanos = 1e9 / rate;
    mostMissedRows = (long) Math.max(4096, Math.min(4 * rate, 32_768));
    samples = new double[filter.channels().size()];
    faults = new int[samples.length];
    row = new Row(model);
    estimates = row::estimate;
    tally = new FaultTally(model);
    rangeEnds = new ClampedEstimates(model);
  }

  /** Returns the number of ticks in a run of so many seconds, which is at least one. */
  public static long ticksIn(double seconds, double rate) {
    return Math.max(1, Math.round(seconds * rate));
  }

  /** Runs on the calling thread for so many ticks, missed ones included, or until stopped. */
  public void run(long count) {
    setRunner(Thread.currentThread());
    firstTick = filter.ticks();
    resumed = firstTick > 0;
    long end = firstTick + Math.min(count, FOREVER - firstTick);
    try {
      frontend.actuate(filter);
      origin = clock.nanos() + LEAD_NANOS;
      boolean clocked = frontend.isClock();
      while (filter.ticks() < end
          && (clocked ? awaitSample() : !frontend.hasEnded() && awaitTick(end))) {
        tick();
      }
    } finally {
      setRunner(null);
    }
  }

  private void tick() {
    frontend.sample(filter.ticks(), samples, faults);
    filter.step(samples);
    frontend.actuate(filter);
    publish(1);
  }

  private boolean awaitSample() {
    awaitingSample = true;
    boolean came = !stopped && frontend.awaitSample();
    awaitingSample = false;
    return came;
  }

  /** Waits for the next tick that can still be on time. Returns whether there is one. */
  private boolean awaitTick(long end) {
    long deadline = deadline(filter.ticks());
    clock.waitUntil(deadline);
    long now = clock.nanos();
    if (stopped || now - deadline < 0) {
      return false;
    }
    lateness.add(now - deadline);
    for (int i = 0; i < MAX_CATCH_UPS && now - deadline(filter.ticks() + 1) >= 0; i++) {
      long current =
          Math.max(filter.ticks() + 1, firstTick + (long) ((now - origin) / periodNanos));
      missUntil(Math.min(current, end));
      if (stopped || filter.ticks() == end) {
        return false;
      }
      now = clock.nanos();
    }
    return true;
  }

  private long deadline(long tick) {
    return origin + (long) ((tick - firstTick) * periodNanos);
  }

  /** Of a very long stall only the last ticks get rows, so that it ends quickly. */
  private void missUntil(long tick) {
    long first = filter.ticks();
    filter.skip(tick - first - mostMissedRows);
    long standsFor = filter.ticks() - first + 1;
    while (filter.ticks() < tick) {
      frontend.miss(filter.ticks(), samples, faults);
      filter.step(samples);
      publish(standsFor);
      standsFor = 1;
    }
    missed += tick - first;
    frontend.actuate(filter);
  }

  private void publish(long standsFor) {
    row.fill(samples, faults, filter);
    if (resumed) {
      resumed = false;
      row.markResumed();
    }
    tally.add(row, standsFor);
    rangeEnds.add(estimates);
    sink.accept(row);
    ticks.lazySet(filter.ticks() - firstTick);
  }

  /** Ends the run after the tick in hand, without waiting for the next deadline. */
  public synchronized void stop() {
    stopped = true;
    if (runner != null) {
      runner.interrupt();
    }
  }

  private synchronized void setRunner(@Nullable Thread thread) {
    runner = thread;
    if (thread == null && stopped) {
      Thread.interrupted();
    }
  }

  /** Returns this run's ticks so far, missed ones included. */
  public long ticks() {
    return ticks.get();
  }

  /**
   * Returns a number that is 0 at first, and then keeps changing while the loop is alive. To wait
   * for a silent sender is to be alive, since starting again would not help.
   */
  public long pulse() {
    return awaitingSample ? System.nanoTime() & Long.MAX_VALUE : ticks();
  }

  public Frontend frontend() {
    return frontend;
  }

  public long missed() {
    return missed;
  }

  public Lateness lateness() {
    return lateness;
  }

  public FaultTally faults() {
    return tally;
  }

  public ClampedEstimates rangeEnds() {
    return rangeEnds;
  }

  public Filter filter() {
    return filter;
  }
}
