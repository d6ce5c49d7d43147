package dev.steadygain.design.kind;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockAnalysis;
import dev.steadygain.design.analysis.LinearPart;
import dev.steadygain.design.analysis.SteadyKalman;
import dev.steadygain.design.bounds.Proof;
import dev.steadygain.design.schedule.ErrorModels;
import dev.steadygain.expression.Expression;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.ErrorModel;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Katzur's second-order filter, which works out its gain on the device. */
final class SecondOrderKind implements Kind {
  /** The gain, the bias, the variance and their two exponentials. */
  private static final int OWN_COST = 70;

  @Override
  public FilterKind name() {
    return FilterKind.SECOND_ORDER;
  }

  @Override
  public Role role() {
    return Role.RESERVE;
  }

  @Override
  public CandidateFilter design(BlockAnalysis analysis) {
    new Needs(analysis, name())
        .oneState()
        .noKappa()
        .oneWaySensor()
        .that(
            analysis.block().sensors().stream()
                .allMatch(sensor -> Set.of(Model.TIME).containsAll(sensor.noiseSd().variables())),
            "a noise_sd that follows no state or input");
    Block block = analysis.block();
    String state = block.names().get(0);
    List<Expression> reads = analysis.reads();
    List<Expression> slopes = block.reads().entries();
    BlockAlgorithm.SecondOrder terms =
        new BlockAlgorithm.SecondOrder(
            slopes,
            slopes.stream().map(slope -> slope.derivative(state)).toList(),
            block.dynamics().entry(0, 0),
            block.noise().varianceExpression());
    ErrorModel errors = ErrorModels.of(block, SteadyKalman.of(LinearPart.tangent(block)));
    Proof proof = new Proof.None("second-order's gain depends on the samples.");
    BlockGains gains =
        new BlockGains(
            FilterKind.SECOND_ORDER,
            block.statePlaces(),
            block.sensorPlaces(),
            analysis.wholeDrift().motion(),
            reads,
            terms,
            List.of(ErrorModels.steadyRow(errors)),
            false,
            errors,
            FilterStructure.uncertified(block, false));
    List<Expression> evaluated = new ArrayList<>(reads);
    evaluated.addAll(slopes);
    evaluated.addAll(terms.sensorCurvatures());
    evaluated.add(terms.driftSlope());
    return new CandidateFilter(
        name(),
        CandidateFilter.Gain.ESTIMATED,
        analysis.cost(analysis.wholeDrift().motion(), evaluated, reads.size()) + OWN_COST,
        proof,
        () -> new CandidateFilter.Finished(gains, List.of()));
  }
}
