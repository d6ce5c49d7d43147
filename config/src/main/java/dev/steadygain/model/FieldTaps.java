package dev.steadygain.model;

import dev.steadygain.expression.Expression;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The few numbers that probes and outputs take from the fields, and the outputs in terms of them.
 *
 * @param variables the inputs, the time, and then a name for each tap
 */
public record FieldTaps(List<Tap> taps, List<String> variables, List<Expression> outputs) {
  /** The first three are in the order of {@link Field#SUMMARIES}. */
  public enum Reduction {
    MEAN,
    MIN,
    MAX,
    POINT
  }

  /** One number from one field. Each field's summaries come first, field by field. */
  public record Tap(int field, Reduction reduction, List<Double> at) {
    /** Tells whether it is a weighted sum of the nodes, and so has a known error. */
    public boolean isLinear() {
      return reduction == Reduction.MEAN || reduction == Reduction.POINT;
    }
  }

  public static FieldTaps of(Model model) {
    List<Tap> taps = new ArrayList<>();
    List<String> variables = new ArrayList<>(model.variables());
    List<Field> fields = model.fields();
    Map<String, Expression> meanings = new HashMap<>();
    for (int f = 0; f < fields.size(); f++) {
      variables.addAll(fields.get(f).summaries());
      for (Reduction reduction : List.of(Reduction.MEAN, Reduction.MIN, Reduction.MAX)) {
        taps.add(new Tap(f, reduction, List.of()));
      }
    }
    List<Expression> outputs = new ArrayList<>();
    for (Output output : model.outputs()) {
      for (int f = 0; f < fields.size(); f++) {
        if (output.value().uses(fields.get(f).name())) {
          String name = "$" + taps.size();
          meanings.put(fields.get(f).name(), Expression.named(name));
          variables.add(name);
          taps.add(new Tap(f, Reduction.POINT, output.at()));
        }
      }
      Expression value = output.value().substitute(meanings);
      outputs.add(value);
      if (!variables.contains(output.name())) {
        meanings.put(output.name(), value);
      }
    }
    return new FieldTaps(taps, variables, outputs);
  }

  public List<String> tapNames() {
    return variables.subList(variables.size() - taps.size(), variables.size());
  }
}
