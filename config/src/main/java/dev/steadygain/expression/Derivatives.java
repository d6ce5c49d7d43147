package dev.steadygain.expression;

/** Symbolic differentiation, in forms that interval arithmetic bounds tightly. */
public final class Derivatives extends Fold<Expression> {
  private static final Expression ZERO = Expression.of(0);
  private static final Expression ONE = Expression.of(1);
  private static final Expression HALF = Expression.of(0.5);

  private final String variable;

  Derivatives(String variable) {
    this.variable = variable;
  }

  @Override
  protected Expression compute(Expression part) {
    if (!part.uses(variable)) {
      return ZERO;
    }
    if (part instanceof Expression.Binary binary) {
      return binary.operator().derivative(binary.left(), binary.right(), this);
    }
    if (part instanceof Expression.Call call) {
      Expression outer = call.function().slope(call.argument());
      Expression inner = of(call.argument());
      return call.function().isDefinedOn(Interval.WHOLE)
          ? outer.times(inner)
          : chained(outer, inner);
    }
    if (part instanceof Expression.Choice choice) {
      // The condition's own derivative is an impulse where the choice changes.
      return choice
          .condition()
          .choose(of(choice.then()), of(choice.otherwise()))
          .plus(of(choice.condition()));
    }
    return ONE;
  }

  /** Returns the chain rule's product, for an outer slope that may be infinite. */
  static Expression chained(Expression outer, Expression inner) {
    return outer instanceof Expression.Constant || inner instanceof Expression.Constant
        ? outer.times(inner)
        : outer.apply(Operator.CHAIN, inner);
  }

  Expression ofProduct(Expression a, Expression b) {
    Expression da = of(a);
    Expression db = of(b);
    // Quadratic drag, c·v·|v|: the product rule's v·sign(v) would hide that the slope has one sign.
    if (b instanceof Expression.Call call
        && call.function() == MathFunction.ABS
        && unscaled(a).equals(call.argument())) {
      return Expression.of(2).times(da).times(b);
    }
    if (unscaled(a) instanceof Expression.Call call
        && call.function() == MathFunction.ABS
        && call.argument().equals(b)) {
      return Expression.of(2).times(a).times(db);
    }
    return da.times(b).plus(a.times(db));
  }

  private static Expression unscaled(Expression part) {
    if (part instanceof Expression.Call call && call.function() == MathFunction.NEGATE) {
      return call.argument();
    }
    return part instanceof Expression.Binary scaled
            && scaled.operator() == Operator.MULTIPLY
            && scaled.left() instanceof Expression.Constant
        ? scaled.right()
        : part;
  }

  Expression ofQuotient(Expression a, Expression b) {
    Expression da = of(a);
    // In a logistic curve, a/(k + e^u), the rule's e^u/(k + e^u)² is ∞/∞ far out, so divide by e^u.
    if (b instanceof Expression.Binary sum && sum.operator() == Operator.ADD) {
      boolean constantFirst = sum.left() instanceof Expression.Constant;
      if ((constantFirst ? sum.left() : sum.right()) instanceof Expression.Constant k
          && k.value() > 0
          && (constantFirst ? sum.right() : sum.left()) instanceof Expression.Call grown
          && grown.function() == MathFunction.EXP) {
        Expression u = grown.argument();
        Expression divisor =
            grown.plus(k.plus(k)).plus(k.squared().times(u.negated().apply(MathFunction.EXP)));
        return da.over(b).minus(a.times(of(u)).over(divisor));
      }
    }
    return da.over(b).minus(a.times(of(b)).over(b.squared()));
  }

  /**
   * Of what is {@code first} where the margin is positive and {@code second} where it is negative.
   */
  Expression ofChosen(Expression margin, Expression first, Expression second) {
    Expression sign = margin.apply(MathFunction.SIGN);
    return HALF.times(ONE.plus(sign))
        .times(of(first))
        .plus(HALF.times(ONE.minus(sign)).times(of(second)));
  }
}
