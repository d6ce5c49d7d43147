package dev.steadygain.design.assumptions;

import dev.steadygain.design.analysis.BlockAnalysis;
import dev.steadygain.design.bounds.Proof;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something that a bound takes for granted, and a model can break. */
public interface Assumption {
  /** Returns all that a certificate checks. */
  static List<Assumption> all() {
    return List.of(
        new PlainSamples(),
        new AccurateIntegrator(),
        new WholeTurns(),
        new NoFalseRejections(),
        new WithinRanges(),
        new WhiteRounding());
  }

  /** Takes the filter's bound, if it has one, and the block's lower bound. */
  List<Consequence> check(BlockAnalysis analysis, Proof.@Nullable Bounded bound, double[] lower);
}
