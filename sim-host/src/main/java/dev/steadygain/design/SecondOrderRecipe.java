package dev.steadygain.design;

import dev.steadygain.analysis.Block;
import dev.steadygain.analysis.LinearPart;
import dev.steadygain.expression.Expression;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.ErrorModel;
import dev.steadygain.gains.Variation;
import dev.steadygain.model.FilterKind;
import java.util.ArrayList;
import java.util.List;

/** Katzur's second-order filter, which works out its gain on the device. */
final class SecondOrderRecipe {
  /** The gain, the bias, the variance and their two exponentials. */
  private static final int OWN_COST = 70;

  private SecondOrderRecipe() {}

  static Draft draft(Workbench bench) {
    Block block = bench.block();
    String state = block.names().get(0);
    List<Expression> reads = bench.reads();
    List<Expression> slopes = block.reads().entries();
    Variation.SecondOrder terms =
        new Variation.SecondOrder(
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
            bench.motion(),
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
    return new Draft(
        FilterKind.SECOND_ORDER,
        bench.cost(bench.motion(), evaluated, reads.size()) + OWN_COST,
        proof,
        () -> new Draft.Finished(gains, List.of()));
  }
}
