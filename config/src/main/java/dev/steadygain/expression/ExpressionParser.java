package dev.steadygain.expression;

import dev.steadygain.error.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Reads an expression by recursive descent. Nothing in the text is ever run as code. */
public final class ExpressionParser {
  /** Who wrote the text, which sets its limits. */
  public enum Syntax {
    /** Typed in a model file. */
    TYPED(2000, 250, 32),
    /** Written by design, with derivatives and expanded sums. */
    GENERATED(1_000_000, 100_000, 600);

    private final int characters;
    private final int terms;
    private final int nesting;

    Syntax(int characters, int terms, int nesting) {
      this.characters = characters;
      this.terms = terms;
      this.nesting = nesting;
    }
  }

  private static final List<String> TYPED_FUNCTIONS =
      List.of("sin", "cos", "tan", "atan", "tanh", "exp", "log", "sqrt", "abs", "min", "max");

  /**
   * Every later step walks the tree by recursion, and a long chain makes it as deep as brackets do.
   */
  private static final int MAX_HEIGHT = 1000;

  private static final Map<String, String> OTHER_SPELLINGS =
      Map.of(
          "ln",
          "log(x)",
          "log10",
          "log(x)/log(10)",
          "log2",
          "log(x)/log(2)",
          "pow",
          "x^y",
          "arctan",
          "atan(x)",
          "fabs",
          "abs(x)");

  private final String text;
  private final Syntax dialect;
  private int position;
  private int depth;
  private int terms;

  private ExpressionParser(String text, Syntax dialect) {
    this.text = text;
    this.dialect = dialect;
  }

  /** Parses text in which any name but {@code pi} and the functions' is a variable. */
  public static Expression parse(String text, Syntax dialect) {
    if (text.length() > dialect.characters) {
      throw new InputException(
          "the expression is longer than "
              + dialect.characters
              + " characters. Move its constant parts into [parameters].");
    }
    ExpressionParser parser =
        new ExpressionParser(
            text.replace('\u2212', '-').replace('\u2013', '-').replace('\u00a0', ' '), dialect);
    Expression expression = parser.sum();
    if (parser.peek() != 0 || parser.position < text.length()) {
      throw parser.unexpected();
    }
    parser.limitHeight(expression, 0);
    return expression;
  }

  /** Parses an expression as a user would type it. */
  public static Expression parse(String text) {
    return parse(text, Syntax.TYPED);
  }

  private Expression sum() {
    Expression result = product();
    while (peek() == '+' || peek() == '-') {
      result = result.apply(next() == '+' ? Operator.ADD : Operator.SUBTRACT, product());
    }
    return result;
  }

  private Expression product() {
    Expression result = signed();
    while (peek() == '*' || peek() == '/') {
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

  private void limitHeight(Expression part, int height) {
    if (height > MAX_HEIGHT) {
      throw tooDeep(MAX_HEIGHT);
    }
    if (part instanceof Expression.Binary binary) {
      limitHeight(binary.left(), height + 1);
      limitHeight(binary.right(), height + 1);
    } else if (part instanceof Expression.Call call) {
      limitHeight(call.argument(), height + 1);
    }
  }

  private Expression signed() {
    if (depth++ > dialect.nesting) {
      throw tooDeep(dialect.nesting);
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
      throw new InputException(
          "the expression has more than " + dialect.terms + " terms. Simplify it.");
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
    if (TYPED_FUNCTIONS.contains(name) && isNamePart(peek())) {
      throw new InputException("a function needs brackets, as in " + name + "(x).");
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
          && (dialect == Syntax.GENERATED || TYPED_FUNCTIONS.contains(name))) {
        if (arguments.size() != 1) {
          throw new InputException(
              name + " takes one argument. A decimal point is written '.', not ','.");
        }
        return arguments.get(0).apply(function);
      }
    }
    String lower = name.toLowerCase(Locale.ROOT);
    String spelling = TYPED_FUNCTIONS.contains(lower) ? lower : OTHER_SPELLINGS.get(lower);
    if (spelling != null) {
      throw new InputException("there is no function " + name + ". Write " + spelling + ".");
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

  private static InputException tooDeep(int limit) {
    return new InputException(
        "the expression is nested more than " + limit + " deep. Simplify it.");
  }

  private InputException unexpected() {
    char found = peek();
    if (position >= text.length()) {
      return new InputException("the expression ends too soon. Finish it with a number or a name.");
    }
    String cure =
        switch (found) {
          case ',' -> "A decimal point is written '.'.";
          case '²', '³' -> "A power is written with ^.";
          case '×', '·', '⋅' -> "A product is written with *.";
          default ->
              isNamePart(found) || found == '('
                  ? "A product needs its sign, as in 2*x, and a number goes without its unit."
                  : "An expression holds numbers, names, brackets and + - * / ^.";
        };
    String shown = Character.isISOControl(found) ? "control character" : "'" + found + "'";
    return new InputException(
        "unexpected " + shown + " at character " + (position + 1) + ". " + cure);
  }

  private boolean isNamePart(char c) {
    return Character.isLetterOrDigit(c) || c == '_' || (c == '$' && dialect == Syntax.GENERATED);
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
