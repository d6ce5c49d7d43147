package dev.steadygain.filter;

import dev.steadygain.codegen.Kernel;
import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.expression.Expression;
import dev.steadygain.model.State;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where a block's states start, which may depend on the inputs' first samples. */
final class InitialValues {
  private final FilterMemory space;
  private final int[] inputs;
  private final boolean[] followsInputs;
  private final double[] fixed;
  private final double[] values;
  private final @Nullable VectorFunction function;

  InitialValues(int[] states, FilterMemory space) {
    this.space = space;
    fixed = new double[states.length];
    values = new double[states.length];
    followsInputs = new boolean[states.length];
    List<Expression> expressions = new ArrayList<>();
    boolean any = false;
    for (int i = 0; i < states.length; i++) {
      State state = space.model.states().get(states[i]);
      Expression initial = state.initial();
      fixed[i] = state.start();
      followsInputs[i] = initial != null && !state.hasFixedStart();
      any |= followsInputs[i];
      expressions.add(initial == null ? Expression.of(fixed[i]) : initial);
    }
    inputs = space.inputsOf(expressions);
    function = any ? new VectorFunction(expressions, space.variables) : null;
  }

  boolean areFixed() {
    return function == null;
  }

  boolean followsInputs(int state) {
    return followsInputs[state];
  }

  /** Returns a state's initial value, or its stand-in if that needs the inputs. */
  double fixed(int state) {
    return fixed[state];
  }

  /** Tells whether the inputs so far give every value. */
  boolean areKnown() {
    if (!space.arrivals.haveMeasured(inputs)) {
      return false;
    }
    for (int i = 0; function != null && i < values.length; i++) {
      function.evaluate(space.memory, values);
      if (!(Math.abs(values[i]) <= Kernel.HUGE)) {
        return false;
      }
    }
    return true;
  }

  /** Returns a state's initial value under this tick's inputs. */
  double of(int state) {
    if (function == null) {
      return fixed[state];
    }
    function.evaluate(space.memory, values);
    return Math.abs(values[state]) <= Kernel.HUGE ? values[state] : fixed[state];
  }
}
