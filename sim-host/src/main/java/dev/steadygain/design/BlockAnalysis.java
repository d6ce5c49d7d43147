package dev.steadygain.design;

import dev.steadygain.codegen.StatePropagator;
import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.Integrators;
import dev.steadygain.design.analysis.LinearPart;
import dev.steadygain.design.analysis.PlantDesign;
import dev.steadygain.design.analysis.TimeInterval;
import dev.steadygain.design.analysis.Timeline;
import dev.steadygain.design.bounds.LowerBound;
import dev.steadygain.design.bounds.MatrixBound;
import dev.steadygain.error.InputException;
import dev.steadygain.expression.Expression;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.Discretisation;
import dev.steadygain.gains.PlantBlock;
import dev.steadygain.linalg.Matrices;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/** One block, with the analysis that all its candidate filters share. */
final class BlockAnalysis {
  private final Block block;
  private final int blockCount;
  private final Integrators integrators;
  private final Map<FilterKind, CandidateFilter> drafts = new EnumMap<>(FilterKind.class);
  private @Nullable Discretisation motion;
  private @Nullable PlantBlock plant;
  private double @Nullable [] lower;

  BlockAnalysis(Block block, int blockCount) {
    this.block = block;
    this.blockCount = blockCount;
    integrators = new Integrators(block);
  }

  Block block() {
    return block;
  }

  Model model() {
    return block.model();
  }

  /** Returns this block's share of the numbers that a gains file's tables may hold. */
  int tableShare() {
    return BlockGains.MAX_TABLE_NUMBERS / blockCount;
  }

  CandidateFilter draft(FilterKind kind) {
    return drafts.computeIfAbsent(kind, unused -> KindDesigners.draft(this, kind).remembering());
  }

  /** Returns the motion of the whole drift. */
  Discretisation discretisation() {
    if (motion == null) {
      motion = integrators.forFilter();
    }
    return motion;
  }

  Discretisation motion(LinearPart part) {
    return integrators.motion(part.dynamicsExpressions(), 1);
  }

  /** Returns the motion that leaves every state where it is. */
  Discretisation standstill() {
    return Discretisation.map(
        model().period(), block.names().stream().map(Expression::named).toList());
  }

  List<Expression> reads() {
    return block.reads().extended(block);
  }

  PlantBlock plant() {
    if (plant == null) {
      plant = PlantDesign.of(block, integrators);
    }
    return plant;
  }

  /** Returns the least steady mean square error of any filter, NaN where it is unknown. */
  double[] lower() {
    if (lower == null) {
      lower = new double[block.size()];
      Arrays.fill(lower, Double.NaN);
      if (LowerBound.appliesTo(block) && block.size() == 1) {
        lower[0] = new LowerBound(block).steady();
      } else if (LowerBound.appliesTo(block) && Timeline.hasLimit(block)) {
        lower = kalmanLimit().orElse(lower);
      }
    }
    return lower;
  }

  /** Where the block ends up linear, its Kalman filter is the best there is. */
  private Optional<double[]> kalmanLimit() {
    TimeInterval limit = block.limit();
    SimpleMatrix a = block.dynamics().centre(block);
    SimpleMatrix c = block.reads().centre(block);
    if (!(block.dynamics().radius(a, limit).elementMaxAbs() <= 1e-10 * a.elementMaxAbs())
        || !(block.reads().radius(c, limit).elementMaxAbs() <= 1e-10 * c.elementMaxAbs())) {
      return Optional.empty();
    }
    MatrixBound kalman = MatrixBound.trusting(block, a, c);
    return kalman
        .steadyBest(limit)
        .map(m -> variances(kalman.correct(m, kalman.bestGain(m, limit), limit)));
  }

  /** Returns the diagonal of what a bound carries. */
  double[] variances(double[] carried) {
    return Matrices.diagonal(Matrices.of(block.size(), block.size(), carried));
  }

  int cost(Discretisation predictor, List<Expression> reads, int gains) {
    List<String> variables = model().variables();
    return new StatePropagator(predictor, block.statePlaces(), variables).cost()
        + new VectorFunction(reads, variables).cost()
        + reads.size()
        + 2 * gains;
  }

  /** Returns a refusal whose sentence goes on from the filter's name. */
  InputException refuse(FilterKind kind, String complaint) {
    return new InputException(model().origin().file() + ": " + kind.word() + " " + complaint);
  }

  InputException unstable(FilterKind kind, String evidence) {
    return refuse(
        kind,
        "is not proven stable for "
            + block.label()
            + " at this rate: "
            + evidence
            + ". Use --filter auto or bof"
            + (model().filter().kappa().isNeutral() ? "" : ", raise kappa")
            + ", sample faster, or narrow the state's range.");
  }
}
