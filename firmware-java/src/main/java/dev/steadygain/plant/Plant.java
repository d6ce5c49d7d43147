package dev.steadygain.plant;

import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Operator;
import dev.steadygain.gains.PlantBlock;
import dev.steadygain.kernel.Flow;
import dev.steadygain.kernel.Kernel;
import dev.steadygain.kernel.Program;
import dev.steadygain.kernel.VectorFunction;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import dev.steadygain.model.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * One random path of a model. After {@link #start}, {@link #sample} reads the current tick and
 * {@link #advance} moves to the next; neither allocates.
 */
public final class Plant {
  private final Model model;
  private final PlantBlock[] blocks;
  private final Kernel[] slices;
  private final VectorFunction signalsAndSds;
  private final boolean variesInTime;
  private final VectorFunction reads;
  private final NoiseSource[] sources;
  private final double[] wraps;
  private final double[] wrapsAt;
  private final double[] point;
  private final double[] shifted;
  private final double[] draws;
  private final double[] timed;
  private final double[] readings;
  private final double[] noise;
  private final int states;
  private final int inputs;
  private SplittableRandom random = new SplittableRandom(0);
  private long tick;
  private boolean diverged;

  /** An input with no {@code signal} stays at 0, or at the nearest end of its range. */
  public Plant(Model model, List<PlantBlock> plant) {
    this.model = model;
    List<String> variables = model.variables();
    states = model.states().size();
    inputs = model.inputs().size();
    blocks = plant.toArray(new PlantBlock[0]);
    slices = plant.stream().map(block -> compileSlice(block, variables)).toArray(Kernel[]::new);
    List<Expression> ofTime = new ArrayList<>();
    model
        .inputs()
        .forEach(
            input ->
                ofTime.add(
                    input.signal() == null
                        ? Expression.of(input.range().clamp(0))
                        : input.signal()));
    model.sensors().forEach(sensor -> ofTime.add(sensor.noiseSd()));
    signalsAndSds = new VectorFunction(ofTime, variables);
    variesInTime = ofTime.stream().anyMatch(expression -> expression.uses(Model.TIME));
    reads = new VectorFunction(model.sensors().stream().map(Sensor::reads).toList(), variables);
    sources =
        model.sensors().stream()
            .map(sensor -> new NoiseSource(sensor.noise()))
            .toArray(NoiseSource[]::new);
    wraps = model.sensors().stream().mapToDouble(Sensor::period).toArray();
    wrapsAt =
        model.sensors().stream().mapToDouble(sensor -> lowestReading(model, sensor)).toArray();
    point = new double[variables.size()];
    shifted = new double[variables.size()];
    draws = new double[plant.stream().mapToInt(PlantBlock::draws).max().orElse(0)];
    timed = new double[ofTime.size()];
    readings = new double[sources.length];
    noise = new double[sources.length];
  }

  private Plant(Plant other) {
    model = other.model;
    states = other.states;
    inputs = other.inputs;
    blocks = other.blocks;
    slices = Arrays.stream(other.slices).map(Kernel::twin).toArray(Kernel[]::new);
    signalsAndSds = other.signalsAndSds.twin();
    variesInTime = other.variesInTime;
    reads = other.reads.twin();
    sources =
        model.sensors().stream()
            .map(sensor -> new NoiseSource(sensor.noise()))
            .toArray(NoiseSource[]::new);
    wraps = other.wraps;
    wrapsAt = other.wrapsAt;
    point = other.point.clone();
    shifted = other.shifted.clone();
    draws = other.draws.clone();
    timed = other.timed.clone();
    readings = other.readings.clone();
    noise = other.noise.clone();
  }

  /** Returns another plant of the same model, far more cheaply than by compiling it again. */
  public Plant sibling() {
    return new Plant(this);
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

  private static Kernel compileSlice(PlantBlock block, List<String> variables) {
    Program program = new Program();
    int[] before = Flow.loadPoint(program, variables.size());
    int[] moved = new Flow(block.motion(), block.states(), variables).emit(program, before);
    List<String> draws = PlantBlock.drawNames(block.draws());
    for (int i = 0; i < block.states().length; i++) {
      int kick =
          program.evaluate(
              block.kicks().get(i),
              name ->
                  name.equals(Model.TIME)
                      ? before[before.length - 1]
                      : program.input(draws.indexOf(name)));
      int next = program.apply(Operator.ADD, moved[block.states()[i]], kick);
      program.requireNoLarger(next, program.constant(Kernel.HUGE));
      program.store(block.states()[i], next);
    }
    return program.compile();
  }

  /** Begins a path at tick 0. The same seed and path number give the same path. */
  public void start(long seed, long path) {
    random =
        new SplittableRandom(
            new SplittableRandom(new SplittableRandom(seed).nextLong() + path).nextLong());
    tick = 0;
    diverged = false;
    Arrays.fill(point, 0);
    for (int i = 0; i < states; i++) {
      State state = model.states().get(i);
      point[i] = state.start() + state.startSd() * random.nextGaussian();
    }
    signalsAndSds.evaluate(point, timed);
    System.arraycopy(timed, 0, point, states, inputs);
    for (int j = 0; j < noise.length; j++) {
      noise[j] = timed[inputs + j] * sources[j].first(random);
    }
  }

  /** Moves to the next tick. */
  public void advance() {
    int time = point.length - 1;
    double start = point[time];
    for (int b = 0; b < blocks.length; b++) {
      PlantBlock block = blocks[b];
      for (int slice = 0; slice < block.slices(); slice++) {
        point[time] = start + slice * block.motion().step();
        for (int i = 0; i < block.draws(); i++) {
          draws[i] = random.nextGaussian();
        }
        if (!slices[b].run(draws, point)) {
          retryWithinRange(b);
        }
      }
    }
    tick++;
    point[time] = tick / model.rate();
    if (variesInTime) {
      signalsAndSds.evaluate(point, timed);
      System.arraycopy(timed, 0, point, states, inputs);
    }
    for (int j = 0; j < noise.length; j++) {
      noise[j] = timed[inputs + j] * sources[j].next(random);
    }
  }

  /** Noise can carry a state past its range to where the drift is undefined, as for √level. */
  private void retryWithinRange(int block) {
    for (int state : blocks[block].states()) {
      point[state] = model.states().get(state).limits().clamp(point[state]);
    }
    diverged |= !slices[block].run(draws, point);
  }

  /** Tells whether the path has overflowed or left its drift's domain, and so stands still. */
  public boolean hasDiverged() {
    return diverged;
  }

  /** Returns a state's true value. A periodic state is not wrapped. */
  public double truth(int state) {
    return point[state];
  }

  /** Returns an estimate less the truth, the short way round for a periodic state. */
  public double error(int state, double estimate) {
    double period = model.states().get(state).period();
    double error = estimate - point[state];
    return period > 0 ? error - period * Math.rint(error / period) : error;
  }

  /** Copies the true states, the inputs and the time. */
  public void copyPoint(double[] into) {
    System.arraycopy(point, 0, into, 0, point.length);
  }

  /** Returns the noise in a sensor's sample at this tick. */
  public double noise(int sensor) {
    return noise[sensor];
  }

  /** Returns the standard deviation of that noise. */
  public double noiseSd(int sensor) {
    return timed[inputs + sensor];
  }

  /** Fills in the inputs, then the sensors' noisy readings. */
  public void sample(double[] samples) {
    read(point, samples);
  }

  /** The same, for sensors that see each state less what a feedback circuit subtracts. */
  public void sample(double[] subtracted, double[] samples) {
    copyPoint(shifted);
    for (int i = 0; i < states; i++) {
      shifted[i] -= subtracted[i];
    }
    read(shifted, samples);
  }

  private void read(double[] at, double[] samples) {
    reads.evaluate(at, readings);
    for (int i = 0; i < inputs; i++) {
      samples[i] = at[states + i];
    }
    for (int j = 0; j < readings.length; j++) {
      double value = readings[j] + noise[j];
      samples[inputs + j] =
          wraps[j] > 0 ? value - wraps[j] * Math.floor((value - wrapsAt[j]) / wraps[j]) : value;
    }
  }
}
