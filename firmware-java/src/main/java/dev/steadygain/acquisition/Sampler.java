package dev.steadygain.acquisition;

import dev.steadygain.hal.source.Pace;
import dev.steadygain.hal.source.ReadStatus;
import dev.steadygain.hal.source.Sender;
import dev.steadygain.hal.source.Source;
import dev.steadygain.model.Channel;
import dev.steadygain.model.Model;
import dev.steadygain.output.Status;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns one source's readings into its channels' samples, when each is due and in its own unit. */
final class Sampler {
  private static final int WARMING_READS = 1500;
  private static final long MAX_WARMING_NANOS = 50_000_000;

  /** So many bad reads in a row are no glitch. */
  private static final int TROUBLED_READS = 3;

  final WiredSource wired;
  final Source source;
  final SourceHealth health;

  private final SourceReader reader;
  private final @Nullable SourceThread thread;
  private final double[] values;
  private final ReadStatus[] outcomes;
  private final int[] places;
  private final Conversion[] conversions;
  private final int[] every;
  private final long[] nextDue;
  private final int sourceEvery;
  private final long periodNanos;
  private final boolean real;

  /** Whether a channel is sampled only when it is due, and not whenever a reading comes. */
  private final boolean scheduled;

  private int troubledReads;

  /** A simulated source, which gives samples when they are due and takes no time worth knowing. */
  static Sampler simulated(Model model, WiredSource wired, Source source) {
    return new Sampler(model, wired, source, model.rate(), null, false);
  }

  /** The thread, if there is one, closes the source. */
  Sampler(
      Model model, WiredSource wired, Source source, double rate, @Nullable SourceThread thread) {
    this(model, wired, source, rate, thread, true);
  }

  private Sampler(
      Model model,
      WiredSource wired,
      Source source,
      double rate,
      @Nullable SourceThread thread,
      boolean real) {
    this.wired = wired;
    this.source = source;
    this.thread = thread;
    this.real = real;
    List<Channel> channels = wired.channels();
    reader = new SourceReader(source, channels.size(), rate);
    values = reader.values;
    outcomes = reader.outcomes;
    Arrays.fill(outcomes, ReadStatus.NOT_FRESH);
    places = channels.stream().mapToInt(model.channels()::indexOf).toArray();
    conversions = channels.stream().map(Conversion::new).toArray(Conversion[]::new);
    every = channels.stream().mapToInt(channel -> channel.sampling().every()).toArray();
    nextDue = new long[places.length];
    sourceEvery = wired.every();
    periodNanos = (long) (1e9 / rate);
    health = new SourceHealth();
    Pace pace = wired.settings().pace();
    scheduled = real && pace != Pace.POLLED && pace != Pace.SENT;
  }

  /** Takes readings and throws them away, so that the JVM compiles the driver. */
  void warmUp() {
    long end = System.nanoTime() + MAX_WARMING_NANOS;
    boolean inTick = !isAway() && !(source instanceof Sender);
    for (int i = 0; inTick && i < WARMING_READS && System.nanoTime() - end < 0; i++) {
      source.read(values, outcomes);
    }
  }

  /** Tells whether a first tick would still have to do without this source. */
  boolean isStarting() {
    return thread != null && thread.hasSource() && !thread.hasReading();
  }

  /** Tells whether the source is being read on its own thread. */
  boolean isAway() {
    return thread != null && thread.hasSource();
  }

  /** Returns the time that a read takes on that thread. */
  long awayNanos() {
    return thread == null ? 0 : thread.readNanos();
  }

  /**
   * Fills in this source's channels, and returns the nanoseconds that a sound read took of the
   * tick.
   *
   * @param expected whether each tick should bring a reading, so that a lack of one is a fault
   */
  long read(long tick, boolean expected, double[] samples, int[] faults) {
    boolean due = false;
    for (long next : nextDue) {
      due |= tick >= next;
    }
    long nanos = due ? fetch(tick) : 0;
    for (int i = 0; i < places.length; i++) {
      ReadStatus outcome = tick >= nextDue[i] ? outcomes[i] : ReadStatus.NOT_FRESH;
      double value = outcome.hasValue() ? conversions[i].applyAsDouble(values[i]) : Double.NaN;
      samples[places[i]] = Double.isFinite(value) ? value : Double.NaN;
      // The filter knows when a channel with every is overdue.
      boolean excused = outcome == ReadStatus.NOT_FRESH && (every[i] > 1 || !expected);
      faults[places[i]] = excused ? 0 : Status.bitOf(outcome);
      if (scheduled && every[i] > 1 && outcome.hasValue()) {
        nextDue[i] = tick - tick % every[i] + every[i];
      }
    }
    if (real) {
      health.note(tick, due, values, outcomes, nanos);
    }
    return nanos;
  }

  private long fetch(long tick) {
    if (thread != null && (thread.hasSource() || thread.hasReading())) {
      if (!thread.take(values, outcomes, scheduled ? sourceEvery - tick % sourceEvery : 1)) {
        // A fault stands until the next reading.
        for (int i = 0; i < outcomes.length; i++) {
          outcomes[i] = outcomes[i].hasValue() ? ReadStatus.NOT_FRESH : outcomes[i];
        }
      }
      return 0;
    }
    if (!real) {
      reader.read(tick);
      return 0;
    }
    long start = System.nanoTime();
    reader.read(tick);
    long nanos = System.nanoTime() - start;
    boolean failed = reader.count(ReadStatus.BUS_ERROR) > 0;
    boolean slow = nanos > periodNanos;
    troubledReads = failed || slow ? Math.min(troubledReads + 1, TROUBLED_READS) : 0;
    if (thread != null && (troubledReads == TROUBLED_READS || (failed && slow))) {
      troubledReads = 0;
      reader.forgetFailures();
      thread.lend();
    }
    return failed ? 0 : nanos;
  }

  void close() {
    if (thread == null) {
      source.close();
    } else {
      thread.close();
    }
  }
}
