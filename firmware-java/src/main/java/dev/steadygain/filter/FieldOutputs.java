package dev.steadygain.filter;

import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.model.FieldTaps;
import dev.steadygain.model.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The outputs of a model of fields, each with its slopes in the taps that it uses. */
final class FieldOutputs {
  /** The inputs, the time, and then the taps. */
  final double[] point;

  final int firstTap;
  private final VectorFunction tangents;
  private final double[] values;

  /** Where each output's value lies among the values. Its slopes follow it. */
  private final int[] starts;

  private final int[][] usedTaps;
  private final boolean[] hasError;
  private final StateLimits[] turns;

  FieldOutputs(Model model, FieldTaps taps) {
    point = new double[taps.variables().size()];
    firstTap = point.length - taps.taps().size();
    starts = new int[taps.outputs().size()];
    usedTaps = new int[starts.length][];
    hasError = new boolean[starts.length];
    turns = new StateLimits[starts.length];
    List<Expression> parts = new ArrayList<>();
    for (int k = 0; k < starts.length; k++) {
      Expression value = taps.outputs().get(k);
      starts[k] = parts.size();
      parts.add(value);
      int[] used = new int[taps.taps().size()];
      int count = 0;
      hasError[k] = true;
      for (int tap = 0; tap < used.length; tap++) {
        if (value.uses(taps.tapNames().get(tap))) {
          used[count++] = tap;
          parts.add(value.derivative(taps.tapNames().get(tap)));
          hasError[k] &= taps.taps().get(tap).isLinear();
        }
      }
      usedTaps[k] = Arrays.copyOf(used, count);
      turns[k] = new StateLimits(Interval.WHOLE, model.outputs().get(k).period(), 0);
    }
    tangents = new VectorFunction(parts, taps.variables());
    values = new double[parts.size()];
  }

  void evaluate() {
    tangents.evaluate(point, values);
  }

  double value(int output) {
    double value = values[starts[output]];
    return Double.isFinite(value) ? turns[output].wrap(value) : Double.NaN;
  }

  double sd(int output, FieldErrors errors) {
    if (!hasError[output] || !errors.isKnown() || Double.isNaN(value(output))) {
      return Double.NaN;
    }
    double sd = errors.sd(usedTaps[output], values, starts[output] + 1);
    return Double.isFinite(sd) ? sd : Double.NaN;
  }
}
