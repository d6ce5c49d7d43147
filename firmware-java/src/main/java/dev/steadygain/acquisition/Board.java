package dev.steadygain.acquisition;

import dev.steadygain.filter.Filter;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.Gains;
import dev.steadygain.hal.Adc;
import dev.steadygain.hal.Dac;
import dev.steadygain.hal.DacSettings;
import dev.steadygain.hal.driver.Converters;
import dev.steadygain.model.Input;
import dev.steadygain.model.Model;
import org.jspecify.annotations.Nullable;

/** A model's converters, open and joined to its channels. */
public final class Board implements Frontend {
  /** Above this rate, a driver that the JVM has yet to load and compile would cost ticks. */
  private static final double FASTEST_COLD_RATE = 1000;

  private final Adc adc;
  private final @Nullable Dac dac;
  private final Sampler sampler;
  private final InputSignals signals;
  private final @Nullable DacWriter writer;

  /**
   * Takes over converters that are already open.
   *
   * @param adc open for {@link Wiring#measured}, in that order
   * @param dac for the [dac] table's {@code writes}, or null to write nothing
   */
  public Board(Gains gains, Adc adc, @Nullable Dac dac) {
    Wiring wiring = Wiring.of(gains.model());
    this.adc = adc;
    this.dac = dac;
    sampler = new Sampler(wiring, adc);
    signals = new InputSignals(gains.model());
    DacSettings settings = wiring.dac();
    writer =
        dac == null || settings == null
            ? null
            : new DacWriter(gains, wiring.writes(), settings, dac);
  }

  /** Refuses a model that cannot run on hardware, without touching any. */
  public static void check(Gains gains) {
    Model model = gains.model();
    Wiring wiring = Wiring.of(model);
    wiring.requireAdc();
    wiring.pins();
    for (Input input : model.inputs()) {
      if (input.channel() == null && input.signal() == null) {
        throw model.error(
            input,
            "channel",
            "is missing. Give the ADC channel that measures this input, or a signal of t.");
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
    wiring.checkRate();
  }

  /** Checks the model, then opens its converters. For a fast loop it also warms the ADC up. */
  public static Board open(Gains gains) {
    check(gains);
    Wiring wiring = Wiring.of(gains.model());
    Adc adc = Converters.openAdc(wiring.requireAdc(), wiring.pins());
    try {
      DacSettings dac = wiring.dac();
      Board board =
          new Board(
              gains,
              adc,
              dac == null || wiring.writes().isEmpty() ? null : Converters.openDac(dac));
      if (gains.model().rate() > FASTEST_COLD_RATE) {
        board.sampler.warmUp();
      }
      return board;
    } catch (RuntimeException e) {
      adc.close();
      throw e;
    }
  }

  @Override
  public void sample(long tick, double[] samples, int[] faults) {
    sampler.read(tick, samples, faults);
    signals.read(tick, samples, faults);
    if (writer != null) {
      writer.screen(samples, faults);
    }
  }

  @Override
  public void miss(long tick, double[] samples, int[] faults) {
    Frontend.super.miss(tick, samples, faults);
    signals.read(tick, samples, faults);
  }

  @Override
  public void actuate(Filter filter) {
    if (writer != null) {
      writer.write(filter);
    }
  }

  @Override
  public void close() {
    adc.close();
    if (dac != null) {
      dac.close();
    }
  }
}
