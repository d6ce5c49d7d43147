package dev.steadygain.montecarlo;

import dev.steadygain.codegen.StatePropagator;
import dev.steadygain.gains.PlantBlock;
import dev.steadygain.model.Model;
import java.util.List;

/** What a tick of the simulated truth costs, for fitting a number of paths to a budget. */
public final class PlantCost {
  private static final int DRAW_COST = 20;

  private PlantCost() {}

  /** Returns the additions and multiplications in a tick. */
  public static double of(Model model, List<PlantBlock> plant) {
    double cost = (double) DRAW_COST * model.sensors().size();
    for (PlantBlock block : plant) {
      StatePropagator flow =
          new StatePropagator(block.discretisation(), block.states(), model.variables());
      cost += (double) block.slices() * (flow.cost() + DRAW_COST * block.draws());
    }
    return cost;
  }

  /** Returns about what a tick takes besides: to make up the inputs, and to score the outputs. */
  public static double ofExtras(Model model) {
    return 10.0 * DRAW_COST * (model.inputs().size() + model.outputs().size());
  }
}
