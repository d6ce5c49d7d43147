package dev.steadygain.simulation;

import dev.steadygain.codegen.Kernel;
import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.gains.PlantBlock;
import dev.steadygain.model.Bursts;
import dev.steadygain.model.Model;
import dev.steadygain.model.Output;
import dev.steadygain.model.Sensor;
import dev.steadygain.model.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One random path of a model's states. */
public final class Plant implements RandomPath {
  private static final int MAX_START_DRAWS = 100;

  private final Model model;
  private final PlantBlock[] blocks;
  final PlantCode code;
  private final Kernels kernels;
  private final @Nullable Kernel wholeTick;

  private final @Nullable InputMotion inputs;
  private final SimulatedSensors sensors;
  private final BurstSource[] bursts;
  private final int states;
  private final double[] periods;
  final double[] memory;
  private final double[] current;
  private final double[] shifted;
  private final double[] readings;
  private final double[] outputs;
  SplitMix random = new SplitMix(0);

  /** For inputs and bursts, which thus stay the same when the sensors are changed. */
  private SplittableRandom events = new SplittableRandom(0);

  long tick;
  private long outputsTick;
  private boolean diverged;

  /** An input with no {@code signal} wanders smoothly over its range. */
  public Plant(Model model, List<PlantBlock> plant) {
    this(model, plant, InputMotion.of(model));
  }

  private Plant(Model model, List<PlantBlock> plant, @Nullable InputMotion inputs) {
    this(model, plant, inputs, new PlantCode(model, plant, inputs == null));
  }

  private Plant(Model model, List<PlantBlock> plant, @Nullable InputMotion inputs, PlantCode code) {
    this(
        model,
        plant.toArray(new PlantBlock[0]),
        inputs,
        code,
        Kernels.of(model, code, plant.size()));
  }

  private Plant(
      Model model,
      PlantBlock[] blocks,
      @Nullable InputMotion inputs,
      PlantCode code,
      Kernels kernels) {
    this.model = model;
    this.blocks = blocks;
    this.inputs = inputs;
    this.code = code;
    this.kernels = kernels;
    wholeTick = kernels.wholeTick;
    sensors = new SimulatedSensors(model);
    states = model.states().size();
    List<BurstSource> sources = new ArrayList<>();
    for (int i = 0; i < states; i++) {
      Bursts spells = model.states().get(i).bursts();
      if (spells != null) {
        sources.add(new BurstSource(model, i, spells));
      }
    }
    bursts = sources.toArray(new BurstSource[0]);
    periods = ErrorPeriods.of(model);
    memory = new double[code.memorySize];
    current = new double[model.channels().size()];
    shifted = new double[code.timeSlot + 1];
    readings = new double[model.sensors().size()];
    outputs = new double[model.outputs().size()];
  }

  private record Kernels(
      @Nullable Kernel wholeTick,
      List<Kernel> slices,
      Kernel observation,
      VectorFunction reads,
      VectorFunction outputs) {
    static Kernels of(Model model, PlantCode code, int blocks) {
      return new Kernels(
          code.wholeTick(),
          IntStream.range(0, blocks).mapToObj(code::slice).toList(),
          code.observation(),
          new VectorFunction(
              model.sensors().stream().map(Sensor::reads).toList(), model.variables()),
          new VectorFunction(
              model.outputs().stream().map(Output::value).toList(), model.variables()));
    }

    Kernels twin() {
      return new Kernels(
          wholeTick == null ? null : wholeTick.twin(),
          slices.stream().map(Kernel::twin).toList(),
          observation.twin(),
          reads.twin(),
          outputs.twin());
    }
  }

  /** Returns another plant of the same model, far more cheaply than by compiling it again. */
  public Plant sibling() {
    return new Plant(model, blocks, inputs == null ? null : inputs.sibling(), code, kernels.twin());
  }

  /** From the next start on, an input with no signal wanders over this span. */
  public void confine(int input, Interval span) {
    if (inputs != null) {
      inputs.confine(input, span);
    }
  }

  @Override
  public void start(long seed, long path) {
    SplittableRandom seeds = new SplittableRandom(new SplittableRandom(seed).nextLong() + path);
    random = new SplitMix(seeds.nextLong());
    events = new SplittableRandom(seeds.nextLong());
    diverged = false;
    tick = 0;
    Arrays.fill(memory, 0);
    if (inputs != null) {
      inputs.start(events, memory);
    }
    // For the first samples of the inputs that follow a signal.
    observe();
    for (int i = 0; i < states; i++) {
      memory[i] = drawStart(model.states().get(i));
    }
    for (BurstSource source : bursts) {
      source.start(events);
    }
    sensors.draw(0, random, memory, code.firstNoise);
    observe();
  }

  /** The prior is cut off at the state's range. */
  private double drawStart(State state) {
    Expression initial = state.initial();
    double mean =
        initial == null
            ? state.start()
            : initial.evaluate(name -> memory[model.variables().indexOf(name)]);
    Interval range = state.limits();
    for (int i = 0; i < MAX_START_DRAWS; i++) {
      double value = mean + state.startSd() * Normal.draw(random);
      if (range.contains(value) || state.startSd() == 0) {
        return value;
      }
    }
    return state.startSd() > range.width()
        ? range.low() + range.width() * random.nextDouble()
        : range.clamp(mean);
  }

