package dev.steadygain.acquisition;

import dev.steadygain.filter.Filter;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.Gains;
import dev.steadygain.hal.Dac;
import dev.steadygain.hal.DacSettings;
import dev.steadygain.hal.source.Sender;
import dev.steadygain.hal.source.Source;
import dev.steadygain.model.Input;
import dev.steadygain.model.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A model's sources and DAC, open and joined to its channels. */
public final class Board implements Frontend {
  /** Above this rate, a driver that the JVM has yet to load and compile would cost ticks. */
  private static final double FASTEST_COLD_RATE = 1000;

  /** How long the first tick waits for slow sources: a DS18B20's conversion, and a little. */
  private static final long STARTING_NANOS = 1_000_000_000;

  private final Sampler[] samplers;
  private final Sender[] senders;
  private final @Nullable Dac dac;
  private final InputSignals signals;
  private final @Nullable DacWriter writer;
  private final SourceWatch watch;

  /**
   * Takes over converters that are already open.
   *
   * @param adc open for the channels of {@link Wiring#requireAdc}, and the only source that is read
   * @param dac for the [dac] table's {@code writes}, or null to write nothing
   */
  public Board(Gains gains, Source adc, @Nullable Dac dac) {
    this(gains, List.of(inTick(gains.model(), adc)), dac, gains.model().rate(), unused -> {});
  }

  Board(
      Gains gains,
      List<Sampler> samplers,
      @Nullable Dac dac,
      double rate,
      Consumer<String> warnings) {
    Wiring wiring = Wiring.of(gains.model());
    this.samplers = samplers.toArray(new Sampler[0]);
    this.dac = dac;
    senders =
        samplers.stream()
            .map(sampler -> sampler.source)
            .filter(Sender.class::isInstance)
            .toArray(Sender[]::new);
    signals = new InputSignals(gains.model());
    DacSettings settings = wiring.dac();
    writer =
        dac == null || settings == null
            ? null
            : new DacWriter(gains, wiring.writes(), settings, dac);
    watch = new SourceWatch(samplers, rate, !isClock(), warnings);
  }

  private static Sampler inTick(Model model, Source adc) {
    return new Sampler(model, Wiring.of(model).requireAdc(), adc, model.rate(), null);
  }

  /** Refuses a model that cannot run on hardware, without touching any. */
  public static void check(Gains gains) {
    Model model = gains.model();
    Wiring wiring = Wiring.of(model);
    wiring.checkAssigned();
    for (Input input : model.inputs()) {
      if (!Wiring.isMeasured(input) && input.signal() == null) {
        throw model.error(
            input,
            model.sources().isEmpty() ? "channel" : "from",
            "is missing. Give the "
                + (model.sources().isEmpty() ? "ADC" : "source and")
                + " channel that measures this input, or a signal of t.");
      }
    }
    for (BlockGains block : gains.blocks()) {
      if (DacWriter.isFeedback(block)
          && wiring.writes().stream().noneMatch(write -> DacWriter.shows(write, block, model))) {
        throw model
            .origin()
            .error(
                "dac",
                "must put the estimate out for the feedback filter. Give a [dac] table with a chip"
                    + " and writes = \""
                    + model.stateNames().get(block.states()[0])
                    + "\".");
      }
    }
    wiring.checkBuses();
  }

  /**
   * Checks the model, then opens its sources and its DAC.
   *
   * @param rate the loop's ticks a second
   * @param warnings hears, from another thread, what is wrong with the sources while the loop runs
   */
  public static Board open(Gains gains, double rate, Consumer<String> warnings) {
    check(gains);
    Wiring wiring = Wiring.of(gains.model());
    List<Sampler> samplers = new ArrayList<>();
    try {
      for (WiredSource wired : wiring.sources()) {
        samplers.add(sampler(wiring, wired, wired.open(rate), rate));
      }
      DacSettings dac = wiring.dac();
      Board board =
          new Board(
              gains,
              samplers,
              dac == null || wiring.writes().isEmpty() ? null : dac.open(),
              rate,
              warnings);
      board.start(rate);
      return board;
    } catch (RuntimeException e) {
      samplers.forEach(Sampler::close);
      throw e;
    }
  }

  /**
   * Beside other sources even a quick one has a thread, so that its time-outs cost them nothing.
   */
  static Sampler sampler(Wiring wiring, WiredSource wired, Source source, double rate) {
    boolean forGood = wiring.needsThread(wired);
    boolean mayLend =
        wiring.sources().size() > 1 && !wired.behindDac() && !(source instanceof Sender);
    SourceThread thread =
        forGood || mayLend ? new SourceThread(wired, source, rate, forGood) : null;
    return new Sampler(wiring.model(), wired, source, rate, thread);
  }

  void start(double rate) {
    long deadline = System.nanoTime() + STARTING_NANOS;
    for (Sampler sampler : samplers) {
      if (rate > FASTEST_COLD_RATE) {
        sampler.warmUp();
      }
      while (sampler.isStarting() && System.nanoTime() - deadline < 0) {
        LockSupport.parkNanos(1_000_000);
      }
    }
    watch.start();
  }

  @Override
  public boolean isClock() {
    return samplers.length == 1 && senders.length == 1;
  }

  @Override
  public boolean awaitSample() {
    watch.noteWaiting(true);
    boolean came = senders[0].awaitReading();
    watch.noteWaiting(false);
    return came;
  }

  @Override
  public boolean hasEnded() {
    for (Sender sender : senders) {
      if (sender.hasEnded()) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void sample(long tick, double[] samples, int[] faults) {
    read(tick, !isClock(), samples, faults);
    signals.read(tick, samples, faults);
    if (writer != null) {
      writer.screen(samples, faults);
    }
  }

  /** Reads the sources alone. If readings are expected, a tick without one is a fault. */
  void read(long tick, boolean expected, double[] samples, int[] faults) {
    long nanos = 0;
    for (Sampler sampler : samplers) {
      nanos += sampler.read(tick, expected, samples, faults);
    }
    watch.noteTick(nanos);
  }

  @Override
  public void miss(long tick, double[] samples, int[] faults) {
    Frontend.super.miss(tick, samples, faults);
    signals.read(tick, samples, faults);
    watch.noteMiss();
  }

  @Override
  public void actuate(Filter filter) {
    if (writer != null) {
      writer.write(filter);
    }
  }

  @Override
  public boolean isTooSlow() {
    return watch.isTooSlow();
  }

  @Override
  public long skippedLines() {
    return Arrays.stream(senders).mapToLong(Sender::skipped).sum();
  }

  @Override
  public List<String> summary() {
    List<String> lines = new ArrayList<>();
    for (Sampler sampler : samplers) {
      if (sampler.source instanceof Sender sender) {
        lines.add("lines     " + sampler.wired.name() + ": " + sender.summary());
      }
    }
    if (isTooSlow()) {
      lines.add(watch.slowness());
    }
    return lines;
  }

  @Override
  public void close() {
    watch.close();
    for (Sampler sampler : samplers) {
      sampler.close();
    }
    if (dac != null) {
      dac.close();
    }
  }
}
