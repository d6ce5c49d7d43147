package dev.steadygain.expression;

import dev.steadygain.error.InputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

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

  /**
   * Every later step walks the tree by recursion, and a long chain makes it as deep as brackets do.
   */
  private static final int MAX_HEIGHT = 1000;

  private static final List<BinaryFunction> INFIXES = new ArrayList<>(List.of(Relation.values()));

  static {
    for (Operator operator : Operator.values()) {
      if (operator.precedence().compareTo(Precedence.SIGNED) < 0) {
        INFIXES.add(operator);
      }
    }
  }

  private final String text;
  private final Syntax dialect;
  private final Functions.Tables tables;
  private final Map<String, Expression> shared = new HashMap<>();
  private int position;
  private int depth;
  private int terms;

  private ExpressionParser(String text, Syntax dialect, Functions.Tables tables) {
    this.text = text;
    this.dialect = dialect;
    this.tables = tables;
  }

  /** Parses text in which any name but {@code pi} is a variable, unless a bracket follows it. */
  public static Expression parse(String text, Syntax dialect, Functions.Tables tables) {
    if (text.length() > dialect.characters) {
      throw new InputException(
          "the expression is longer than "
              + dialect.characters
              + " characters. Name its parts under [parameters] or [define].");
    }
    String plain = text.replace('\u2212', '-').replace('\u2013', '-').replace('\u00a0', ' ');
    return new ExpressionParser(plain, dialect, tables).whole();
  }

  public static Expression parse(String text, Syntax dialect) {
    return parse(text, dialect, Functions.Tables.NONE);
  }

  /** Parses an expression as a user would type it. */
  public static Expression parse(String text) {
    return parse(text, Syntax.TYPED);
  }

  private Expression whole() {
    while (true) {
      String name = ExpressionPrinter.SHARED + (shared.size() + 1);
      boolean named = dialect == Syntax.GENERATED && accept(name + " = ");
      Expression expression = operation(Precedence.OR);
      if (named ? !accept(';') : peek() != 0 || position < text.length()) {
        throw unexpected();
      }
      if (expression.height() > MAX_HEIGHT) {
        throw tooDeep(MAX_HEIGHT);
      }
      if (!named) {
        return expression;
      }
      shared.put(name, expression);
    }
  }

  /** Reads operands joined by operators that bind at least so tightly, by precedence climbing. */
  private Expression operation(Precedence loosest) {
    int negations = 0;
    while (loosest.compareTo(Precedence.COMPARISON) <= 0 && acceptNot()) {
      negations++;
    }
    Expression result = negations == 0 ? signed() : operation(Precedence.COMPARISON);
    for (int i = 0; i < negations; i++) {
      result = result.apply(Relation.EQUAL, Expression.of(0));
    }
    Expression compared = null;
    for (BinaryFunction infix = acceptInfix(loosest); infix != null; infix = acceptInfix(loosest)) {
      if (infix == Operator.MULTIPLY && peek() == '*') {
        throw new InputException("a power is written with ^, not **.");
      }
      Expression right = operation(Precedence.values()[infix.precedence().ordinal() + 1]);
      if (infix == Operator.DIVIDE && right.is(0)) {
        throw new InputException("the expression divides by zero. Check the divisor.");
      }
      // 0 < x < 5 means 0 < x and x < 5.
      result =
          compared != null && infix instanceof Relation
              ? result.apply(Operator.AND, compared.apply(infix, right))
              : result.apply(infix, right);
      compared = infix instanceof Relation ? right : null;
    }
    return result;
  }

  private @Nullable BinaryFunction acceptInfix(Precedence loosest) {
    for (BinaryFunction infix : INFIXES) {
      String word = infix.word();
      if (infix.precedence().compareTo(loosest) >= 0
          && (isNamePart(word.charAt(0)) ? acceptWord(word) : accept(word))) {
        return infix;
      }
    }
    return null;
  }

  /** The word is an operator only before an operand, where a variable of that name could not be. */
  private boolean acceptNot() {
    int start = position;
    boolean found =
        acceptWord("not")
            && (isNamePart(peek()) || peek() == '(' || peek() == '.')
            && !acceptWord("and")
            && !acceptWord("or");
    position = found ? position : start;
    return found;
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
      Expression inner = operation(Precedence.OR);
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
    int end = position;
    if (isNamePart(peek())
        && !acceptWord("and")
        && !acceptWord("or")
        && (Functions.names().contains(name) || tables.tableNames().contains(name))) {
      throw new InputException(
          name.equals(Expression.Choice.WORD)
              ? "a choice is written if(condition, a, b)."
              : "a function needs brackets, as in " + name + "(x).");
    }
    position = end;
    return name.equals("pi")
        ? Expression.of(Math.PI)
        : shared.getOrDefault(name, Expression.named(name));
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
      arguments.add(operation(Precedence.OR));
    } while (accept(','));
    close();
    return Functions.call(name, arguments, tables, dialect == Syntax.GENERATED);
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
          case '=', '≤', '≥', '≠' -> "The comparisons are written <, <=, >, >=, == and !=.";
          case '&', '|', '!', '~' -> "Conditions are joined with the words and, or and not.";
          case '%' -> "A remainder is written mod(a, b).";
          case '?' -> "A choice is written if(condition, a, b).";
          default ->
              isNamePart(found) || found == '('
                  ? "A product needs its sign, as in 2*x, and a number goes without its unit."
                  : "An expression holds numbers, names, brackets, comparisons and + - * / ^.";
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

  private boolean accept(String wanted) {
    boolean found = peek() != 0 && text.startsWith(wanted, position);
    position += found ? wanted.length() : 0;
    return found;
  }

  private boolean acceptWord(String word) {
    return peek() == word.charAt(0) && !isNamePart(at(position + word.length())) && accept(word);
  }
}
