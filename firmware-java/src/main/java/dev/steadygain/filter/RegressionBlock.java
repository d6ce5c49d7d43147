package dev.steadygain.filter;

import dev.steadygain.gains.BlockGains;
import java.util.Arrays;

/** The trained filter: x̂ = x⁻ + Gξ, where ξ holds this innovation, earlier ones, x⁻ and 1. */
final class RegressionBlock extends ScheduledBlock {
  private final double[] terms;
  private final int residualTerms;

  /** Where the earlier innovations lie in the memory, the latest first. */
  private final int historySlot;

  private final int remembered;

  RegressionBlock(BlockGains gains, FilterMemory space) {
    super(gains, space);
    terms = new double[gains.gainWidth()];
    residualTerms = terms.length - states.length - 1;
    remembered = residualTerms - innovation.length;
    historySlot = space.reserve(remembered);
  }

  @Override
  public void reset() {
    super.reset();
    dropHistory();
  }

  @Override
  void dropHistory() {
    Arrays.fill(memory, historySlot, historySlot + remembered, 0);
  }

  @Override
  void applyGain() {
    System.arraycopy(innovation, 0, terms, 0, innovation.length);
    System.arraycopy(memory, historySlot, terms, innovation.length, remembered);
    System.arraycopy(terms, 0, memory, historySlot, remembered);
    for (int i = 0; i < states.length; i++) {
      terms[residualTerms + i] = memory[states[i]];
    }
    terms[terms.length - 1] = 1;
    addProducts(terms);
  }

  @Override
  boolean unrollTick(CompiledStep step) {
    int[] point = step.predicted();
    int[] weighed = Arrays.copyOf(unrolledInnovations(step, point), terms.length);
    for (int k = 0; k < remembered; k++) {
      weighed[innovation.length + k] = step.program.load(historySlot + k);
      step.program.store(historySlot + k, weighed[k]);
    }
    for (int i = 0; i < states.length; i++) {
      weighed[residualTerms + i] = point[states[i]];
    }
    weighed[terms.length - 1] = step.program.constant(1);
    unrollFrom(step, weighed);
    return true;
  }
}
