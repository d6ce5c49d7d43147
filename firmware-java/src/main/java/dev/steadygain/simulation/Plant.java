package dev.steadygain.simulation;

import dev.steadygain.codegen.Kernel;
import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.expression.Expression;
import dev.steadygain.gains.PlantBlock;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import dev.steadygain.model.State;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One random path of a model. After {@link #start}, {@link #sample} reads the current tick and
 * {@link #advance} moves to the next; neither allocates.
 */
public final class Plant {
  private final Model model;
  private final PlantBlock[] blocks;
  private final PlantCode code;
  private final @Nullable Kernel wholeTick;
  private final Kernel[] slices;
  private final Kernel observation;
  private final VectorFunction reads;
  private final NoiseSource[] sources;
  private final boolean whiteGaussian;
  private final double[] statePeriods;
  private final double[] wraps;
  private final double[] wrapsAt;
  private final boolean anyWraps;
  private final double[] memory;
  private final double[] current;
  private final double[] shifted;
  private final double[] readings;
  private final int inputs;
  private SplittableRandom random = new SplittableRandom(0);
  private boolean diverged;

  /** An input with no {@code signal} stays at 0, or at the nearest end of its range. */
  public Plant(Model model, List<PlantBlock> plant) {
    this(model, plant.toArray(new PlantBlock[0]), new PlantCode(model, plant));
  }

  private Plant(Model model, PlantBlock[] blocks, PlantCode code) {
    this(
        model,
        blocks,
        code,
        code.wholeTick(),
        IntStream.range(0, blocks.length).mapToObj(code::slice).toArray(Kernel[]::new),
        code.observation(),
        new VectorFunction(
            model.sensors().stream().map(Sensor::reads).toList(), model.variables()));
  }

  private Plant(
      Model model,
      PlantBlock[] blocks,
      PlantCode code,
      @Nullable Kernel wholeTick,
      Kernel[] slices,
      Kernel observation,
      VectorFunction reads) {
    this.model = model;
    this.blocks = blocks;
    this.code = code;
    this.wholeTick = wholeTick;
    this.slices = slices;
    this.observation = observation;
    this.reads = reads;
    List<Sensor> sensors = model.sensors();
    inputs = model.inputs().size();
    sources =
        sensors.stream().map(each -> new NoiseSource(each.noise())).toArray(NoiseSource[]::new);
    whiteGaussian =
        sensors.stream().allMatch(each -> each.noise().isWhite() && each.noise().isGaussian());
    statePeriods = model.states().stream().mapToDouble(State::period).toArray();
    wraps = sensors.stream().mapToDouble(Sensor::period).toArray();
    wrapsAt = sensors.stream().mapToDouble(sensor -> lowestReading(model, sensor)).toArray();
    anyWraps = Arrays.stream(wraps).anyMatch(period -> period > 0);
    memory = new double[code.memorySize];
    current = new double[inputs + sources.length];
    shifted = new double[code.timeSlot + 1];
    readings = new double[sources.length];
  }

  /** Returns another plant of the same model, far more cheaply than by compiling it again. */
  public Plant sibling() {
    return new Plant(
        model,
        blocks,
        code,
        wholeTick == null ? null : wholeTick.twin(),
        Arrays.stream(slices).map(Kernel::twin).toArray(Kernel[]::new),
        observation.twin(),
        reads.twin());
  }

  /** A sensor that reads a periodic state as it is wraps where that state does; any other at 0. */
  private static double lowestReading(Model model, Sensor sensor) {
    for (State state : model.states()) {
      if (state.period() > 0
          && sensor.reads() instanceof Expression.Variable read
          && read.name().equals(state.name())) {
        return state.wrapsAt();
      }
    }
    return 0;
  }

  /** Begins a path at tick 0. The same seed and path number give the same path. */
  public void start(long seed, long path) {
    random =
        new SplittableRandom(
            new SplittableRandom(new SplittableRandom(seed).nextLong() + path).nextLong());
    diverged = false;
    Arrays.fill(memory, 0);
    for (int i = 0; i < statePeriods.length; i++) {
      State state = model.states().get(i);
      memory[i] = state.start() + state.startSd() * Normal.draw(random);
    }
    for (int j = 0; j < sources.length; j++) {
      memory[code.firstNoise + j] = sources[j].first(random);
    }
    observe();
  }

  /** Puts a true state at another value. */
  public void place(int state, double value) {
    memory[state] = value;
    observe();
  }

  /** Moves to the next tick. */
  public void advance() {
    draw();
    if (wholeTick != null && wholeTick.run(current, memory)) {
      wrap(current);
    } else {
      moveSliceBySlice();
    }
  }

  void draw() {
    for (int j = 0; !whiteGaussian && j < sources.length; j++) {
      memory[code.firstNoise + j] = sources[j].next(random);
    }
    Normal.fill(random, memory, whiteGaussian ? code.firstNoise : code.firstKick);
  }

  /** The long way, which gives the same bits and can also mend a slice that fails. */
  void moveSliceBySlice() {
    double start = memory[code.timeSlot];
    int draw = code.firstKick;
    for (int b = 0; b < blocks.length; b++) {
      PlantBlock block = blocks[b];
      for (int slice = 0; slice < block.slices(); slice++, draw += block.draws()) {
        memory[code.timeSlot] = start + slice * block.discretisation().step();
        System.arraycopy(memory, draw, memory, code.firstKick, block.draws());
        if (!slices[b].run(current, memory)) {
          retryWithinRange(b);
        }
      }
    }
    memory[code.tickSlot]++;
    observe();
  }

  private void observe() {
    observation.run(current, memory);
    wrap(current);
  }

  /** Noise can carry a state past its range to where the drift is undefined, as for √level. */
  private void retryWithinRange(int block) {
    for (int state : blocks[block].states()) {
      memory[state] = model.states().get(state).limits().clamp(memory[state]);
    }
    diverged |= !slices[block].run(current, memory);
  }

  /** Tells whether the path has overflowed or left its drift's domain, and so stands still. */
  public boolean hasDiverged() {
    return diverged;
  }

  /** Returns a state's true value. A periodic state is not wrapped. */
  public double truth(int state) {
    return memory[state];
  }

  /** Returns an estimate less the truth, the short way round for a periodic state. */
  public double error(int state, double estimate) {
    double period = statePeriods[state];
    double error = estimate - memory[state];
    return period > 0 ? error - period * Math.rint(error / period) : error;
  }

  /** Copies the true states, the inputs and the time. */
  public void copyPoint(double[] into) {
    System.arraycopy(memory, 0, into, 0, shifted.length);
  }

  /** Returns the noise in a sensor's sample at this tick. */
  public double noise(int sensor) {
    return noiseSd(sensor) * memory[code.firstNoise + sensor];
  }

  /** Returns the standard deviation of that noise. */
  public double noiseSd(int sensor) {
    return memory[code.firstSd + sensor];
  }

  /** Returns the inputs, then the sensors' noisy readings, in an array that each tick rewrites. */
  public double[] samples() {
    return current;
  }

  /** Copies the {@link #samples}. */
  public void sample(double[] samples) {
    System.arraycopy(current, 0, samples, 0, current.length);
  }

  /** The same, for sensors that see each state less what a feedback circuit subtracts. */
  public void sample(double[] subtracted, double[] samples) {
    copyPoint(shifted);
    for (int i = 0; i < statePeriods.length; i++) {
      shifted[i] -= subtracted[i];
    }
    reads.evaluate(shifted, readings);
    System.arraycopy(current, 0, samples, 0, inputs);
    for (int j = 0; j < readings.length; j++) {
      samples[inputs + j] = readings[j] + noise(j);
    }
    wrap(samples);
  }

  private void wrap(double[] samples) {
    for (int j = 0; anyWraps && j < wraps.length; j++) {
      if (wraps[j] > 0) {
        samples[inputs + j] -= wraps[j] * Math.floor((samples[inputs + j] - wrapsAt[j]) / wraps[j]);
      }
    }
  }
}
