package dev.steadygain.design;

import dev.steadygain.gains.BlockGains;
import dev.steadygain.model.FilterKind;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * One block's filter, worked out far enough to compare with others. Its table comes later.
 *
 * @param cost the additions and multiplications in a step
 */
record CandidateFilter(FilterKind kind, int cost, Proof proof, Supplier<Finished> finish) {
  record Finished(BlockGains gains, List<String> caveats) {}

  /** Returns this draft, made to finish only once. */
  CandidateFilter remembering() {
    Map<Boolean, Finished> once = new HashMap<>();
    return new CandidateFilter(
        kind, cost, proof, () -> once.computeIfAbsent(true, unused -> finish.get()));
  }
}
