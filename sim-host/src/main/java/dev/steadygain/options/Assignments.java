package dev.steadygain.options;

import dev.steadygain.document.Spelling;
import dev.steadygain.error.InputException;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.ExpressionParser;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads NAME=VALUE from the command line. */
public final class Assignments {
  private Assignments() {}

  public static Map<String, Double> parse(String flag, List<String> assignments) {
    Map<String, Double> values = new LinkedHashMap<>();
    for (String assignment : assignments) {
      String[] sides = assignment.split("=", 2);
      if (sides.length < 2 || sides[0].isBlank()) {
        throw new InputException(
            flag + " takes NAME=VALUE, as in eps=0.1, not " + Spelling.shown(assignment) + ".");
      }
      values.put(sides[0].strip(), number(flag + " " + Spelling.shown(sides[0]), sides[1]));
    }
    return values;
  }

  /** Reads a number, or a sum such as 2*pi. */
  public static double number(String place, String text) {
    try {
      if (ExpressionParser.parse(text) instanceof Expression.Constant constant
          && Double.isFinite(constant.value())) {
        return constant.value();
      }
    } catch (InputException e) {
      throw notANumber(place, text);
    }
    throw notANumber(place, text);
  }

  private static InputException notANumber(String place, String text) {
    return new InputException(
        place + " needs a number such as 0.1 or 2*pi, not " + Spelling.shown(text) + ".");
  }
}
