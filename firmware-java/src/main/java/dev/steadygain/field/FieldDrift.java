package dev.steadygain.field;

import dev.steadygain.expression.Expression;
import dev.steadygain.expression.LinearSplit;
import dev.steadygain.model.Boundary;
import dev.steadygain.model.Field;
import dev.steadygain.model.Model;
import java.util.List;

/** What kind of motion a model's fields have. */
public final class FieldDrift {
  private FieldDrift() {}

  /** Tells whether a drift or an edge depends on the time. */
  public static boolean usesTime(Model model) {
    boolean uses = false;
    for (Field field : model.fields()) {
      uses |= field.drift().uses(Model.TIME);
      for (Boundary edge : field.edges()) {
        uses |= edge.value().uses(Model.TIME);
      }
    }
    return uses;
  }

  /** Tells whether an expression's slopes in the fields do not depend on the fields. */
  public static boolean isLinear(Model model, Expression drift) {
    List<String> names = model.fieldNames();
    return names.stream().noneMatch(name -> drift.derivative(name).usesAny(names));
  }

  /** Tells whether each mode of each field moves on its own, towards a goal that a tick holds. */
  public static boolean canMoveExactly(Model model) {
    for (Field field : model.fields()) {
      LinearSplit split = LinearSplit.of(field.drift(), List.of(field.name()));
      if (!split.isLinear() || split.offset().usesAny(model.fieldNames())) {
        return false;
      }
    }
    return !usesTime(model);
  }
}
