package dev.steadygain.filter;

import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.expression.Expression;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.Gains;
import dev.steadygain.model.Output;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The model's outputs at the estimate. Each is worked out when it is first asked for after a step,
 * with its variance gᵀPg from its gradient g.
 */
final class OutputValues {
  private final FilterMemory space;
  private final Recursion[] blocks;

  /** For each output, its value and then its slope in each state that it uses. */
  private final VectorFunction[] functions;

  private final int[][] usedStates;
  private final int[][] usedInputs;

  private final int[] placeInBlock;
  private final double[] point;
  private final double[] tangent;

  /** The output that the tangent belongs to, and the tick. */
  private int evaluated;

  private long evaluatedAt;

  OutputValues(Gains gains, FilterMemory space, Recursion[] blocks) {
    this.space = space;
    this.blocks = blocks;
    List<Output> outputs = space.model.hasFields() ? List.of() : space.model.outputs();
    functions = new VectorFunction[outputs.size()];
    usedStates = new int[functions.length][];
    usedInputs = new int[functions.length][];

    point = new double[space.variables.size()];
    tangent = new double[space.sd.length + 1];
    placeInBlock = new int[space.sd.length];
    for (BlockGains block : gains.blocks()) {
      for (int i = 0; i < block.states().length; i++) {
        placeInBlock[block.states()[i]] = i;
      }
    }
    for (int k = 0; k < functions.length; k++) {
      Expression value = outputs.get(k).value();
      List<Expression> parts = new ArrayList<>(List.of(value));
      int[] used = new int[space.sd.length];
      for (int i = 0; i < used.length; i++) {
        if (value.uses(space.variables.get(i))) {
          used[parts.size() - 1] = i;
          parts.add(value.derivative(space.variables.get(i)));
        }
      }
      usedStates[k] = Arrays.copyOf(used, parts.size() - 1);
      usedInputs[k] = space.inputsOf(List.of(value));
      functions[k] = new VectorFunction(parts, space.variables);
    }
  }

  /** Drops what was worked out, as the estimates have changed with no step. */
  void invalidate() {
    evaluatedAt = -1;
  }

  private void evaluate(int output, long tick) {
    if (output != evaluated || tick != evaluatedAt) {
      space.estimatedPoint(point);
      functions[output].evaluate(point, tangent);
      evaluated = output;
      evaluatedAt = tick;
    }
  }

  double value(int output, long tick) {
    evaluate(output, tick);
    return Double.isFinite(tangent[0]) ? tangent[0] : Double.NaN;
  }

  double sd(int output, long tick) {
    evaluate(output, tick);
    int[] states = usedStates[output];
    double variance = 0;
    for (int a = 0; a < states.length; a++) {
      double first = tangent[a + 1] * space.sd(states[a]);
      variance += first * first;
      int block = space.blockOf[states[a]];
      for (int b = 0; b < a; b++) {
        if (space.blockOf[states[b]] == block) {
          double correlation =
              blocks[block].correlation(placeInBlock[states[a]], placeInBlock[states[b]]);
          variance += 2 * first * correlation * tangent[b + 1] * space.sd(states[b]);
        }
      }
    }
    return Double.isFinite(variance) && isDetermined(output, tick)
        ? Math.sqrt(Math.max(0, variance))
        : Double.NaN;
  }

  boolean isDetermined(int output, long tick) {
    for (int state : usedStates[output]) {
      if (space.undetermined[state]) {
        return false;
      }
    }
    return space.arrivals.haveMeasured(usedInputs[output]) && !Double.isNaN(value(output, tick));
  }
}
