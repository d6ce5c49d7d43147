package dev.steadygain.expression;

/** Symbolic differentiation, in forms that interval arithmetic bounds tightly. */
final class Derivatives {
  private static final Expression ZERO = Expression.of(0);
  private static final Expression ONE = Expression.of(1);
  private static final Expression HALF = Expression.of(0.5);

  private Derivatives() {}

  static Expression of(Expression expression, String variable) {
    if (expression instanceof Expression.Binary binary) {
      return ofBinary(binary, of(binary.left(), variable), of(binary.right(), variable));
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

  private static Expression ofBinary(Expression.Binary binary, Expression da, Expression db) {
    Expression a = binary.left();
    Expression b = binary.right();
    return switch (binary.operator()) {
      case ADD -> da.plus(db);
      case SUBTRACT -> da.minus(db);
      case MULTIPLY -> ofProduct(a, b, da, db);
      case DIVIDE -> da.over(b).minus(a.times(db).over(b.squared()));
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
    if (b instanceof Expression.Call call && call.function() == MathFunction.ABS) {
      Expression v = call.argument();
      if (a.equals(v)
          || (a instanceof Expression.Binary scaled
              && scaled.operator() == Operator.MULTIPLY
              && scaled.left() instanceof Expression.Constant
              && scaled.right().equals(v))) {
        return Expression.of(2).times(da).times(b);
      }
    }
    return da.times(b).plus(a.times(db));
  }

  /**
   * Returns {@code first} where {@code margin} is positive and {@code second} where it is negative.
   */
  private static Expression chosen(Expression margin, Expression first, Expression second) {
    Expression sign = margin.apply(MathFunction.SIGN);
    return HALF.times(ONE.plus(sign)).times(first).plus(HALF.times(ONE.minus(sign)).times(second));
  }
}
