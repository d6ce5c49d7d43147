package dev.steadygain.cli.options;

import dev.steadygain.document.Spelling;
import dev.steadygain.error.InputException;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.ExpressionParser;
import dev.steadygain.expression.NumberText;
import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;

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

  /**
   * Returns the model with a flag's values over earlier ones, and names the flag if they spoil it.
   */
  public static Model apply(
      String flag, Map<String, Double> values, ModelFile file, Map<String, Double> earlier) {
    Double rate = values.get("rate");
    if (rate != null && !file.root().section("parameters").has("rate")) {
      checkRate(flag + " rate", rate);
    }
    Map<String, Double> all = new LinkedHashMap<>(earlier);
    all.putAll(values);
    try {
      return file.model(all);
    } catch (InputException e) {
      if (failsAlike(file, earlier, e)) {
        throw e;
      }
      StringJoiner given = new StringJoiner(", ", "With " + flag + " ", ": ");
      values.forEach(
          (name, value) -> given.add(Spelling.shown(name) + "=" + NumberText.brief(value)));
      throw new InputException(given + e.getMessage(), e);
    }
  }

  private static boolean failsAlike(
      ModelFile file, Map<String, Double> values, InputException fault) {
    try {
      file.model(values);
      return false;
    } catch (InputException e) {
      return Objects.equals(e.getMessage(), fault.getMessage());
    }
  }

  public static void checkRate(String place, double rate) {
    if (!(rate >= 1e-9 && rate <= 1e10)) {
      throw new InputException(place + " takes the samples a second, a number from 1e-9 to 1e10.");
    }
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
