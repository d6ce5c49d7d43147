package dev.steadygain.model;

import dev.steadygain.document.Section;
import dev.steadygain.document.Spelling;
import dev.steadygain.error.InputException;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.ExpressionParser;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Works out the [parameters] table, whose entries may use one another in any order. */
final class Parameters {
  private static final int MAX_PARAMETERS = 500;

  private final SectionReader fields;
  private final Map<String, Expression> values = new LinkedHashMap<>();
  private final List<String> underWay = new ArrayList<>();

  private Parameters(Section table) {
    fields = new SectionReader(table, values, ExpressionParser.Syntax.TYPED);
  }

  /** Returns every parameter's value, in the file's order. */
  static Map<String, Double> resolve(Section root, Map<String, Double> overrides) {
    Section table = root.section("parameters");
    List<String> names = table.keys();
    if (names.size() > MAX_PARAMETERS) {
      throw root.error("parameters", "has more than " + MAX_PARAMETERS + " entries. Remove some.");
    }
    Parameters parameters = new Parameters(table);
    overrides.forEach(
        (name, value) -> {
          if (!names.contains(name)) {
            throw new InputException(
                root.file()
                    + " has no parameter "
                    + Spelling.shown(name)
                    + ". "
                    + (names.isEmpty()
                        ? "Give it a [parameters] table first."
                        : Spelling.advice(name, names)));
          }
          parameters.values.put(name, Expression.of(value));
        });
    Map<String, Double> resolved = new LinkedHashMap<>();
    for (String name : names) {
      resolved.put(name, parameters.valueOf(name));
    }
    return resolved;
  }

  private double valueOf(String name) {
    Expression value = values.get(name);
    if (value == null) {
      if (underWay.contains(name)) {
        throw fields.error(
            name,
            "depends on itself ("
                + String.join(" -> ", underWay)
                + " -> "
                + name
                + "). Give one of them a number.");
      }
      underWay.add(name);
      for (String used : fields.parse(name, fields.section().value(name)).variables()) {
        if (fields.has(used)) {
          valueOf(used);
        }
      }
      underWay.remove(name);
      value = fields.expression(name, List.of());
      values.put(name, value);
    }
    return value.evaluate(unused -> Double.NaN);
  }
}
