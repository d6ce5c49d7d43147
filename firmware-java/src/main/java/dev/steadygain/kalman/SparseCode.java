package dev.steadygain.kalman;

import dev.steadygain.codegen.Program;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.MathFunction;
import dev.steadygain.expression.Operator;
import java.util.List;

/**
 * Writes matrix arithmetic into a program, and none for an entry that is known to be 0 or 1. An
 * entry is a handle of the program's, {@link #ZERO} or {@link #ONE}, and a matrix is flat, row by
 * row. Sums run in the order of {@link CovarianceMatrix}, so that both give the same bits.
 */
public final class SparseCode {
  public static final int ZERO = -2;
  public static final int ONE = -3;

  public final Program program;
  private final int n;

  public SparseCode(Program program, int size) {
    this.program = program;
    n = size;
  }

  public int constant(double value) {
    return value == 0 ? ZERO : value == 1 ? ONE : program.constant(value);
  }

  /** Returns an entry as a handle of the program's. */
  public int handle(int entry) {
    return entry == ZERO ? program.constant(0) : entry == ONE ? program.constant(1) : entry;
  }

  public int evaluate(Expression expression, List<String> variables, int[] point) {
    return expression instanceof Expression.Constant number
        ? constant(number.value())
        : program.evaluate(expression, name -> handle(point[variables.indexOf(name)]));
  }

  public int[] evaluate(List<Expression> expressions, List<String> variables, int[] point) {
    int[] values = new int[expressions.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = evaluate(expressions.get(i), variables, point);
    }
    return values;
  }

  public int plus(int a, int b) {
    return a == ZERO ? b : b == ZERO ? a : program.apply(Operator.ADD, handle(a), handle(b));
  }

  public int minus(int a, int b) {
    return b == ZERO ? a : a == b ? ZERO : program.subtract(handle(a), handle(b));
  }

  public int times(int a, int b) {
    return a == ZERO || b == ZERO ? ZERO : a == ONE ? b : b == ONE ? a : program.multiply(a, b);
  }

  public int over(int a, int b) {
    return a == ZERO || b == ONE ? a : program.apply(Operator.DIVIDE, handle(a), handle(b));
  }

  public int apply(MathFunction function, int a) {
    return program.apply(function, handle(a));
  }

  public int apply(Operator operator, int a, int b) {
    return program.apply(operator, handle(a), handle(b));
  }

  public int[] identity() {
    int[] matrix = new int[n * n];
    for (int i = 0; i < matrix.length; i++) {
      matrix[i] = i % (n + 1) == 0 ? ONE : ZERO;
    }
    return matrix;
  }

  public int[] scaled(int[] entries, int factor) {
    int[] result = new int[entries.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = times(entries[i], factor);
    }
    return result;
  }

  public int[] plus(int[] a, int[] b) {
    int[] sum = new int[a.length];
    for (int i = 0; i < sum.length; i++) {
      sum[i] = plus(a[i], b[i]);
    }
    return sum;
  }

  /** Returns a row of one matrix times a row of another. */
  public int dot(int[] a, int rowOfA, int[] b, int rowOfB) {
    int sum = ZERO;
    for (int k = 0; k < n; k++) {
      sum = plus(sum, times(a[rowOfA * n + k], b[rowOfB * n + k]));
    }
    return sum;
  }

  public int[] square(int[] a) {
    int[] product = new int[n * n];
    for (int i = 0; i < product.length; i++) {
      product[i] = ZERO;
      for (int k = 0; k < n; k++) {
        product[i] = plus(product[i], times(a[i / n * n + k], a[k * n + i % n]));
      }
    }
    return product;
  }

  /** Returns FPFᵀ + Q, working out only its upper triangle. */
  public int[] sandwich(int[] transition, int[] covariance, int[] noise) {
    int[] result = new int[n * n];
    int[] row = new int[n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        row[j] = dot(transition, i, covariance, j);
      }
      for (int j = i; j < n; j++) {
        result[i * n + j] = plus(dot(row, 0, transition, j), noise[i * n + j]);
        result[j * n + i] = result[i * n + j];
      }
    }
    return result;
  }

  public static int nonZeros(int[] entries) {
    int count = 0;
    for (int entry : entries) {
      count += entry == ZERO ? 0 : 1;
    }
    return count;
  }
}
