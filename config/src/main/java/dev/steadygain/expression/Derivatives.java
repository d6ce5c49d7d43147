package dev.steadygain.expression;

/** Symbolic differentiation, in forms that interval arithmetic bounds tightly. */
final class Derivatives {
  private static final Expression ZERO = Expression.of(0);
  private static final Expression ONE = Expression.of(1);
  private static final Expression HALF = Expression.of(0.5);

  private Derivatives() {}

  static Expression of(Expression expression, String variable) {
    if (expression instanceof Expression.Binary binary) {
      return ofBinary(binary, variable);
    }
    if (expression instanceof Expression.Call call) {
      return outer(call).times(of(call.argument(), variable));
    }
    return expression instanceof Expression.Variable named && named.name().equals(variable)
        ? ONE
        : ZERO;
  }

  private static Expression outer(Expression.Call call) {
    Expression x = call.argument();
    return switch (call.function()) {
      case NEGATE -> Expression.of(-1);
      case SIN -> x.apply(MathFunction.COS);
      case COS -> x.apply(MathFunction.SIN).negated();
      case TAN -> ONE.plus(call.squared());
      case ATAN -> ONE.over(ONE.plus(x.squared()));
      case TANH -> ONE.minus(call.squared());
      case EXP -> call;
      case LOG -> ONE.over(x);
      case SQRT -> HALF.over(call);
      case ABS -> x.apply(MathFunction.SIGN);
      case SIGN, IMPULSE -> x.apply(MathFunction.IMPULSE);
    };
  }

  private static Expression ofBinary(Expression.Binary binary, String variable) {
    Expression a = binary.left();
    Expression b = binary.right();
    Expression da = of(a, variable);
    Expression db = of(b, variable);
    return switch (binary.operator()) {
      case ADD -> da.plus(db);
      case SUBTRACT -> da.minus(db);
      case MULTIPLY -> ofProduct(a, b, da, db);
      case DIVIDE -> ofQuotient(a, b, da, db, variable);
      case POWER ->
          b.times(a.apply(Operator.POWER, b.minus(ONE)))
              .times(da)
              .plus(binary.times(a.apply(MathFunction.LOG)).times(db));
      case MIN -> chosen(b.minus(a), da, db);
      case MAX -> chosen(a.minus(b), da, db);
    };
  }

  private static Expression ofProduct(Expression a, Expression b, Expression da, Expression db) {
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

  private static Expression ofQuotient(
      Expression a, Expression b, Expression da, Expression db, String variable) {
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
        return da.over(b).minus(a.times(of(u, variable)).over(divisor));
      }
    }
    return da.over(b).minus(a.times(db).over(b.squared()));
  }

  /**
   * Returns {@code first} where {@code margin} is positive and {@code second} where it is negative.
   */
  private static Expression chosen(Expression margin, Expression first, Expression second) {
    Expression sign = margin.apply(MathFunction.SIGN);
    return HALF.times(ONE.plus(sign)).times(first).plus(HALF.times(ONE.minus(sign)).times(second));
  }
}
