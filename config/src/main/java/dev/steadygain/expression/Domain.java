package dev.steadygain.expression;

import java.util.Collection;
import java.util.Optional;
import java.util.function.Function;

/** Finds where an expression may be undefined. Slope bounds mean nothing across such a point. */
public final class Domain {
  private Domain() {}

  /** Returns a part that depends on the variables and is not defined over all of the ranges. */
  public static Optional<Expression> undefinedPart(
      Expression expression, Collection<String> variables, Function<String, Interval> ranges) {
    if (expression instanceof Expression.Binary binary) {
      return undefinedPart(binary.left(), variables, ranges)
          .or(() -> undefinedPart(binary.right(), variables, ranges))
          .or(() -> Optional.of(expression).filter(unused -> fails(binary, variables, ranges)));
    }
    if (expression instanceof Expression.Call call && call.usesAny(variables)) {
      return undefinedPart(call.argument(), variables, ranges)
          .or(() -> Optional.of(expression).filter(unused -> fails(call, ranges)));
    }
    return Optional.empty();
  }

  private static boolean fails(
      Expression.Binary binary, Collection<String> variables, Function<String, Interval> ranges) {
    if (binary.operator() == Operator.DIVIDE && binary.right().usesAny(variables)) {
      return mayBeZero(binary.right(), ranges);
    }
    if (binary.operator() != Operator.POWER || !binary.usesAny(variables)) {
      return false;
    }
    Interval exponent = ValueBounds.of(binary.right(), ranges);
    return (exponent.low() < 0 && mayBeZero(binary.left(), ranges))
        || (!Enclosure.isWholeNumber(exponent) && ValueBounds.of(binary.left(), ranges).low() < 0);
  }

  private static boolean fails(Expression.Call call, Function<String, Interval> ranges) {
    Expression argument = call.argument();
    return switch (call.function()) {
      case LOG -> mayBeZero(argument, ranges) || ValueBounds.of(argument, ranges).low() < 0;
      case SQRT -> ValueBounds.of(argument, ranges).low() < 0;
      case TAN -> Enclosure.holdsPoleOfTan(ValueBounds.of(argument, ranges));
      default -> false;
    };
  }

  private static boolean mayBeZero(Expression part, Function<String, Interval> ranges) {
    boolean exponential =
        part instanceof Expression.Call call && call.function() == MathFunction.EXP;
    return !exponential && ValueBounds.of(part, ranges).contains(0);
  }
}
