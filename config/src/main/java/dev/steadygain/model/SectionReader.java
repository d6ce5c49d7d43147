package dev.steadygain.model;

import dev.steadygain.document.Section;
import dev.steadygain.document.Spelling;
import dev.steadygain.error.InputException;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.ExpressionParser;
import dev.steadygain.expression.Interval;
import dev.steadygain.expression.NumberText;
import dev.steadygain.expression.Operator;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a table's values as numbers and expressions, any of which may use the parameters. */
public record SectionReader(
    Section section, Map<String, Expression> parameters, ExpressionParser.Syntax dialect) {
  /** Squares and products of values up to this stay far from overflow. */
  private static final double LARGEST = 1e30;

  public SectionReader in(String key) {
    return new SectionReader(section.section(key), parameters, dialect);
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
    if (value != Math.rint(value) || value < low || value > high) {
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
    return (int) value;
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
      return ExpressionParser.parse(text, dialect);
    } catch (InputException e) {
      throw error(key, "cannot be read: " + e.getMessage());
    }
  }

  private Expression toExpression(String key, Object value, Collection<String> variables) {
    Expression parsed = parse(key, value);
    for (String name : parsed.variables()) {
      if (!variables.contains(name) && !parameters.containsKey(name)) {
        List<String> known = new ArrayList<>(variables);
        known.addAll(parameters.keySet());
        throw error(
            key,
            "uses "
                + Spelling.shown(name)
                + ", which is not a name that it may use. "
                + (known.isEmpty()
                    ? "Write a number, or define the name under [parameters]."
                    : Spelling.advice(name, known)));
      }
    }
    Expression expression = parsed.substitute(parameters);
    checkConstants(key, expression);
    return expression;
  }

  private void checkConstants(String key, Expression part) {
    if (part instanceof Expression.Binary binary) {
      if (binary.operator() == Operator.DIVIDE && binary.right().is(0)) {
        throw error(key, "divides by zero. Check the parameters that it uses.");
      }
      checkConstants(key, binary.left());
      checkConstants(key, binary.right());
    } else if (part instanceof Expression.Call call) {
      checkConstants(key, call.argument());
    } else if (part instanceof Expression.Constant constant) {
      double limit = dialect == ExpressionParser.Syntax.TYPED ? LARGEST : Double.MAX_VALUE;
      if (!(Math.abs(constant.value()) <= limit)) {
        throw error(
            key,
            "comes to "
                + NumberText.brief(constant.value())
                + ". Write a finite number, no larger than 1e30.");
      }
    }
  }
}
