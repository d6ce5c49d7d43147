package dev.steadygain.gains;

import dev.steadygain.expression.Expression;
import java.util.ArrayList;
import java.util.List;

/**
 * How to simulate one block's true states. A tick is cut into slices; each is a move and then a
 * random kick.
 *
 * @param kicks what is added to each state, in terms of the model's variables and {@link
 *     #drawNames} standard normal draws
 */
public record PlantBlock(
    int[] states, int slices, Discretisation discretisation, int draws, List<Expression> kicks) {
  public double sliceSeconds() {
    return discretisation.substeps() * discretisation.step();
  }

  /** Returns the names of so many draws, which no name in a model can equal. */
  public static List<String> drawNames(int draws) {
    List<String> names = new ArrayList<>();
    for (int i = 1; i <= draws; i++) {
      names.add("$" + i);
    }
    return names;
  }
}
