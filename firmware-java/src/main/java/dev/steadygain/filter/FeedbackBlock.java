package dev.steadygain.filter;

import dev.steadygain.codegen.Program;
import dev.steadygain.expression.Operator;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockGains;

/**
 * The circuit subtracts the DAC's output d from the signal, so ĥ is h(x⁻ − d), with d as rounded.
 */
final class FeedbackBlock extends ScheduledBlock {
  private final BlockAlgorithm.Feedback dac;

  /** What the DAC put out for this tick, kept apart because corrections move the state. */
  private double subtracted;

  FeedbackBlock(BlockGains gains, FilterMemory space, BlockAlgorithm.Feedback dac) {
    super(gains, space);
    this.dac = dac;
  }

  @Override
  void begin(long tick) {
    super.begin(tick);
    subtracted = output(states[0], 0);
  }

  @Override
  void measure(double[] samples) {
    double x = memory[states[0]];
    memory[states[0]] = x - subtracted;
    super.measure(samples);
    memory[states[0]] = x;
  }

  @Override
  public double output(int slot, double estimate) {
    if (dac.step() == 0) {
      return memory[slot];
    }
    double code = Math.rint((memory[slot] - dac.origin()) / dac.step());
    return dac.origin() + dac.step() * Math.max(0, Math.min(code, dac.highestCode()));
  }

  @Override
  boolean unrollTick(CompiledStep step) {
    int[] seen = step.predicted();
    int x = seen[states[0]];
    seen[states[0]] = step.program.subtract(x, unrolledOutput(step.program, x));
    unrollFrom(step, unrolledInnovations(step, seen));
    return true;
  }

  private int unrolledOutput(Program program, int x) {
    if (dac.step() == 0) {
      return x;
    }
    int origin = program.constant(dac.origin());
    int size = program.constant(dac.step());
    int codes = program.apply(Operator.DIVIDE, program.subtract(x, origin), size);
    program.requireWithin(codes, 0, dac.highestCode());
    // Doubles of this size are whole numbers, so adding it rounds as rint does.
    int rounder = program.constant(0x1p52);
    int code = program.subtract(program.apply(Operator.ADD, codes, rounder), rounder);
    return program.addProduct(origin, size, code);
  }
}