  /** Puts a true state at another value. */
  public void place(int state, double value) {
    memory[state] = value;
    observe();
  }

  /** Tells whether a tick is nothing but normal draws and compiled code. */
  boolean hasPlainTick() {
    return bursts.length == 0 && sensors.isWhiteGaussian() && sensors.deliversAsRead();
  }

  @Override
  public void advance() {
    boolean bursting = draw();
    if (wholeTick != null && !bursting && wholeTick.run(current, memory)) {
      sensors.deliver(tick, current);
    } else {
      moveSliceBySlice();
    }
  }

  /** Draws what the next tick needs, and returns whether a burst leads to it. */
  boolean draw() {
    tick++;
    if (sensors.isWhiteGaussian()) {
      Normal.fill(random, memory, code.firstNoise);
    } else {
      sensors.draw(tick, random, memory, code.firstNoise);
      Normal.fill(random, memory, code.firstKick);
    }
    boolean bursting = false;
    for (BurstSource source : bursts) {
      bursting |= source.next(events);
    }
    return bursting;
  }

  /** The long way, which gives the same bits and can also mend a slice that fails. */
  void moveSliceBySlice() {
    if (inputs != null) {
      inputs.beforeMotion(tick, events, memory);
    }
    kickInBursts(false);
    double start = memory[code.timeSlot];
    int draw = code.firstKick;
    for (int b = 0; b < blocks.length; b++) {
      PlantBlock block = blocks[b];
      for (int slice = 0; slice < block.slices(); slice++, draw += block.draws()) {
        memory[code.timeSlot] = start + slice * block.sliceSeconds();
        System.arraycopy(memory, draw, memory, code.firstKick, block.draws());
        if (!kernels.slices.get(b).run(current, memory)) {
          retryWithinRange(b);
        }
      }
    }
    kickInBursts(true);
    memory[code.tickSlot]++;
    if (inputs != null) {
      memory[code.timeSlot] = tick / model.rate();
      inputs.afterMotion(tick, events, memory);
    }
    observe();
  }

  private void kickInBursts(boolean afterMotion) {
    for (BurstSource source : bursts) {
      source.kick(afterMotion, events, memory);
    }
  }

  private void observe() {
    kernels.observation.run(current, memory);
    sensors.deliver(tick, current);
    if (inputs != null) {
      inputs.deliver(tick, current);
    }
    outputsTick = -1;
  }

  /** Noise can carry a state past its range to where the drift is undefined, as for √level. */
  private void retryWithinRange(int block) {
    for (int state : blocks[block].states()) {
      memory[state] = model.states().get(state).limits().clamp(memory[state]);
    }
    diverged |= !kernels.slices.get(block).run(current, memory);
  }

  @Override
  public boolean hasDiverged() {
    return diverged;
  }

  @Override
  public double truth(int quantity) {
    return quantity < states ? memory[quantity] : output(quantity - states);
  }

  /** An output sees a periodic state in the turn in which the filter reports it. */
  private double output(int place) {
    if (outputsTick != tick) {
      copyPoint(shifted);
      for (int i = 0; i < states; i++) {
        if (periods[i] > 0) {
          double turns = (shifted[i] - model.states().get(i).wrapsAt()) / periods[i];
          shifted[i] -= periods[i] * Math.floor(turns);
        }
      }
      kernels.outputs.evaluate(shifted, outputs);
      outputsTick = tick;
    }
    return outputs[place];
  }

  @Override
  public double error(int quantity, double estimate) {
    double period = periods[quantity];
    double error = estimate - truth(quantity);
    return period > 0 ? error - period * Math.rint(error / period) : error;
  }

  /** Copies the true states, the inputs and the time. */
  public void copyPoint(double[] into) {
    System.arraycopy(memory, 0, into, 0, shifted.length);
  }

  @Override
  public double noise(int sensor) {
    return analogNoise(sensor) + sensors.rounding(sensor);
  }

  private double analogNoise(int sensor) {
    return memory[code.firstSd + sensor] * memory[code.firstNoise + sensor];
  }

  @Override
  public double noiseSd(int sensor) {
    return sensors.withRounding(sensor, memory[code.firstSd + sensor]);
  }

  @Override
  public double[] samples() {
    return current;
  }

  /** Copies the {@link #samples}. */
  public void sample(double[] samples) {
    System.arraycopy(current, 0, samples, 0, current.length);
  }

  @Override
  public void sample(double[] subtracted, double[] samples) {
    copyPoint(shifted);
    for (int i = 0; i < states; i++) {
      shifted[i] -= subtracted[i];
    }
    kernels.reads.evaluate(shifted, readings);
    int first = current.length - readings.length;
    System.arraycopy(current, 0, samples, 0, first);
    for (int j = 0; j < readings.length; j++) {
      samples[first + j] = readings[j] + analogNoise(j);
    }
    sensors.deliver(tick, samples);
  }
}
