package dev.steadygain.acquisition;

import dev.steadygain.expression.LinearSplit;
import dev.steadygain.filter.Filter;
import dev.steadygain.gains.Gains;
import dev.steadygain.hal.AdcSettings;
import dev.steadygain.hal.Dac;
import dev.steadygain.hal.SimulatedAdc;
import dev.steadygain.model.Channel;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import dev.steadygain.model.State;
import dev.steadygain.output.Status;
import dev.steadygain.simulation.Plant;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A random path of the model, read through an ADC that quantises and clips as the model's chip
 * does. Where the model names no chip with known steps, the ADC is ideal. A seed fixes each tick's
 * samples, whichever ticks are missed.
 */
public final class SimulatedBoard implements Frontend {
  private final Model model;
  private final Plant plant;
  private final int[] places;
  private final InverseConversion[] transducers;
  private final @Nullable Board board;
  private final int[] feedbackStates;
  private final double[] subtracted;
  private final double[] readings;
  private final int inputs;
  private long plantTick;
  private int nextPin;

  public SimulatedBoard(Gains gains, long seed) {
    model = gains.model();
    plant = new Plant(model, gains.plant());
    plant.start(seed, 0);
    inputs = model.inputs().size();
    subtracted = new double[model.states().size()];
    readings = new double[model.channels().size()];
    feedbackStates =
        gains.blocks().stream()
            .filter(DacWriter::isFeedback)
            .flatMapToInt(block -> Arrays.stream(block.states()))
            .toArray();
    Wiring wiring = Wiring.of(model);
    List<Channel> measured = wiring.measured();
    places = measured.stream().mapToInt(model.channels()::indexOf).toArray();
    AdcSettings adc = wiring.adc();
    if (adc == null || adc.voltsPerCode() == 0) {
      transducers = new InverseConversion[0];
      board = null;
    } else {
      transducers =
          measured.stream()
              .map(channel -> new InverseConversion(channel, adc))
              .toArray(InverseConversion[]::new);
      // Pins are told apart by their order, since a simulated sensor needs no channel number.
      SimulatedAdc chip = new SimulatedAdc(adc, new int[places.length], unused -> nextVolts());
      board = new Board(gains, chip, new UnconnectedDac());
      for (int pin = 0; pin < places.length; pin++) {
        if (measured.get(pin) instanceof Sensor sensor) {
          startOffTheRails(sensor, transducers[pin]);
        }
      }
    }
  }

  /** A state that the model lets start anywhere starts where its sensor does not clip. */
  private void startOffTheRails(Sensor sensor, InverseConversion transducer) {
    for (int i = 0; i < subtracted.length; i++) {
      State state = model.states().get(i);
      boolean free = state.initial() == null && !state.limits().isFinite();
      if (free && sensor.reads().variables().equals(Set.of(state.name()))) {
        LinearSplit line = LinearSplit.of(sensor.reads(), List.of(state.name()));
        double offset = line.offset().evaluate(unused -> 0);
        double start = (transducer.middleValue() - offset) / line.slopes()[0];
        if (line.isLinear()
            && Double.isFinite(start)
            && transducer.isNearRail(line.slopes()[0] * plant.truth(i) + offset)) {
          plant.place(i, state.limits().clamp(start));
        }
      }
    }
  }

  /** Refuses a model whose voltages cannot be worked out from its values. */
  public void check() {
    for (int pin = 0; pin < transducers.length; pin++) {
      if (!transducers[pin].isInvertible()) {
        throw model.error(
            model.channels().get(places[pin]),
            "convert",
            "must only rise or only fall over the ADC's range, so that the simulated ADC can work"
                + " back to volts. Change it, or leave out [adc] for an ideal converter.");
      }
    }
  }

  /** Returns the truth behind the last row, to be read on the loop's thread. */
  public Plant plant() {
    return plant;
  }

  @Override
  public void sample(long tick, double[] samples, int[] faults) {
    advanceTo(tick);
    if (board == null) {
      plant.sample(subtracted, samples);
      Arrays.fill(faults, 0);
    } else {
      plant.sample(subtracted, readings);
      nextPin = 0;
      board.sample(tick, samples, faults);
    }
  }

  private double nextVolts() {
    int pin = nextPin++;
    double reading = readings[places[pin]];
    int sensor = places[pin] - inputs;
    return sensor < 0
        ? transducers[pin].volts(reading)
        : transducers[pin].volts(reading, plant.noise(sensor), plant.noiseSd(sensor));
  }

  @Override
  public void miss(long tick, double[] samples, int[] faults) {
    advanceTo(tick);
    plant.sample(samples);
    Arrays.fill(faults, 0);
    for (int place : places) {
      samples[place] = Double.NaN;
      faults[place] = Status.MISSED.bit();
    }
  }

  /** Gives up when the loop is told to stop, since a long way may take long. */
  private void advanceTo(long tick) {
    while (plantTick < tick && (plantTick + 1 == tick || !Thread.currentThread().isInterrupted())) {
      plant.advance();
      plantTick++;
    }
  }

  @Override
  public void actuate(Filter filter) {
    for (int state : feedbackStates) {
      subtracted[state] = filter.output(state);
    }
    if (board != null) {
      board.actuate(filter);
    }
  }

  /** Lets the writes be worked out as on a real board, for the cost and for the warm-up. */
  private static final class UnconnectedDac implements Dac {
    @Override
    public boolean write(int channel, int code) {
      return true;
    }

    @Override
    public boolean reopen() {
      return true;
    }

    @Override
    public void close() {}
  }
}
