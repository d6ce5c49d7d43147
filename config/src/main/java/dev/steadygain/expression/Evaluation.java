package dev.steadygain.expression;

import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** An expression's value at one point. It gives the bits of the board's compiled code. */
final class Evaluation extends Fold<Double> {
  /** Up to this size an expression is walked as a tree, which allocates nothing. */
  private static final int WALKED = 1000;

  private final ToDoubleFunction<String> values;

  private Evaluation(ToDoubleFunction<String> values) {
    this.values = values;
  }

  static double of(Expression whole, ToDoubleFunction<String> values) {
    return value(whole, values, whole.size() <= WALKED ? null : new Evaluation(values));
  }

  @Override
  protected Double compute(Expression part) {
    return apply(part, values, this);
  }

  private static double value(
      Expression part, ToDoubleFunction<String> values, @Nullable Evaluation shared) {
    return shared == null ? apply(part, values, null) : shared.of(part);
  }

  private static double apply(
      Expression part, ToDoubleFunction<String> values, @Nullable Evaluation shared) {
    if (part instanceof Expression.Binary binary) {
      return binary
          .operator()
          .apply(value(binary.left(), values, shared), value(binary.right(), values, shared));
    }
    if (part instanceof Expression.Call call) {
      return call.function().apply(value(call.argument(), values, shared));
    }
    if (part instanceof Expression.Choice choice) {
      boolean holds = value(choice.condition(), values, shared) != 0;
      return value(holds ? choice.then() : choice.otherwise(), values, shared);
    }
    return part instanceof Expression.Variable variable
        ? values.applyAsDouble(variable.name())
        : ((Expression.Constant) part).value();
  }
}
