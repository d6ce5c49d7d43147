package dev.steadygain.design;

import dev.steadygain.design.analysis.BlockAnalysis;
import dev.steadygain.design.assumptions.Assumption;
import dev.steadygain.design.assumptions.CertifiedFilter;
import dev.steadygain.design.bounds.LowerBound;
import dev.steadygain.design.kind.CandidateFilter;
import dev.steadygain.design.kind.Kinds;
import dev.steadygain.model.FilterKind;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One block's filters, each designed and certified at most once. */
final class Candidates {
  private final BlockAnalysis analysis;
  private final List<Assumption> assumptions;
  private final Map<FilterKind, CandidateFilter> designed = new EnumMap<>(FilterKind.class);
  private final IdentityHashMap<CandidateFilter, CertifiedFilter> certified =
      new IdentityHashMap<>();
  private double @Nullable [] lower;

  Candidates(BlockAnalysis analysis, List<Assumption> assumptions) {
    this.analysis = analysis;
    this.assumptions = assumptions;
  }

  BlockAnalysis analysis() {
    return analysis;
  }

  /** Returns the filter of a kind, or refuses with the reason why that does not suit. */
  CandidateFilter of(FilterKind kind) {
    return designed.computeIfAbsent(kind, unused -> Kinds.design(kind, analysis));
  }

  CertifiedFilter certify(CandidateFilter filter) {
    return certified.computeIfAbsent(
        filter, unused -> new CertifiedFilter(analysis, filter, lower(), assumptions));
  }

  /** Returns the theory's least steady mean square error of any filter, NaN where it is unknown. */
  double[] lower() {
    if (lower == null) {
      lower = LowerBound.of(analysis.block());
    }
    return lower;
  }
}
