package dev.steadygain.design.kind;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockAnalysis;
import dev.steadygain.design.analysis.SteadyKalman;
import dev.steadygain.design.bounds.WeightSearch;
import dev.steadygain.design.schedule.ErrorModels;
import dev.steadygain.design.schedule.GainPlan;
import dev.steadygain.model.FilterKind;

/** {@code krener}: the steady Kalman gain of the linear terms, with the whole model to predict. */
final class KrenerKind implements Kind {
  @Override
  public FilterKind name() {
    return FilterKind.KRENER;
  }

  @Override
  public Role role() {
    return Role.PROVABLE;
  }

  @Override
  public CandidateFilter design(BlockAnalysis analysis) {
    new Needs(analysis, name()).oneWaySensor();
    Block block = analysis.block();
    SteadyKalman steady = SteadyKalman.ofLinearTerms(block);
    GainPlan plan = GainPlan.kalman(analysis, steady, KalmanKind.trusting(steady.part()), false);
    FilterStructure filter =
        new FilterStructure(
            analysis,
            name(),
            analysis.wholeDrift(),
            analysis.reads(),
            plan,
            ErrorModels.of(block, steady));
    return block.size() == 1
        ? filter.boundedByCone()
        : filter.boundedBy(WeightSearch.tightest(block, plan.steady()));
  }
}
