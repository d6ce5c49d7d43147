package dev.steadygain.model;

import dev.steadygain.document.Section;
import dev.steadygain.document.Spelling;
import dev.steadygain.error.InputException;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.ExpressionParser;
import dev.steadygain.expression.Interval;
import dev.steadygain.expression.NumberText;
import dev.steadygain.expression.Operator;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a table's values as numbers and expressions, with the file's own names replaced. */
public final class SectionReader {
  /** Squares and products of values up to this stay far from overflow. */
  private static final double LARGEST = 1e30;

  // Limits on an expression with its definitions written out. Each derivative is taller again.
  private static final int MAX_SIZE = 20_000;
  private static final int MAX_HEIGHT = 300;

  private final Section section;
  private final Scope scope;

  /** Reads the top table of a file, with values for some names. */
  public SectionReader(
      Section root, Map<String, Expression> parameters, ExpressionParser.Syntax dialect) {
    this(root, new Scope(root, parameters, dialect, Map.of()));
  }

  SectionReader(Section section, Scope scope) {
    this.section = section;
    this.scope = scope;
  }

  public Section section() {
    return section;
  }

  Scope scope() {
    return scope;
  }

  public SectionReader in(String key) {
    return new SectionReader(section.section(key), scope);
  }

  /** Tells whether a name is that of a parameter or a definition. */
  public boolean defines(String name) {
    return scope.has(name);
  }

  public boolean has(String key) {
    return section.has(key);
  }

  public InputException error(String key, String complaint) {
    return section.error(key, complaint);
  }

  public Expression expression(String key, Collection<String> variables) {
    return toExpression(key, section.value(key), variables);
  }

  public @Nullable Expression optionalExpression(String key, Collection<String> variables) {
    return has(key) ? expression(key, variables) : null;
  }

  /** Reads a list of expressions, or a single one as a list of one. */
  public List<Expression> expressions(String key, Collection<String> variables) {
    Object value = section.value(key);
    List<?> items =
        value instanceof String || value instanceof Double ? List.of(value) : section.list(key);
    return items.stream().map(item -> toExpression(key, item, variables)).toList();
  }

  /** Reads a list of numbers, or a single one as a list of one. */
  public double[] numbers(String key) {
    if (section.value(key) instanceof double[] numbers
        && Arrays.stream(numbers).allMatch(number -> Math.abs(number) <= LARGEST)) {
      return Arrays.stream(numbers).map(number -> number + 0.0).toArray();
    }
    return expressions(key, List.of()).stream()
        .mapToDouble(item -> item.evaluate(name -> Double.NaN))
        .toArray();
  }

  public double number(String key) {
    return toNumber(key, section.value(key));
  }

  public double number(String key, double fallback) {
    return has(key) ? number(key) : fallback;
  }

  public @Nullable Double optionalNumber(String key) {
    return has(key) ? number(key) : null;
  }

  public double positive(String key, double fallback) {
    double value = number(key, fallback);
    if (has(key) && value <= 0) {
      throw error(key, "is " + NumberText.brief(value) + ". Write a number above 0.");
    }
    return value;
  }

  public int whole(String key, int low, int high, int fallback) {
    double value = number(key, fallback);
    // An expression such as 0.1*rate may miss a whole number by its rounding.
    double whole = Math.rint(value);
    if (Math.abs(value - whole) > 4 * Math.ulp(whole) || whole < low || whole > high) {
      throw error(
          key,
          "is "
              + NumberText.brief(value)
              + ". Write a whole number from "
              + low
              + " to "
              + high
              + ".");
    }
    return (int) whole;
  }

  public @Nullable Integer optionalWhole(String key) {
    return has(key) ? whole(key, 0, 1_000_000_000, 0) : null;
  }

  /** Reads [low, high], where an end may be inf. */
  public Interval range(String key, Interval fallback) {
    if (!has(key)) {
      return fallback;
    }
    double[] ends =
        section.list(key).stream()
            .mapToDouble(
                end -> end instanceof Double open && open.isInfinite() ? open : toNumber(key, end))
            .toArray();
    if (ends.length != 2 || ends[0] >= ends[1]) {
      throw error(key, "must be two numbers with the lower first, as in [0, 100].");
    }
    return new Interval(ends[0], ends[1]);
  }

