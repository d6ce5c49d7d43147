package dev.steadygain.simulation;

import dev.steadygain.expression.Expression;
import dev.steadygain.expression.MathFunction;
import dev.steadygain.expression.Operator;
import dev.steadygain.model.Model;
import dev.steadygain.model.Output;

/**
 * The turns by which an estimate may differ from the truth and be no worse: 179° is 2° from −179°.
 */
public final class ErrorPeriods {
  private ErrorPeriods() {}

  /** Returns one for each state and output, or 0. An output that is an angle needs no period. */
  public static double[] of(Model model) {
    return model.quantities().stream()
        .mapToDouble(
            each ->
                each.period() == 0 && each instanceof Output output
                    ? turn(output.value(), model)
                    : each.period())
        .toArray();
  }

  /**
   * Follows an arctangent, a remainder or a periodic state through any change of unit or origin.
   */
  private static double turn(Expression value, Model model) {
    if (value instanceof Expression.Variable variable) {
      int state = model.stateNames().indexOf(variable.name());
      return state < 0 ? 0 : model.states().get(state).period();
    }
    if (value instanceof Expression.Call call) {
      return call.function() == MathFunction.NEGATE ? turn(call.argument(), model) : 0;
    }
    if (!(value instanceof Expression.Binary binary
        && binary.operator() instanceof Operator operator)) {
      return 0;
    }
    double left = size(binary.left());
    double right = size(binary.right());
    double turn =
        switch (operator) {
          case ATAN2 -> 2 * Math.PI;
          case MOD -> right;
          case DIVIDE -> turn(binary.left(), model) / right;
          case MULTIPLY ->
              Double.isNaN(left)
                  ? turn(binary.left(), model) * right
                  : left * turn(binary.right(), model);
          case ADD, SUBTRACT ->
              Double.isNaN(left) && Double.isNaN(right)
                  ? 0
                  : turn(Double.isNaN(left) ? binary.left() : binary.right(), model);
          default -> 0;
        };
    return Double.isFinite(turn) ? turn : 0;
  }

  private static double size(Expression value) {
    return value instanceof Expression.Constant constant ? Math.abs(constant.value()) : Double.NaN;
  }
}
