package dev.steadygain.filter;

import dev.steadygain.gains.BlockGains;
import java.util.Arrays;

/** The trained filter: x̂ = x⁻ + Gξ, where ξ holds this innovation, earlier ones, x⁻ and 1. */
final class RegressionBlock extends ScheduledBlock {
  private final double[] terms;
  private final int residualTerms;

  RegressionBlock(BlockGains gains, Workspace space) {
    super(gains, space);
    terms = new double[gains.gainWidth()];
    residualTerms = terms.length - states.length - 1;
  }

  @Override
  void reset() {
    super.reset();
    dropHistory();
  }

  @Override
  void dropHistory() {
    Arrays.fill(terms, 0);
  }

  @Override
  void applyGain() {
    System.arraycopy(terms, 0, terms, innovation.length, residualTerms - innovation.length);
    System.arraycopy(innovation, 0, terms, 0, innovation.length);
    for (int i = 0; i < states.length; i++) {
      terms[residualTerms + i] = memory[states[i]];
    }
    terms[terms.length - 1] = 1;
    addProducts(terms);
  }
}
