package dev.steadygain.expression;

import dev.steadygain.error.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds a function by the name that it is called by, and checks the count of its arguments. */
public final class Functions {
  /** The tables that an expression may call. */
  public interface Tables {
    Tables NONE =
        new Tables() {
          @Override
          public List<String> tableNames() {
            return List.of();
          }

          @Override
          public LookupTable table(String name) {
            throw new IllegalArgumentException(name);
          }
        };

    List<String> tableNames();

    LookupTable table(String name);
  }

  private static final String CLAMP = "clamp";
  private static final Set<Operator> OF_ANY_COUNT =
      Set.of(Operator.MIN, Operator.MAX, Operator.HYPOT);
  private static final Map<String, String> OTHER_SPELLINGS =
      Map.ofEntries(
          Map.entry("ln", "log(x)"),
          Map.entry("log10", "log(x)/log(10)"),
          Map.entry("log2", "log(x)/log(2)"),
          Map.entry("pow", "x^y"),
          Map.entry("arcsin", "asin(x)"),
          Map.entry("arccos", "acos(x)"),
          Map.entry("arctan", "atan(x)"),
          Map.entry("arctan2", "atan2(y, x)"),
          Map.entry("fabs", "abs(x)"),
          Map.entry("sgn", "sign(x)"),
          Map.entry("ceil", "-floor(-x)"),
          Map.entry("round", "floor(x + 0.5)"),
          Map.entry("fmod", "mod(x, y)"),
          Map.entry("clip", "clamp(x, low, high)"),
          Map.entry("constrain", "clamp(x, low, high)"),
          Map.entry("where", "if(condition, a, b)"),
          Map.entry("degrees", "x*180/pi"),
          Map.entry("radians", "x*pi/180"));

  private Functions() {}

  /** Returns the names of the functions that a user may type. */
  public static List<String> names() {
    List<String> names = new ArrayList<>();
    for (MathFunction function : MathFunction.values()) {
      if (function != MathFunction.NEGATE && !function.isImpulse()) {
        names.add(function.word());
      }
    }
    for (Operator operator : Operator.values()) {
      if (operator.precedence() == Precedence.ATOM
          && Character.isLetter(operator.word().charAt(0))) {
        names.add(operator.word());
      }
    }
    names.addAll(List.of(CLAMP, Expression.Choice.WORD));
    return names;
  }

  /**
   * Tells whether a name has a meaning of its own before a bracket, so that no table may take it.
   */
  public static boolean isTaken(String name) {
    return names().contains(name)
        || List.of(MathFunction.IMPULSE.word(), "and", "or", "not").contains(name);
  }

  /** Returns the call. Only generated text may name what arises in derivatives. */
  static Expression call(
      String name, List<Expression> arguments, Tables tables, boolean generated) {
    Expression first = arguments.get(0);
    UnaryFunction unary = unary(name, tables, generated);
    if (unary != null) {
      require(
          arguments.size() == 1,
          name + " takes one argument. A decimal point is written '.', not ','.");
      return first.apply(unary);
    }
    for (Operator operator : Operator.values()) {
      if (operator.precedence() == Precedence.ATOM && operator.word().equals(name)) {
        if (OF_ANY_COUNT.contains(operator)) {
          require(
              arguments.size() >= 2,
              name + " takes two or more arguments, as in " + name + "(x, y).");
        } else {
          require(arguments.size() == 2, name + " takes two arguments, as in " + name + "(a, b).");
        }
        require(
            !operator.divides() || !arguments.get(1).is(0),
            name + " divides by zero. Check the divisor.");
        Expression result = first;
        for (Expression next : arguments.subList(1, arguments.size())) {
          result = result.apply(operator, next);
        }
        return result;
      }
    }
    if (name.equals(Expression.Choice.WORD)) {
      require(arguments.size() == 3, "if takes a condition and two values, as in if(x > 0, x, 0).");
      return first.choose(arguments.get(1), arguments.get(2));
    }
    if (name.equals(CLAMP)) {
      require(
          arguments.size() == 3
              && !arguments.get(1).apply(Relation.GREATER, arguments.get(2)).is(1),
          "clamp takes a value, its low limit and its high limit, as in clamp(x, 0, 1).");
      return first.apply(Operator.MAX, arguments.get(1)).apply(Operator.MIN, arguments.get(2));
    }
    throw unknown(name, tables);
  }

  private static @Nullable UnaryFunction unary(String name, Tables tables, boolean generated) {
    for (MathFunction function : MathFunction.values()) {
      if (function.word().equals(name) && (generated || !function.isImpulse())) {
        return function;
      }
    }
    int end = name.indexOf(LookupTable.PRIME) < 0 ? name.length() : name.indexOf(LookupTable.PRIME);
    if (isTaken(name) || !tables.tableNames().contains(name.substring(0, end))) {
      return null;
    }
    LookupTable table = tables.table(name.substring(0, end));
    for (int i = end; i < name.length(); i++) {
      table = table.differentiated();
    }
    return table;
  }

  private static InputException unknown(String name, Tables tables) {
    List<String> known = names();
    known.addAll(tables.tableNames());
    String spelling = OTHER_SPELLINGS.get(name.toLowerCase(Locale.ROOT));
    for (String other : known) {
      spelling = other.equalsIgnoreCase(name) ? other : spelling;
    }
    return new InputException(
        "there is no function "
            + name
            + ". "
            + (spelling != null
                ? "Write " + spelling + "."
                : "The functions are "
                    + String.join(", ", known)
                    + "; a product is written "
                    + name
                    + "*(...), and a table's points go under [table."
                    + name
                    + "]."));
  }

  private static void require(boolean holds, String complaint) {
    if (!holds) {
      throw new InputException(complaint);
    }
  }
}
