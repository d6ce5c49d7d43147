package dev.steadygain.acquisition;

import dev.steadygain.expression.LinearSplit;
import dev.steadygain.filter.Filter;
import dev.steadygain.gains.Gains;
import dev.steadygain.hal.Dac;
import dev.steadygain.hal.source.ChannelScale;
import dev.steadygain.hal.source.ReadStatus;
import dev.steadygain.hal.source.SimulatedSource;
import dev.steadygain.hal.source.Source;
import dev.steadygain.model.Channel;
import dev.steadygain.model.Input;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import dev.steadygain.model.State;
import dev.steadygain.output.Status;
import dev.steadygain.simulation.Plant;
import dev.steadygain.simulation.RandomPath;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A random path of the model, read through sources that quantise and clip as the model's chips do.
 * A channel with no chip of known steps is ideal. A seed fixes each tick's samples, whichever ticks
 * are missed.
 */
public final class SimulatedBoard implements Frontend {
  private final Model model;
  private final RandomPath path;

  /** For each channel, the circuit in front of its chip; null where it is ideal. */
  private final @Nullable InverseConversion[] transducers;

  private final boolean[] lostIfMissed;
  private final @Nullable Board board;
  private final int[] feedbackStates;
  private final double[] subtracted;
  private final double[] readings;
  private final int inputs;
  private long pathTick = -1;

  public SimulatedBoard(Gains gains, long seed) {
    model = gains.model();
    path = RandomPath.of(gains);
    inputs = model.inputs().size();
    subtracted = new double[model.states().size()];
    List<Channel> channels = model.channels();
    readings = new double[channels.size()];
    feedbackStates =
        gains.blocks().stream()
            .filter(DacWriter::isFeedback)
            .flatMapToInt(block -> Arrays.stream(block.states()))
            .toArray();
    Wiring wiring = Wiring.of(model);
    transducers = new InverseConversion[channels.size()];
    lostIfMissed = new boolean[channels.size()];
    for (int i = 0; i < channels.size(); i++) {
      Channel channel = channels.get(i);
      ChannelScale scale = wiring.scale(channel);
      transducers[i] = scale.isIdeal() ? null : new InverseConversion(channel, scale);
      lostIfMissed[i] =
          Wiring.isMeasured(channel) || (channel instanceof Input input && input.signal() == null);
    }
    List<Sampler> samplers =
        wiring.sources().stream().flatMap(source -> simulate(source).stream()).toList();
    board =
        samplers.isEmpty()
            ? null
            : new Board(gains, samplers, new UnconnectedDac(), model.rate(), unused -> {});
    start(seed);
  }

  /** Returns a sampler for those of a source's channels that have steps, if any has. */
  private Optional<Sampler> simulate(WiredSource source) {
    int[] stepped =
        IntStream.range(0, source.pins().size())
            .filter(i -> !source.scales().get(i).isIdeal())
            .toArray();
    WiredSource part =
        new WiredSource(
            source.name(),
            source.settings(),
            Arrays.stream(stepped).mapToObj(source.channels()::get).toList(),
            Arrays.stream(stepped).mapToObj(source.pins()::get).toList(),
            source.behindDac());
    int[] places = part.channels().stream().mapToInt(model.channels()::indexOf).toArray();
    Source chip = new SimulatedSource(part.scales(), i -> reading(places[i]), ReadStatus.NOT_FRESH);
    return places.length == 0
        ? Optional.empty()
        : Optional.of(Sampler.simulated(model, part, chip));
  }

  private void start(long seed) {
    for (int i = 0; i < inputs; i++) {
      InverseConversion transducer = transducers[i];
      // Left to itself, an input with no range wanders over ±1.
      if (path instanceof Plant plant
          && transducer != null
          && !model.inputs().get(i).range().isFinite()
          && (transducer.isNearRail(-1) || transducer.isNearRail(1))
          && transducer.innerValues().isFinite()) {
        plant.confine(i, transducer.innerValues());
      }
    }
    path.start(seed, 0);
    for (int j = 0; j < model.sensors().size(); j++) {
      InverseConversion transducer = transducers[inputs + j];
      if (path instanceof Plant plant && transducer != null) {
        startOffTheRails(plant, model.sensors().get(j), transducer);
      }
    }
  }

  /** A state that the model lets start anywhere starts where its sensor does not clip. */
  private void startOffTheRails(Plant plant, Sensor sensor, InverseConversion transducer) {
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

  /** Refuses a model whose readings cannot be worked out from its values. */
  public void check() {
    for (int i = 0; i < transducers.length; i++) {
      InverseConversion transducer = transducers[i];
      if (transducer != null && !transducer.isInvertible()) {
        throw model.error(
            model.channels().get(i),
            "convert",
            "must only rise or only fall over its chip's range, so that the simulated chip can work"
                + " back to a reading. Change it, or leave out [adc] or from for an ideal source.");
      }
    }
  }

  /** Returns the truth behind the last row, to be read on the loop's thread. */
  public RandomPath plant() {
    return path;
  }

  @Override
  public void sample(long tick, double[] samples, int[] faults) {
    advanceTo(tick);
    path.sample(subtracted, readings);
    System.arraycopy(readings, 0, samples, 0, readings.length);
    Arrays.fill(faults, 0);
    if (board != null) {
      board.read(tick, false, samples, faults);
    }
  }

  private double reading(int channel) {
    InverseConversion transducer = transducers[channel];
    if (transducer == null || Double.isNaN(readings[channel])) {
      return Double.NaN;
    }
    int sensor = channel - inputs;
    return sensor < 0
        ? transducer.reading(readings[channel])
        : transducer.reading(readings[channel], path.noise(sensor), path.noiseSd(sensor));
  }

  @Override
  public void miss(long tick, double[] samples, int[] faults) {
    advanceTo(tick);
    for (int i = 0; i < samples.length; i++) {
      samples[i] = lostIfMissed[i] ? Double.NaN : path.samples()[i];
      faults[i] = lostIfMissed[i] ? Status.MISSED.bit() : 0;
    }
  }

  /**
   * The path begins at the first tick, which for a resumed run is not 0. This gives up when the
   * loop is told to stop, since a long way may take long.
   */
  private void advanceTo(long tick) {
    pathTick = pathTick < 0 ? tick : pathTick;
    while (pathTick < tick && (pathTick + 1 == tick || !Thread.currentThread().isInterrupted())) {
      path.advance();
      pathTick++;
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
