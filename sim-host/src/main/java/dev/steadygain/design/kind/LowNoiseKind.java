package dev.steadygain.design.kind;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockAnalysis;
import dev.steadygain.design.bounds.Cone;
import dev.steadygain.design.bounds.ResidualBound;
import dev.steadygain.design.schedule.ErrorModels;
import dev.steadygain.design.schedule.GainPlan;
import dev.steadygain.design.schedule.GainScheduler;
import dev.steadygain.expression.Expression;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import java.util.Arrays;

/**
 * {@code cgbof} and {@code linear}: the Kalman gain of a random walk, with the whole drift or with
 * none. Where the process noise never comes to rest, the gain follows it.
 */
record LowNoiseKind(FilterKind name) implements Kind {
  @Override
  public Role role() {
    return Role.PROVABLE;
  }

  @Override
  public boolean keepsWholeModel() {
    return name != FilterKind.LINEAR;
  }

  @Override
  public CandidateFilter design(BlockAnalysis analysis) {
    new Needs(analysis, name).oneState().noDecay().oneWaySensor();
    Block block = analysis.block();
    boolean still = name == FilterKind.LINEAR;
    Expression wander = block.noise().varianceExpression();
    if (CarriedBound.suits(analysis)
        && (block.usesInput(wander)
            || (wander.uses(Model.TIME) && !GainScheduler.canFollow(block)))) {
      return new CarriedBound(analysis).lowNoise(name, still);
    }
    Cone cone = Cone.of(block, block.limit());
    double[] slopes = new double[block.sensors().size()];
    Arrays.setAll(slopes, j -> slope(block, cone, j));
    FilterStructure filter =
        new FilterStructure(
            analysis,
            name,
            still ? analysis.standstill() : analysis.wholeDrift(),
            analysis.reads(),
            GainPlan.lowNoise(analysis, name, slopes),
            ErrorModels.ofCone(block, still));
    if (!still) {
      return filter.boundedByCone();
    }
    if (!cone.limitsSensors()) {
      return filter.unbounded(Cone.whyNoBound(block));
    }
    ResidualBound bound = ResidualBound.withoutDrift(block);
    return bound.limitsDrift()
        ? filter.boundedBy(bound)
        : filter.unbounded(FilterStructure.whyLeftOut(name, "drift"));
  }

  /**
   * Returns β₊; or 0 for a sensor that rises and falls, and the slope at rest if it has no limit.
   */
  static double slope(Block block, Cone cone, int sensor) {
    if (!Double.isFinite(cone.steepest(sensor))) {
      return block.atRest(block.reads().entry(sensor, 0));
    }
    return cone.beta()[sensor].low() * cone.beta()[sensor].high() < 0 ? 0 : cone.steepest(sensor);
  }
}