  /** Returns the place in {@code words} of the word given. */
  public int choice(String key, List<String> words, int fallback) {
    if (!has(key)) {
      return fallback;
    }
    String word = section.text(key);
    int index = words.indexOf(word.strip().toLowerCase(Locale.ROOT));
    if (index < 0) {
      throw error(
          key, "cannot be \"" + Spelling.shown(word) + "\". " + Spelling.advice(word, words));
    }
    return index;
  }

  /** Reads one short line of text, or "" where the key is absent. */
  public String label(String key) {
    String text = has(key) ? section.text(key) : "";
    if (text.length() > 200 || text.chars().anyMatch(Character::isISOControl)) {
      throw error(key, "must be one line of at most 200 characters.");
    }
    return text;
  }

  private double toNumber(String key, Object value) {
    return toExpression(key, value, List.of()).evaluate(name -> Double.NaN);
  }

  /** Parses a value, leaving its names as they are. */
  Expression parse(String key, Object value) {
    if (value instanceof Double number) {
      return Expression.of(number);
    }
    if (!(value instanceof String text)) {
      throw error(key, "must be a number, or an expression in quotes.");
    }
    try {
      return ExpressionParser.parse(text, scope.syntax(), scope);
    } catch (InputException e) {
      // A fault in a table that the expression calls already names its own place.
      throw String.valueOf(e.getMessage()).startsWith(section.file() + ":")
          ? e
          : error(key, "cannot be read: " + e.getMessage());
    }
  }

  /** Replaces the parameters and definitions, but for those that the given variables hide. */
  Expression expanded(String key, Expression parsed, Collection<String> variables) {
    Map<String, Expression> values = new HashMap<>();
    for (String name : parsed.variables()) {
      if (!variables.contains(name) && scope.has(name)) {
        values.put(name, scope.valueOf(name));
      }
    }
    return values.isEmpty() ? parsed : limited(key, parsed.substitute(values));
  }

  /** Refuses an expression that has grown too large through the names that it uses. */
  Expression limited(String key, Expression expression) {
    if (expression.size() > MAX_SIZE || expression.height() > MAX_HEIGHT) {
      throw error(
          key,
          (expression.size() > MAX_SIZE
                  ? "has more than " + MAX_SIZE + " terms"
                  : "is nested more than " + MAX_HEIGHT + " deep")
              + " once the names that it uses are written out. Simplify the definitions.");
    }
    return expression;
  }

  /** Refuses a name in a value that is neither the file's own nor among the variables. */
  void checkNames(String key, Collection<String> variables) {
    for (String name : parse(key, section.value(key)).variables()) {
      if (!variables.contains(name) && !scope.has(name)) {
        checkName(key, name, variables);
      }
    }
  }

  private Expression toExpression(String key, Object value, Collection<String> variables) {
    Expression parsed = parse(key, value);
    for (String name : parsed.variables()) {
      if (!variables.contains(name)) {
        checkName(key, name, variables);
      }
    }
    Expression expression = expanded(key, parsed, variables);
    for (Expression part : expression.parts()) {
      checkConstant(key, part);
    }
    return expression;
  }

  private void checkName(String key, String name, Collection<String> variables) {
    if (!scope.has(name)) {
      Set<String> known = new LinkedHashSet<>(variables);
      known.addAll(scope.names());
      throw error(
          key,
          "uses "
              + Spelling.shown(name)
              + ", which is not a name that it may use. "
              + scope.misuse(name)
              + (known.isEmpty()
                  ? "Write a number, or define the name under [parameters]."
                  : Spelling.advice(name, known)));
    }
    for (String inner : scope.valueOf(name).variables()) {
      if (!variables.contains(inner)) {
        throw error(
            key,
            "uses "
                + name
                + ", which depends on "
                + Spelling.shown(inner)
                + ". Write it in terms of "
                + (variables.isEmpty() ? "" : String.join(", ", variables) + " and ")
                + "parameters only.");
      }
    }
  }

  private void checkConstant(String key, Expression part) {
    if (part instanceof Expression.Binary binary
        && binary.operator() instanceof Operator operator
        && operator.divides()
        && binary.right().is(0)) {
      throw error(key, "divides by zero. Check the parameters that it uses.");
    }
    double limit = scope.syntax() == ExpressionParser.Syntax.TYPED ? LARGEST : Double.MAX_VALUE;
    if (part instanceof Expression.Constant constant && !(Math.abs(constant.value()) <= limit)) {
      throw error(
          key,
          "comes to "
              + NumberText.brief(constant.value())
              + ". Write a finite number, no larger than 1e30.");
    }
  }
}
