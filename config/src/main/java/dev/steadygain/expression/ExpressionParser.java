package dev.steadygain.expression;

import dev.steadygain.error.InputException;
import java.util.ArrayList;
import java.util.List;

/** Reads an expression by recursive descent. Nothing in the text is ever run as code. */
public final class ExpressionParser {
  /** Who wrote the text, which sets its limits. */
  public enum Dialect {
    /** Typed in a model file. */
    TYPED(2000, 250, 32),
    /** Written by design, with derivatives and expanded sums. */
    GENERATED(1_000_000, 100_000, 600);

    private final int characters;
    private final int terms;
    private final int nesting;

    Dialect(int characters, int terms, int nesting) {
      this.characters = characters;
      this.terms = terms;
      this.nesting = nesting;
    }
  }

  private static final List<String> TYPED_FUNCTIONS =
      List.of("sin", "cos", "tan", "atan", "tanh", "exp", "log", "sqrt", "abs", "min", "max");

  private final String text;
  private final Dialect dialect;
  private int position;
  private int depth;
  private int terms;

  private ExpressionParser(String text, Dialect dialect) {
    this.text = text;
    this.dialect = dialect;
  }

  /** Parses text in which any name but {@code pi} and the functions' is a variable. */
  public static Expression parse(String text, Dialect dialect) {
    if (text.length() > dialect.characters) {
      throw new InputException(
          "the expression is longer than "
              + dialect.characters
              + " characters. Move its constant parts into [parameters].");
    }
    ExpressionParser parser =
        new ExpressionParser(text.replace('\u2212', '-').replace('\u00a0', ' '), dialect);
    Expression expression = parser.sum();
    if (parser.peek() != 0 || parser.position < text.length()) {
      throw parser.unexpected();
    }
    return expression;
  }

  /** Parses an expression as a user would type it. */
  public static Expression parse(String text) {
    return parse(text, Dialect.TYPED);
  }

  private Expression sum() {
    Expression result = product();
    for (int chained = 0; peek() == '+' || peek() == '-'; chained++) {
      limitChain(chained);
      result = result.apply(next() == '+' ? Operator.ADD : Operator.SUBTRACT, product());
    }
    return result;
  }

  private Expression product() {
    Expression result = signed();
    for (int chained = 0; peek() == '*' || peek() == '/'; chained++) {
      limitChain(chained);
      Operator operator = next() == '*' ? Operator.MULTIPLY : Operator.DIVIDE;
      if (operator == Operator.MULTIPLY && peek() == '*') {
        throw new InputException("a power is written with ^, not **.");
      }
      Expression right = signed();
      if (operator == Operator.DIVIDE && right.is(0)) {
        throw new InputException("the expression divides by zero. Check the divisor.");
      }
      result = result.apply(operator, right);
    }
    return result;
  }

  /** A long chain makes a deep tree, and every later step walks that tree by recursion. */
  private void limitChain(int chained) {
    if (chained > Dialect.GENERATED.nesting) {
      throw tooManyTerms();
    }
  }

  private Expression signed() {
    if (++depth > dialect.nesting) {
      throw new InputException(
          "the expression is nested more than " + dialect.nesting + " deep. Simplify it.");
    }
    Expression result;
    if (peek() == '-' || peek() == '+') {
      result = next() == '-' ? signed().negated() : signed();
    } else {
      Expression base = atom();
      result = accept('^') ? base.apply(Operator.POWER, signed()) : base;
    }
    depth--;
    return result;
  }

  private Expression atom() {
    if (++terms > dialect.terms) {
      throw tooManyTerms();
    }
    if (accept('(')) {
      Expression inner = sum();
      close();
      return inner;
    }
    if (isDigit(peek()) || peek() == '.') {
      return number();
    }
    int start = position;
    while (position < text.length() && isNamePart(text.charAt(position))) {
      position++;
    }
    if (position == start) {
      throw unexpected();
    }
    String name = text.substring(start, position);
    if (accept('(')) {
      return call(name);
    }
    return name.equals("pi") ? Expression.of(Math.PI) : Expression.named(name);
  }

  private Expression number() {
    int start = position;
    while (isDigit(at(position)) || at(position) == '.') {
      position++;
    }
    int afterSign = position + (at(position + 1) == '-' || at(position + 1) == '+' ? 2 : 1);
    if (Character.toLowerCase(at(position)) == 'e' && isDigit(at(afterSign))) {
      position = afterSign;
      while (isDigit(at(position))) {
        position++;
      }
    }
    String digits = text.substring(start, position);
    try {
      return Expression.of(Double.parseDouble(digits));
    } catch (NumberFormatException e) {
      throw new InputException(digits + " is not a number. Write it like 1.5 or 2e-3.", e);
    }
  }

  private Expression call(String name) {
    List<Expression> arguments = new ArrayList<>();
    do {
      arguments.add(sum());
    } while (accept(','));
    close();
    if (name.equals("min") || name.equals("max")) {
      if (arguments.size() < 2) {
        throw new InputException(name + " takes two or more arguments, as in " + name + "(x, 0).");
      }
      Operator operator = name.equals("min") ? Operator.MIN : Operator.MAX;
      return arguments.stream().reduce((a, b) -> a.apply(operator, b)).orElseThrow();
    }
    for (MathFunction function : MathFunction.values()) {
      if (function.word().equals(name)
          && (dialect == Dialect.GENERATED || TYPED_FUNCTIONS.contains(name))) {
        if (arguments.size() != 1) {
          throw new InputException(
              name + " takes one argument. A decimal point is written '.', not ','.");
        }
        return arguments.get(0).apply(function);
      }
    }
    throw new InputException(
        "there is no function "
            + name
            + ". The functions are "
            + String.join(", ", TYPED_FUNCTIONS)
            + "; a product is written "
            + name
            + "*(...).");
  }

  private void close() {
    if (!accept(')')) {
      throw peek() == 0 ? new InputException("a bracket is not closed. Add ')'.") : unexpected();
    }
  }

  private InputException tooManyTerms() {
    return new InputException(
        "the expression has more than " + dialect.terms + " terms. Simplify it.");
  }

  private InputException unexpected() {
    char found = peek();
    if (position >= text.length()) {
      return new InputException("the expression ends too soon. Finish it with a number or a name.");
    }
    String cure =
        found == ','
            ? "A decimal point is written '.'."
            : isNamePart(found) || found == '('
                ? "A product needs its sign, as in 2*x."
                : "An expression holds numbers, names, brackets and + - * / ^.";
    String shown = Character.isISOControl(found) ? "control character" : "'" + found + "'";
    return new InputException(
        "unexpected " + shown + " at character " + (position + 1) + ". " + cure);
  }

  private boolean isNamePart(char c) {
    return Character.isLetterOrDigit(c) || c == '_' || (c == '$' && dialect == Dialect.GENERATED);
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private char at(int index) {
    return index < text.length() ? text.charAt(index) : 0;
  }

  private char peek() {
    while (Character.isWhitespace(at(position))) {
      position++;
    }
    return at(position);
  }

  private char next() {
    return text.charAt(position++);
  }

  private boolean accept(char wanted) {
    boolean found = peek() == wanted;
    position += found ? 1 : 0;
    return found;
  }
}
