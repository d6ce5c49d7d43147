package dev.steadygain.expression;

import java.util.List;

/**
 * An expression as a sum: constant multiples of some variables, other terms that hold those
 * variables, and terms free of them.
 */
public record LinearSplit(double[] slopes, Expression curved, Expression offset) {
  public static LinearSplit of(Expression expression, List<String> variables) {
    double[] slopes = new double[variables.size()];
    if (!expression.usesAny(variables)) {
      return new LinearSplit(slopes, Expression.of(0), expression);
    }
    if (expression instanceof Expression.Variable variable) {
      slopes[variables.indexOf(variable.name())] = 1;
      return new LinearSplit(slopes, Expression.of(0), Expression.of(0));
    }
    if (expression instanceof Expression.Call call && call.function() == MathFunction.NEGATE) {
      return of(call.argument(), variables).scaled(-1);
    }
    if (expression instanceof Expression.Binary binary) {
      Expression a = binary.left();
      Expression b = binary.right();
      BinaryFunction operator = binary.operator();
      if (operator == Operator.ADD || operator == Operator.SUBTRACT) {
        return of(a, variables).plus(operator == Operator.ADD ? 1 : -1, of(b, variables));
      }
      if (operator == Operator.MULTIPLY && a instanceof Expression.Constant factor) {
        return of(b, variables).scaled(factor.value());
      }
      if (operator == Operator.MULTIPLY && b instanceof Expression.Constant factor) {
        return of(a, variables).scaled(factor.value());
      }
      if (operator == Operator.DIVIDE && b instanceof Expression.Constant divisor) {
        return of(a, variables).scaled(1 / divisor.value());
      }
    }
    return new LinearSplit(slopes, expression, Expression.of(0));
  }

  public boolean isLinear() {
    return curved.is(0);
  }

  /** Returns this + factor · other. */
  public LinearSplit plus(double factor, LinearSplit other) {
    double[] sum = slopes.clone();
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * other.slopes[i];
    }
    return new LinearSplit(
        sum, add(curved, factor, other.curved), add(offset, factor, other.offset));
  }

  private static Expression add(Expression a, double factor, Expression b) {
    return factor == -1 && a.equals(b) ? Expression.of(0) : a.plusScaled(factor, b);
  }

  private LinearSplit scaled(double factor) {
    return new LinearSplit(new double[slopes.length], Expression.of(0), Expression.of(0))
        .plus(factor, this);
  }

  /** Puts the sum together again. */
  public Expression joined(List<String> variables) {
    Expression sum = Expression.of(0);
    for (int i = 0; i < slopes.length; i++) {
      sum = sum.plusScaled(slopes[i], Expression.named(variables.get(i)));
    }
    return sum.plus(curved).plus(offset);
  }
}
