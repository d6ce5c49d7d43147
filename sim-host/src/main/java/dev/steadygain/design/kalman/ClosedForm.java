package dev.steadygain.design.kalman;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.expression.Expression;
import dev.steadygain.kalman.Propagation;
import dev.steadygain.model.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * The exact tick of a block whose drift is Jx + b with a constant J:
 *
 * <pre>
 *   x ← Fx + Γb        F = e^{JΔ}        Γ = ∫ e^{Js} ds        Q = ∫ e^{Js} W e^{Jᵀs} ds
 * </pre>
 */
record ClosedForm(List<Expression> next, List<Expression> transition, List<Expression> noise) {
  static ClosedForm of(Block block, Linearisation linear) {
    int n = block.size();
    double period = block.model().period();
    double[] slopes = linear.slopes().stream().mapToDouble(ClosedForm::number).toArray();
    Propagation step = new Propagation(n);
    step.exponentiate(
        slopes, linear.noise().stream().mapToDouble(ClosedForm::number).toArray(), period);
    List<Expression> offsets =
        linear.drifts().stream().map(drift -> block.split(drift).offset()).toList();
    List<Expression> next = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      Expression sum = Expression.of(0);
      for (int j = 0; j < n; j++) {
        sum = sum.plusScaled(step.transition[i * n + j], Expression.named(block.names().get(j)));
      }
      for (int j = 0; j < n; j++) {
        sum = sum.plusScaled(step.forcing[i * n + j], offsets.get(j));
      }
      next.add(sum);
    }
    List<Expression> transition = Arrays.stream(step.transition).mapToObj(Expression::of).toList();
    List<Expression> noise =
        new ArrayList<>(Arrays.stream(step.noise.entries).mapToObj(Expression::of).toList());

    // Q is linear in W, whose entries that vary are taken at the middle of the tick.
    Map<String, Expression> midway =
        Map.of(Model.TIME, Expression.named(Model.TIME).plus(Expression.of(period / 2)));
    for (int entry = 0; entry < n * n; entry++) {
      Expression strength = linear.noise().get(entry);
      if (entry / n <= entry % n && !(strength instanceof Expression.Constant)) {
        double[] unit = new double[n * n];
        unit[entry] = 1;
        unit[entry % n * n + entry / n] = 1;
        step.exponentiate(slopes, unit, period);
        for (int i = 0; i < n * n; i++) {
          noise.set(i, noise.get(i).plusScaled(step.noise.entries[i], strength.substitute(midway)));
        }
      }
    }
    return new ClosedForm(next, transition, noise);
  }

  private static double number(Expression entry) {
    return entry instanceof Expression.Constant constant ? constant.value() : 0;
  }
}
