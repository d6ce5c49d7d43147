package dev.steadygain.design.analysis;

import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.model.Model;
import dev.steadygain.model.State;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.ejml.simple.SimpleMatrix;

/**
 * The matrix Σ of a block's process noise.
 *
 * @param sources for each independent source, its strength on each state
 * @param rest the value of each state and input at rest
 */
public record ProcessNoise(
    int states, List<List<Expression>> sources, ToDoubleFunction<String> rest) {
  static ProcessNoise of(List<State> states, ToDoubleFunction<String> rest) {
    Map<String, List<Expression>> sources = new LinkedHashMap<>();
    for (int i = 0; i < states.size(); i++) {
      for (Map.Entry<String, Expression> strength : states.get(i).noise().entrySet()) {
        String source = strength.getKey().equals(State.OWN_NOISE) ? "own " + i : strength.getKey();
        sources
            .computeIfAbsent(
                source,
                unused -> new ArrayList<>(Collections.nCopies(states.size(), Expression.of(0))))
            .set(i, strength.getValue());
      }
    }
    return new ProcessNoise(states.size(), List.copyOf(sources.values()), rest);
  }

  public List<Expression> strengths() {
    return sources.stream().flatMap(List::stream).toList();
  }

  /** Tells whether any strength depends on the time, a state or an input. */
  public boolean varies() {
    return strengths().stream().anyMatch(strength -> !strength.variables().isEmpty());
  }

  /** Returns ΣΣᵀ at one time, with the states and inputs at rest. */
  public SimpleMatrix intensity(double time) {
    return intensity(name -> name.equals(Model.TIME) ? time : rest.applyAsDouble(name));
  }

  /** Returns ΣΣᵀ at one point. */
  public SimpleMatrix intensity(ToDoubleFunction<String> point) {
    SimpleMatrix sum = new SimpleMatrix(states, states);
    for (List<Expression> source : sources) {
      SimpleMatrix column =
          new SimpleMatrix(
              source.stream().mapToDouble(strength -> strength.evaluate(point)).toArray());
      sum = sum.plus(column.mult(column.transpose()));
    }
    return sum;
  }

  /** Returns a matrix that is no smaller than ΣΣᵀ anywhere within a period. */
  public SimpleMatrix largestIntensity(TimeInterval period) {
    SimpleMatrix sum = new SimpleMatrix(states, states);
    for (List<Expression> source : sources) {
      List<Interval> bounds = source.stream().map(period::of).toList();
      SimpleMatrix centre =
          new SimpleMatrix(bounds.stream().mapToDouble(Interval::middle).toArray());
      SimpleMatrix radius =
          new SimpleMatrix(bounds.stream().mapToDouble(bound -> bound.width() / 2).toArray());
      // (c + d)(c + d)ᵀ ≤ (1 + η)ccᵀ + (1 + 1/η)ddᵀ, with equality for one state at η = |d|/|c|.
      double eta =
          radius.normF() / Math.max(centre.normF(), 1e-6 * radius.normF() + Double.MIN_NORMAL);
      sum = sum.plus(1 + eta, centre.mult(centre.transpose()));
      long varying = bounds.stream().filter(bound -> !bound.isPoint()).count();
      for (int i = 0; i < states && eta > 0; i++) {
        sum.set(i, i, sum.get(i, i) + (1 + 1 / eta) * varying * radius.get(i) * radius.get(i));
      }
    }
    return sum;
  }

  /** Returns the bounds of σ² for the first state within a period. */
  public Interval variance(TimeInterval period) {
    Interval sum = Interval.point(0);
    for (List<Expression> source : sources) {
      Interval size = period.of(source.get(0)).abs();
      sum = sum.plus(size.times(size));
    }
    return sum;
  }

  /** Returns σ² for the first state. */
  public Expression varianceExpression() {
    return sources.stream()
        .map(source -> source.get(0).squared())
        .reduce(Expression.of(0), Expression::plus);
  }
}
