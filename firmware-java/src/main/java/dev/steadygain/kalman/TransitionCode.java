package dev.steadygain.kalman;

import dev.steadygain.codegen.Substep;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.MathFunction;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockAlgorithm.Kalman.Method;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.model.Model;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** Writes the arithmetic of one sub-step of a Kalman block: where the mean goes, and F and Q. */
public final class TransitionCode {
  /**
   * A block linearised over a sub-step.
   *
   * @param moved the point at its end or, under {@link Method#LINEAR}, with the drift in the states
   */
  public record Tangent(int[] moved, int[] slopes, int[] noise) {}

  /** F and Q. */
  public record Discrete(int[] transition, int[] noise) {}

  private final SparseCode code;
  private final BlockAlgorithm.Kalman kalman;
  private final int[] states;
  private final List<String> variables;
  private final IntUnaryOperator stepOver;
  private final Substep substep;

  /** The operator gives the handle of the sub-step's length over a divisor. */
  public TransitionCode(
      SparseCode code, BlockGains block, List<String> variables, IntUnaryOperator stepOver) {
    this.code = code;
    this.variables = variables;
    this.stepOver = stepOver;
    kalman = (BlockAlgorithm.Kalman) block.algorithm();
    states = block.states();
    substep = new Substep(code.program, block.discretisation(), states, variables, stepOver);
  }

  /** Linearises the sub-step from a point, with this noise in place of the block's own. */
  public Tangent linearise(int[] point, List<Expression> noise) {
    Method method = kalman.method();
    int[] moved = point.clone();
    int[] at = point.clone();
    if (method == Method.LINEAR) {
      int[] drift = substep.terms(point);
      for (int i = 0; i < states.length; i++) {
        moved[states[i]] = drift[i];
      }
    } else {
      moved = substep.from(point);
    }
    if (method == Method.SECOND_ORDER || method == Method.EXPONENTIAL) {
      for (int state : states) {
        at[state] =
            moved[state] == point[state]
                ? point[state]
                : code.times(code.plus(point[state], moved[state]), code.constant(0.5));
      }
    }
    if (method != Method.CLOSED_FORM && method != Method.FIRST_ORDER) {
      int time = variables.indexOf(Model.TIME);
      at[time] = code.plus(point[time], stepOver.applyAsInt(2));
    }
    return new Tangent(
        moved, code.evaluate(kalman.slopes(), variables, at), code.evaluate(noise, variables, at));
  }

  /** Tells whether {@link #discretise} serves a method. The others need loops. */
  public static boolean isStraight(Method method) {
    return method != Method.EXPONENTIAL && method != Method.LINEAR;
  }

  /**
   * Returns F and Q from J and W. To the second order, with G = I + Jh/2:
   *
   * <pre>
   *   F = I + Jh + (Jh)²/2        Q = (W + 4 G W Gᵀ + F W Fᵀ) h/6
   * </pre>
   */
  public Discrete discretise(int[] slopes, int[] intensity) {
    if (kalman.method() == Method.CLOSED_FORM) {
      return new Discrete(slopes, intensity);
    }
    int[] turn = code.scaled(slopes, stepOver.applyAsInt(1));
    int[] first = code.plus(code.identity(), turn);
    if (kalman.method() == Method.FIRST_ORDER) {
      return new Discrete(first, code.scaled(intensity, stepOver.applyAsInt(1)));
    }
    int half = code.constant(0.5);
    int[] transition = code.plus(first, code.scaled(code.square(turn), half));
    int[] halfway = code.plus(code.identity(), code.scaled(turn, half));
    int[] sixth = code.scaled(intensity, stepOver.applyAsInt(6));
    int[] middle = code.sandwich(halfway, code.scaled(sixth, code.constant(4)), sixth);
    return new Discrete(transition, code.sandwich(transition, sixth, middle));
  }

  /** Returns Σ|JᵢⱼJⱼᵢ|: the square of how fast the block turns or decays, whatever its units. */
  public int squaredRate(int[] slopes) {
    int n = states.length;
    int sum = SparseCode.ZERO;
    for (int i = 0; i < n; i++) {
      for (int j = i; j < n; j++) {
        int product = code.times(slopes[i * n + j], slopes[j * n + i]);
        if (product != SparseCode.ZERO) {
          int size = code.apply(MathFunction.ABS, product);
          sum = code.plus(sum, i == j ? size : code.plus(size, size));
        }
      }
    }
    return sum;
  }
}
