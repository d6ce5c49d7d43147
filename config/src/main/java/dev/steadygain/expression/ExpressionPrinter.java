package dev.steadygain.expression;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Writes an expression with just the brackets that keep its order of evaluation. */
final class ExpressionPrinter {
  /** Starts the name of a shared part, as in {@code $$1 = x*y; $$1 + sin($$1)}. */
  static final String SHARED = "$$";

  /** A tree up to this size is written out in full. */
  private static final int IN_FULL = 2000;

  private final StringBuilder out = new StringBuilder();
  private final Map<Expression, String> names = new HashMap<>();

  private ExpressionPrinter() {}

  static String print(Expression expression) {
    ExpressionPrinter printer = new ExpressionPrinter();
    if (expression.size() > IN_FULL) {
      printer.nameSharedParts(expression);
    }
    printer.write(expression, Precedence.OR);
    return printer.out.toString();
  }

  private void nameSharedParts(Expression whole) {
    Map<Expression, Integer> uses = new HashMap<>();
    Set<Expression> parts = whole.parts();
    parts.forEach(part -> part.operands().forEach(operand -> uses.merge(operand, 1, Integer::sum)));
    for (Expression part : parts) {
      if (part instanceof Compound && uses.getOrDefault(part, 0) > 1) {
        String name = SHARED + (names.size() + 1);
        out.append(name).append(" = ");
        write(part, Precedence.OR);
        out.append("; ");
        names.put(part, name);
      }
    }
  }

  private void write(Expression part, Precedence loosestAllowed) {
    String name = names.get(part);
    if (name != null) {
      out.append(name);
    } else if (precedence(part).compareTo(loosestAllowed) < 0) {
      writeCall("", List.of(part));
    } else if (part instanceof Expression.Binary binary) {
      writeBinary(binary);
    } else if (part instanceof Expression.Call call && call.function() == MathFunction.NEGATE) {
      out.append('-');
      write(call.argument(), Precedence.POWER);
    } else if (part instanceof Compound) {
      writeCall(
          part instanceof Expression.Call call ? call.function().word() : Expression.Choice.WORD,
          part.operands());
    } else {
      out.append(
          part instanceof Expression.Constant constant
              ? NumberText.exact(constant.value())
              : ((Expression.Variable) part).name());
    }
  }

  private void writeBinary(Expression.Binary binary) {
    String word = binary.operator().word();
    switch (binary.operator().precedence()) {
      case OR -> writeInfix(binary, Precedence.OR, " " + word + " ", Precedence.AND);
      case AND -> writeInfix(binary, Precedence.AND, " " + word + " ", Precedence.COMPARISON);
      case COMPARISON -> writeInfix(binary, Precedence.SUM, " " + word + " ", Precedence.SUM);
      case SUM -> writeInfix(binary, Precedence.SUM, " " + word + " ", Precedence.PRODUCT);
      case PRODUCT -> writeInfix(binary, Precedence.PRODUCT, word, Precedence.POWER);
      case POWER -> writeInfix(binary, Precedence.ATOM, word, Precedence.POWER);
      case SIGNED, ATOM -> writeCall(word, binary.operands());
    }
  }

  private void writeInfix(
      Expression.Binary binary, Precedence left, String sign, Precedence right) {
    write(binary.left(), left);
    out.append(sign);
    write(binary.right(), right);
  }

  private void writeCall(String word, List<Expression> arguments) {
    out.append(word).append('(');
    for (int i = 0; i < arguments.size(); i++) {
      out.append(i == 0 ? "" : ", ");
      write(arguments.get(i), Precedence.OR);
    }
    out.append(')');
  }

  private static Precedence precedence(Expression part) {
    if (part instanceof Expression.Binary binary) {
      return binary.operator().precedence();
    }
    boolean negated =
        part instanceof Expression.Call call && call.function() == MathFunction.NEGATE;
    boolean negative = part instanceof Expression.Constant constant && constant.value() < 0;
    return negated || negative ? Precedence.SIGNED : Precedence.ATOM;
  }
}
