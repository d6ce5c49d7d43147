package dev.steadygain.design.kind;

import dev.steadygain.design.analysis.BlockAnalysis;
import dev.steadygain.model.FilterKind;

/** One kind of filter. {@link Kinds} lists them all. */
public interface Kind {
  /** When {@code auto} thinks of a kind. */
  enum Role {
    /** First, since it can have a bound. */
    PROVABLE,
    /** In a trial, where neither those nor the Kalman filter on the board come near the best. */
    RESERVE,
    /** The same, but learnt from paths, and so only for a model whose paths are all alike. */
    LEARNT,
    /** Only by a rule of its own, or never. */
    SPECIAL
  }

  FilterKind name();

  Role role();

  /**
   * Tells whether the filter predicts with the whole drift, and expects the sensors' whole curves.
   */
  default boolean keepsWholeModel() {
    return true;
  }

  /**
   * Returns a block's filter of this kind, with the theory's bound for it.
   *
   * @throws dev.steadygain.error.InputException if the kind does not suit the block
   */
  CandidateFilter design(BlockAnalysis analysis);
}
