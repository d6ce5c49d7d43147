package dev.steadygain.expression;

import java.util.Collection;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/** Finds where an expression may be undefined. Slope bounds mean nothing across such a point. */
public final class DomainCheck {
  private DomainCheck() {}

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
    Interval exponent = new ValueBounds(binary.right()).over(ranges, false);
    return (exponent.low() < 0 && mayBeZero(binary.left(), ranges))
        || (!Enclosure.isWholeNumber(exponent) && mayBeNegative(binary.left(), ranges));
  }

  private static boolean fails(Expression.Call call, Function<String, Interval> ranges) {
    Expression argument = call.argument();
    return switch (call.function()) {
      case LOG -> mayBeZero(argument, ranges) || mayBeNegative(argument, ranges);
      case SQRT -> mayBeNegative(argument, ranges);
      case TAN -> may(Enclosure::holdsPoleOfTan, argument, ranges);
      default -> false;
    };
  }

  private static boolean mayBeZero(Expression part, Function<String, Interval> ranges) {
    boolean exponential =
        part instanceof Expression.Call call && call.function() == MathFunction.EXP;
    return !exponential && may(values -> values.contains(0), part, ranges);
  }

  private static boolean mayBeNegative(Expression part, Function<String, Interval> ranges) {
    return may(values -> values.low() < 0, part, ranges);
  }

  /** A quick search clears most parts, so the thorough one is kept for those still in doubt. */
  private static boolean may(
      Predicate<Interval> fault, Expression part, Function<String, Interval> ranges) {
    ValueBounds bounds = new ValueBounds(part);
    return fault.test(bounds.over(ranges, false)) && fault.test(bounds.over(ranges, true));
  }
}
