package dev.steadygain.codegen;

import dev.steadygain.expression.Operator;
import dev.steadygain.gains.Discretisation;
import dev.steadygain.model.Model;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * Writes the arithmetic of one sub-step of a {@link Discretisation}. A point is an array of
 * handles.
 */
public final class Substep {
  private final Program program;
  private final Discretisation motion;
  private final int[] states;
  private final List<String> variables;
  private final IntUnaryOperator stepOver;

  /** The operator gives the handle of the sub-step's length over a divisor. */
  public Substep(
      Program program,
      Discretisation motion,
      int[] states,
      List<String> variables,
      IntUnaryOperator stepOver) {
    this.program = program;
    this.motion = motion;
    this.states = states;
    this.variables = variables;
    this.stepOver = stepOver;
  }

  /** Returns the point with the states moved, and the time as it was. */
  public int[] from(int[] point) {
    int[] k1 = terms(point);
    return switch (motion.scheme()) {
      case MAP -> with(point, k1);
      case EULER -> along(point, k1, 1);
      case MIDPOINT -> along(point, stage(point, k1, 2), 1);
      case RK4 -> {
        int[] k2 = stage(point, k1, 2);
        int[] k3 = stage(point, k2, 2);
        int[] k4 = stage(point, k3, 1);
        int[] sum = new int[states.length];
        for (int i = 0; i < sum.length; i++) {
          sum[i] =
              program.addProduct(
                  program.apply(Operator.ADD, k1[i], k4[i]),
                  program.constant(2),
                  program.apply(Operator.ADD, k2[i], k3[i]));
        }
        yield along(point, sum, 6);
      }
    };
  }

  /** Returns the drift at the point reached by following a slope for a part of the step. */
  private int[] stage(int[] point, int[] slope, int divisor) {
    int[] reached = along(point, slope, divisor);
    int time = variables.indexOf(Model.TIME);
    reached[time] = program.apply(Operator.ADD, point[time], stepOver.applyAsInt(divisor));
    return terms(reached);
  }

  /** Returns the value of each term at a point. */
  public int[] terms(int[] point) {
    int[] values = new int[states.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = program.evaluate(motion.terms().get(i), name -> point[variables.indexOf(name)]);
    }
    return values;
  }

  private int[] along(int[] point, int[] slope, int divisor) {
    int[] values = new int[states.length];
    for (int i = 0; i < values.length; i++) {
      values[i] =
          motion.terms().get(i).is(0)
              ? point[states[i]]
              : program.addProduct(point[states[i]], stepOver.applyAsInt(divisor), slope[i]);
    }
    return with(point, values);
  }

  private int[] with(int[] point, int[] values) {
    int[] changed = point.clone();
    for (int i = 0; i < values.length; i++) {
      changed[states[i]] = values[i];
    }
    return changed;
  }
}
