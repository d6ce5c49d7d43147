package dev.steadygain.filter;

import dev.steadygain.expression.Operator;
import dev.steadygain.gains.Variation;
import dev.steadygain.kernel.Flow;
import dev.steadygain.kernel.Kernel;
import dev.steadygain.kernel.Program;

/**
 * Unrolls an ordinary tick of every block into one program, with the very operations of {@link
 * ScheduledBlock} in their order. Wherever that would do anything out of the ordinary, the program
 * gives up before it stores, and the tick is taken the long way.
 */
final class SteadyStep {
  private static final int MOST_UNROLLED_WORK = 20_000;

  private SteadyStep() {}

  /** Returns false if some block cannot be unrolled. */
  static boolean emit(Program program, Workspace space, BlockFilter[] blocks) {
    int work = 0;
    for (BlockFilter block : blocks) {
      work += block.flow.cost();
      if (!(block.gains.variation() instanceof Variation.Plain) || work > MOST_UNROLLED_WORK) {
        return false;
      }
    }
    int[] point = Flow.loadPoint(program, space.variables.size());
    for (int i = 0; i < space.inputs; i++) {
      point[space.inputSlot(i)] = program.input(i);
      program.requireNoLarger(program.input(i), program.constant(Kernel.HUGE));
      program.store(space.inputSlot(i), program.input(i));
    }
    for (BlockFilter block : blocks) {
      emitBlock(program, space, (ScheduledBlock) block, point);
    }
    return true;
  }

  private static void emitBlock(
      Program program, Workspace space, ScheduledBlock block, int[] predicted) {
    int[] innovation = new int[block.innovation.length];
    for (int j = 0; j < innovation.length; j++) {
      int expected =
          program.evaluate(
              block.gains.reads().get(j), name -> predicted[space.variables.indexOf(name)]);
      innovation[j] =
          program.apply(Operator.SUBTRACT, program.input(block.screen.channel(j)), expected);
      program.requireNoLarger(
          innovation[j], program.load(space.limitSlot(block.gains.sensors()[j])));
    }
    int[] corrected = predicted.clone();
    for (int i = 0; i < block.states.length; i++) {
      int slot = block.states[i];
      for (int j = 0; j < innovation.length; j++) {
        int gain = program.load(block.gainSlot + i * innovation.length + j);
        corrected[slot] = program.addProduct(corrected[slot], gain, innovation[j]);
      }
      block.limits[i].requireUnchanged(program, corrected[slot]);
      program.store(space.estimateSlot(slot), corrected[slot]);
    }
    int[] next = block.flow.emit(program, corrected);
    for (int i = 0; i < block.states.length; i++) {
      int slot = block.states[i];
      program.requireOrdinary(next[slot]);
      if (block.states.length == 1) {
        block.limits[i].requireInRange(program, next[slot]);
      }
      program.store(slot, next[slot]);
    }
  }
}
