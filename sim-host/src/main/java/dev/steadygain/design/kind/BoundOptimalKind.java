package dev.steadygain.design.kind;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockAnalysis;
import dev.steadygain.design.analysis.SteadyKalman;
import dev.steadygain.design.analysis.TimeInterval;
import dev.steadygain.design.bounds.Cone;
import dev.steadygain.design.bounds.ConeBound;
import dev.steadygain.design.bounds.GainOptimalBound;
import dev.steadygain.design.bounds.WeightSearch;
import dev.steadygain.design.schedule.ErrorModels;
import dev.steadygain.design.schedule.GainPlan;
import dev.steadygain.design.schedule.GainScheduler;
import dev.steadygain.gains.ErrorModel;
import dev.steadygain.model.FilterKind;

/** {@code bof}: the whole model, with the gains that make the upper bound least. */
final class BoundOptimalKind implements Kind {
  @Override
  public FilterKind name() {
    return FilterKind.BOF;
  }

  @Override
  public Role role() {
    return Role.PROVABLE;
  }

  @Override
  public CandidateFilter design(BlockAnalysis analysis) {
    new Needs(analysis, name()).noDecay().oneWaySensor();
    Block block = analysis.block();
    boolean alone = block.size() == 1;
    if (CarriedBound.suits(analysis)
        && (!block.isSampledEveryTick()
            || block.noiseSizes().stream().anyMatch(block::usesInput)
            || !GainScheduler.canFollow(block))) {
      return new CarriedBound(analysis).boundOptimal();
    }
    ErrorModel errors =
        alone
            ? ErrorModels.ofCone(block, false)
            : ErrorModels.of(block, SteadyKalman.ofWholeModel(block));
    GainOptimalBound bound = alone ? ConeBound.of(block) : WeightSearch.tightest(block, null);
    TimeInterval limit = block.limit();
    double[] gain =
        bound
            .steadyBest(limit)
            .filter(m -> !alone || Cone.of(block, limit).isProper())
            .map(m -> bound.bestGain(m, limit))
            .orElseThrow(
                () ->
                    analysis.refuse(
                        name(),
                        "takes the gain with the least error bound, but no gain gives "
                            + block.label()
                            + " a finite one: "
                            + Cone.whyNoBound(block)
                            + " Or use --filter auto."));
    GainPlan plan = GainPlan.guided(analysis, gain, bound);
    return new FilterStructure(
            analysis, name(), analysis.wholeDrift(), analysis.reads(), plan, errors)
        .boundedBy(bound);
  }
}
