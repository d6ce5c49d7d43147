package dev.steadygain.expression;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/** Finds where an expression may be undefined. Slope bounds mean nothing across such a point. */
public final class DomainCheck extends Fold<Optional<Expression>> {
  private static final Interval ONE = Interval.point(1);

  private final Collection<String> variables;
  private final Function<String, Interval> ranges;

  private DomainCheck(Collection<String> variables, Function<String, Interval> ranges) {
    this.variables = variables;
    this.ranges = ranges;
  }

  /** Returns a part that depends on the variables and is not defined over all of the ranges. */
  public static Optional<Expression> undefinedPart(
      Expression expression, Collection<String> variables, Function<String, Interval> ranges) {
    return new DomainCheck(variables, ranges).of(expression);
  }

  @Override
  protected Optional<Expression> compute(Expression part) {
    if (!part.usesAny(variables)) {
      return Optional.empty();
    }
    if (part instanceof Expression.Choice choice) {
      return of(choice.condition()).or(() -> inBranches(choice));
    }
    for (Expression operand : part.operands()) {
      Optional<Expression> inner = of(operand);
      if (inner.isPresent()) {
        return inner;
      }
    }
    return isDefined(part) ? Optional.empty() : Optional.of(part);
  }

  /**
   * A condition is trusted to guard what depends on its own variables, as in if(x > 0, log(x), 0).
   * Its impulse leaves the slope in those variables unbounded, so no proof rests on that trust.
   */
  private Optional<Expression> inBranches(Expression.Choice choice) {
    Interval holds = Enclosure.of(choice.condition(), ranges);
    if (holds.isPoint()) {
      return of(holds.contains(0) ? choice.otherwise() : choice.then());
    }
    List<String> guarded = variables.stream().filter(choice.condition()::uses).toList();
    Predicate<Expression> unexcused = part -> !part.usesAny(guarded);
    return of(choice.then()).filter(unexcused).or(() -> of(choice.otherwise()).filter(unexcused));
  }

  private boolean isDefined(Expression part) {
    if (part instanceof Expression.Call call) {
      return passes(call.argument(), call.function()::isDefinedOn);
    }
    if (!(part instanceof Expression.Binary binary)) {
      return true;
    }
    BinaryFunction function = binary.operator();
    boolean givenDivisor =
        function instanceof Operator operator
            && operator.divides()
            && !binary.right().usesAny(variables);
    if (givenDivisor || function.isDefinedOn(Interval.WHOLE, Interval.WHOLE)) {
      return true;
    }
    return passes(
        binary.right(),
        b ->
            function.isDefinedOn(ONE, b) && passes(binary.left(), a -> function.isDefinedOn(a, b)));
  }

  /** A quick search clears most parts, so the thorough one is kept for those still in doubt. */
  private boolean passes(Expression part, Predicate<Interval> test) {
    // An exponential is never zero, though its enclosure may have to start there.
    boolean exponential =
        part instanceof Expression.Call call && call.function() == MathFunction.EXP;
    Interval possible = exponential ? Interval.POSITIVE : Interval.WHOLE;
    ValueBounds bounds = new ValueBounds(part);
    return test.test(Enclosure.of(part, ranges).intersection(possible))
        || test.test(bounds.over(ranges, false).intersection(possible))
        || test.test(bounds.over(ranges, true).intersection(possible));
  }
}
