package dev.steadygain.simulation;

import dev.steadygain.codegen.Kernel;
import dev.steadygain.codegen.Program;
import dev.steadygain.codegen.StatePropagator;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Operator;
import dev.steadygain.gains.PlantBlock;
import dev.steadygain.model.Input;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import java.util.List;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Compiles a plant's arithmetic, whose output is a sample for each channel. Its memory holds the
 * point (states, inputs, time), the tick, each sensor's standard deviation, and then the tick's
 * draws, of unit variance: one for each sensor, and then those of each block's slices in turn.
 */
final class PlantCode {
  private static final int MAX_UNROLLED_WORK = 2000;

  final int timeSlot;
  final int tickSlot;
  final int firstSd;
  final int firstNoise;
  final int firstKick;
  final int memorySize;

  private final Model model;
  private final boolean followsSignals;
  private final List<String> variables;
  private final List<PlantBlock> blocks;
  private final List<StatePropagator> flows;

  PlantCode(Model model, List<PlantBlock> blocks) {
    this(model, blocks, true);
  }

  /** Unless it follows the inputs' signals, the code takes the inputs as the memory has them. */
  PlantCode(Model model, List<PlantBlock> blocks, boolean followsSignals) {
    this.followsSignals = followsSignals;
    this.model = model;
    this.blocks = blocks;
    variables = model.variables();
    flows =
        blocks.stream()
            .map(block -> new StatePropagator(block.discretisation(), block.states(), variables))
            .toList();
    timeSlot = variables.size() - 1;
    tickSlot = timeSlot + 1;
    firstSd = tickSlot + 1;
    firstNoise = firstSd + model.sensors().size();
    firstKick = firstNoise + model.sensors().size();
    memorySize =
        firstKick + blocks.stream().mapToInt(block -> block.slices() * block.draws()).sum();
  }

  /**
   * Moves a block through one slice, with the draws at {@link #firstKick}. It fails on an overflow.
   */
  Kernel slice(int block) {
    Program program = new Program();
    int[] moved =
        emitSlice(program, block, StatePropagator.loadPoint(program, variables.size()), firstKick);
    for (int state : blocks.get(block).states()) {
      program.store(state, moved[state]);
    }
    return program.compile();
  }

  /** Works out the time, the inputs and the samples that go with the tick and the states. */
  Kernel observation() {
    Program program = new Program();
    emitObservation(
        program, StatePropagator.loadPoint(program, variables.size()), program.load(tickSlot));
    return program.compile();
  }

  /**
   * All slices and the next observation in one; null if that is too long, or inputs come between.
   */
  @Nullable Kernel wholeTick() {
    Program program = emitWholeTick();
    return program == null ? null : program.compile();
  }

  @Nullable Kernel wholeTickAbreast() {
    Program program = emitWholeTick();
    return program == null ? null : program.compileAbreast(model.channels().size());
  }

  private @Nullable Program emitWholeTick() {
    if (!followsSignals) {
      return null;
    }
    Program program = new Program();
    int[] point = StatePropagator.loadPoint(program, variables.size());
    int start = point[timeSlot];
    int draw = firstKick;
    long work = 0;
    for (int b = 0; b < blocks.size(); b++) {
      PlantBlock block = blocks.get(b);
      work += (long) block.slices() * (flows.get(b).cost() + block.states().length * block.draws());
      if (work > MAX_UNROLLED_WORK) {
        return null;
      }
      for (int slice = 0; slice < block.slices(); slice++, draw += block.draws()) {
        int offset = program.constant(slice * block.sliceSeconds());
        point[timeSlot] = program.apply(Operator.ADD, start, offset);
        point = emitSlice(program, b, point, draw);
      }
      for (int state : block.states()) {
        program.store(state, point[state]);
      }
    }
    int tick = program.apply(Operator.ADD, program.load(tickSlot), program.constant(1));
    program.store(tickSlot, tick);
    emitObservation(program, point, tick);
    return program;
  }

  private int[] emitSlice(Program program, int index, int[] before, int firstDraw) {
    PlantBlock block = blocks.get(index);
    List<String> draws = PlantBlock.drawNames(block.draws());
    ToIntFunction<String> scope =
        name ->
            variables.contains(name)
                ? before[variables.indexOf(name)]
                : program.load(firstDraw + draws.indexOf(name));
    int[] moved = flows.get(index).emit(program, before);
    for (int i = 0; i < block.states().length; i++) {
      int state = block.states()[i];
      int kick = program.evaluate(block.kicks().get(i), scope);
      moved[state] = program.apply(Operator.ADD, moved[state], kick);
      program.requireNoLarger(moved[state], program.constant(Kernel.HUGE));
    }
    return moved;
  }

  private void emitObservation(Program program, int[] point, int tick) {
    ToIntFunction<String> scope = name -> point[variables.indexOf(name)];
    point[timeSlot] = program.apply(Operator.DIVIDE, tick, program.constant(model.rate()));
    program.store(timeSlot, point[timeSlot]);
    int channel = 0;
    for (Input input : model.inputs()) {
      Expression signal = input.signal();
      int slot = model.states().size() + channel;
      if (followsSignals && signal != null) {
        point[slot] = program.evaluate(signal, scope);
        program.store(slot, point[slot]);
      }
      program.output(channel++, point[slot]);
    }
    for (int j = 0; j < model.sensors().size(); j++) {
      Sensor sensor = model.sensors().get(j);
      int sd = program.evaluate(sensor.analogSd(), scope);
      int reading = program.evaluate(sensor.reads(), scope);
      program.store(firstSd + j, sd);
      program.output(channel++, program.addProduct(reading, sd, program.load(firstNoise + j)));
    }
  }
}
