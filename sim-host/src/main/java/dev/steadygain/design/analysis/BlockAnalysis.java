package dev.steadygain.design.analysis;

import dev.steadygain.codegen.StatePropagator;
import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.error.InputException;
import dev.steadygain.expression.Expression;
import dev.steadygain.gains.Discretisation;
import dev.steadygain.gains.PlantBlock;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One block, with what all its candidate filters share. Each part is worked out once, if wanted.
 */
public final class BlockAnalysis {
  private final Block block;
  private final int tableShare;
  private final Resolutions resolutions;
  private final Integrators integrators;
  private @Nullable Integration wholeDrift;
  private @Nullable PlantBlock plant;

  /** Takes the block's share of the numbers that a gains file's tables may hold. */
  public BlockAnalysis(Block block, int tableShare, Resolutions resolutions) {
    this.block = block;
    this.tableShare = tableShare;
    this.resolutions = resolutions;
    integrators = new Integrators(block);
  }

  public Block block() {
    return block;
  }

  public Model model() {
    return block.model();
  }

  public int tableShare() {
    return tableShare;
  }

  public Resolutions resolutions() {
    return resolutions;
  }

  /** Returns the predictor that follows the whole drift. */
  public Integration wholeDrift() {
    if (wholeDrift == null) {
      wholeDrift = integrators.forFilter(block.dynamics().extended(block));
    }
    return wholeDrift;
  }

  /** Returns the predictor that follows a linear part. */
  public Integration linearDrift(LinearPart part) {
    return integrators.forFilter(part.dynamicsExpressions());
  }

  /** Returns the predictor that leaves every state where it is. */
  public Integration standstill() {
    return Integration.exact(
        Discretisation.map(
            model().period(), block.names().stream().map(Expression::named).toList()));
  }

  /** Returns what a filter that keeps the sensors whole expects them to read. */
  public List<Expression> reads() {
    return block.reads().extended(block);
  }

  public PlantBlock plant() {
    if (plant == null) {
      plant = PlantDesign.of(block, integrators);
    }
    return plant;
  }

  /** Returns the additions and multiplications in a step with so many gains. */
  public int cost(Discretisation predictor, List<Expression> reads, int gains) {
    List<String> variables = model().variables();
    return new StatePropagator(predictor, block.statePlaces(), variables).cost()
        + new VectorFunction(reads, variables).cost()
        + reads.size()
        + 2 * gains;
  }

  /** Returns a refusal whose sentence goes on from the filter's name. */
  public InputException refuse(FilterKind kind, String complaint) {
    return new InputException(model().origin().file() + ": " + kind.word() + " " + complaint);
  }

  public InputException unstable(FilterKind kind, String evidence) {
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
