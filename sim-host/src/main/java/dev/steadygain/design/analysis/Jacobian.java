package dev.steadygain.design.analysis;

import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.expression.LinearSplit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.ejml.simple.SimpleMatrix;

/**
 * Functions of a block's states and their Jacobian.
 *
 * @param entries the Jacobian, row by row
 */
public record Jacobian(List<Expression> functions, List<String> states, List<Expression> entries) {
  public static Jacobian of(List<Expression> functions, List<String> states) {
    List<Expression> entries = new ArrayList<>();
    functions.forEach(function -> states.forEach(state -> entries.add(function.derivative(state))));
    return new Jacobian(functions, states, entries);
  }

  public Expression entry(int function, int state) {
    return entries.get(function * states.size() + state);
  }

  public boolean isLinear() {
    return functions.stream().allMatch(function -> LinearSplit.of(function, states).isLinear());
  }

  /** Returns the middle of each slope's bounds, or its value at rest where they are infinite. */
  public SimpleMatrix centre(Block block) {
    SimpleMatrix centre = new SimpleMatrix(functions.size(), states.size());
    for (int i = 0; i < entries.size(); i++) {
      Interval bounds = block.limit().of(entries.get(i));
      double middle = bounds.isFinite() ? bounds.middle() : block.atRest(entries.get(i));
      centre.set(i, Double.isFinite(middle) ? middle : bounds.clamp(0));
    }
    return centre;
  }

  /** Returns how far each slope can be from a centre within a period. */
  public SimpleMatrix radius(SimpleMatrix centre, TimeInterval period) {
    SimpleMatrix radius = centre.createLike();
    for (int i = 0; i < entries.size(); i++) {
      radius.set(i, period.of(entries.get(i)).minus(Interval.point(centre.get(i))).magnitude());
    }
    return radius;
  }

  /**
   * Returns the functions as a filter should evaluate them: unchanged within the states' ranges,
   * and going on straight beyond, so that the slope bounds hold wherever the estimate strays.
   */
  public List<Expression> extended(Block block) {
    SimpleMatrix centre = centre(block);
    List<Expression> extended = new ArrayList<>();
    for (int i = 0; i < functions.size(); i++) {
      LinearSplit split = LinearSplit.of(functions.get(i), states);
      Expression curved = split.curved();
      Expression beyond = Expression.of(0);
      for (int j = 0; j < states.size(); j++) {
        Expression state = Expression.named(states.get(j));
        Expression clamped = state.clampedTo(block.states().get(j).limits());
        if (split.curved().uses(states.get(j)) && !clamped.equals(state)) {
          curved = curved.substitute(Map.of(states.get(j), clamped));
          beyond = beyond.plusScaled(centre.get(i, j) - split.slopes()[j], state.minus(clamped));
        }
      }
      extended.add(
          curved.equals(split.curved())
              ? functions.get(i)
              : new LinearSplit(split.slopes(), curved.plus(beyond), split.offset())
                  .joined(states));
    }
    return extended;
  }
}
