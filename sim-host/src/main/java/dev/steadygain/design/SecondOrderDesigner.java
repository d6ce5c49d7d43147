package dev.steadygain.design;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.LinearPart;
import dev.steadygain.expression.Expression;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.ErrorModel;
import dev.steadygain.model.FilterKind;
import java.util.ArrayList;
import java.util.List;

/** Katzur's second-order filter, which works out its gain on the device. */
final class SecondOrderDesigner {
  /** The gain, the bias, the variance and their two exponentials. */
  private static final int OWN_COST = 70;

  private SecondOrderDesigner() {}

  static CandidateFilter draft(BlockAnalysis bench) {
    Block block = bench.block();
    String state = block.names().get(0);
    List<Expression> reads = bench.reads();
    List<Expression> slopes = block.reads().entries();
    BlockAlgorithm.SecondOrder terms =
        new BlockAlgorithm.SecondOrder(
            slopes,
            slopes.stream().map(slope -> slope.derivative(state)).toList(),
            block.dynamics().entry(0, 0),
            block.noise().varianceExpression());
    ErrorModel errors = ErrorModels.of(block, LinearPart.tangent(block).solve());
    Proof proof =
        new Proof.None(
            "second-order's gain depends on the samples. steadygain simulate measures its error.");
    BlockGains gains =
        new BlockGains(
            FilterKind.SECOND_ORDER,
            block.statePlaces(),
            block.sensorPlaces(),
            bench.discretisation(),
            reads,
            terms,
            List.of(ErrorModels.steadyRow(errors)),
            false,
            errors,
            new BlockGains.Bounds(bench.lower(), proof.upper(1), false));
    List<Expression> evaluated = new ArrayList<>(reads);
    evaluated.addAll(slopes);
    evaluated.addAll(terms.sensorCurvatures());
    evaluated.add(terms.driftSlope());
    return new CandidateFilter(
        FilterKind.SECOND_ORDER,
        bench.cost(bench.discretisation(), evaluated, reads.size()) + OWN_COST,
        proof,
        () -> new CandidateFilter.Finished(gains, List.of()));
  }
}
