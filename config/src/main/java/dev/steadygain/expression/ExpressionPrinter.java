package dev.steadygain.expression;

/** Writes an expression with just the brackets that keep its order of evaluation. */
final class ExpressionPrinter {
  private static final int SUM = 1;
  private static final int PRODUCT = 2;
  private static final int SIGNED = 3;
  private static final int POWER = 4;
  private static final int ATOM = 5;

  private ExpressionPrinter() {}

  static String print(Expression expression) {
    if (expression instanceof Expression.Binary binary) {
      Expression a = binary.left();
      Expression b = binary.right();
      return switch (binary.operator()) {
        case ADD -> operand(a, SUM) + " + " + operand(b, PRODUCT);
        case SUBTRACT -> operand(a, SUM) + " - " + operand(b, PRODUCT);
        case MULTIPLY -> operand(a, PRODUCT) + "*" + operand(b, POWER);
        case DIVIDE -> operand(a, PRODUCT) + "/" + operand(b, POWER);
        case POWER -> operand(a, ATOM) + "^" + operand(b, POWER);
        case MIN -> "min(" + print(a) + ", " + print(b) + ")";
        case MAX -> "max(" + print(a) + ", " + print(b) + ")";
      };
    }
    if (expression instanceof Expression.Call call) {
      return call.function() == MathFunction.NEGATE
          ? "-" + operand(call.argument(), POWER)
          : call.function().word() + "(" + print(call.argument()) + ")";
    }
    return expression instanceof Expression.Constant constant
        ? NumberText.exact(constant.value())
        : ((Expression.Variable) expression).name();
  }

  private static String operand(Expression expression, int loosestAllowed) {
    return binding(expression) < loosestAllowed ? "(" + print(expression) + ")" : print(expression);
  }

  private static int binding(Expression expression) {
    if (expression instanceof Expression.Binary binary) {
      return switch (binary.operator()) {
        case ADD, SUBTRACT -> SUM;
        case MULTIPLY, DIVIDE -> PRODUCT;
        case POWER -> POWER;
        case MIN, MAX -> ATOM;
      };
    }
    boolean negated =
        expression instanceof Expression.Call call && call.function() == MathFunction.NEGATE;
    boolean negative = expression instanceof Expression.Constant constant && constant.value() < 0;
    return negated || negative ? SIGNED : ATOM;
  }
}
