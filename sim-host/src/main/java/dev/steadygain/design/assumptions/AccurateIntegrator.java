package dev.steadygain.design.assumptions;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockAnalysis;
import dev.steadygain.design.analysis.Integration;
import dev.steadygain.design.bounds.Proof;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The prediction is the drift's exact flow. An integrator's error is a push on each prediction, and
 * by Minkowski's inequality what that moves the estimate adds to the root of the bound.
 */
public final class AccurateIntegrator implements Assumption {
  /** 1% of the RMS error. */
  private static final double NEGLIGIBLE = 0.0201;

  /** Past this the integrator's error is no small correction. */
  private static final double MAX_FACTOR = 2;

  @Override
  public List<Consequence> check(
      BlockAnalysis analysis, Proof.@Nullable Bounded bound, double[] lower) {
    Block block = analysis.block();
    List<Consequence> consequences = new ArrayList<>();
    if (bound == null || bound.predictor().isExact()) {
      return consequences;
    }
    Integration predictor = bound.predictor();
    if (!predictor.unlimited().isEmpty() && !isTame(block, predictor)) {
      String tables =
          predictor.unlimited().stream()
              .map(name -> (block.names().contains(name) ? "state." : "input.") + name)
              .collect(Collectors.joining(" and "));
      return List.of(
          new Consequence.NoUpper(
              "the integrator's error grows with "
                  + String.join(" and ", predictor.unlimited())
                  + ", and the model does not say how far that goes. Give "
                  + tables
                  + " a range = [low, high].",
              false));
    }
    double[] moved = bound.loop().movedByPushes(predictor.errors());
    double[] factors = new double[moved.length];
    Arrays.setAll(
        factors,
        i -> bound.upper()[i] > 0 ? Math.pow(1 + moved[i] / Math.sqrt(bound.upper()[i]), 2) : 1);
    if (!Arrays.stream(factors).allMatch(factor -> factor <= MAX_FACTOR)) {
      return List.of(
          new Consequence.NoUpper(
              "no affordable integrator follows the drift over all the values that the model"
                  + " allows. Give the states and inputs a narrower range, or sample faster.",
              false));
    }
    consequences.add(
        new Consequence.Allowance("the integrator's error", factors, NEGLIGIBLE, true));
    predictor
        .tried()
        .forEach(
            (name, span) ->
                consequences.add(
                    new Consequence.Condition(
                        BoundText.staysWithin(name, BoundText.rounded(span, false))
                            + ", as far as the integrator was tried")));
    return consequences;
  }

  /**
   * With finite slopes the error grows only in proportion, so a wide span can be tried and named.
   * An input can jump to any value at once, so it must have been tried far out.
   */
  private static boolean isTame(Block block, Integration predictor) {
    return block.dynamics().entries().stream().allMatch(slope -> block.limit().of(slope).isFinite())
        && (predictor.reachesFar() || block.names().containsAll(predictor.unlimited()));
  }
}
