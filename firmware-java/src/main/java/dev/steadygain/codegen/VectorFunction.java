package dev.steadygain.codegen;

import dev.steadygain.expression.Expression;
import java.util.List;

/**
 * Several expressions compiled together. Evaluation allocates nothing; an instance serves one
 * thread.
 */
public final class VectorFunction {
  private final Kernel kernel;
  private final int cost;

  /** Compiles expressions for points that hold these variables in this order. */
  public VectorFunction(List<Expression> expressions, List<String> variables) {
    Program program = new Program();
    for (int i = 0; i < expressions.size(); i++) {
      program.store(
          i, program.evaluate(expressions.get(i), name -> program.input(variables.indexOf(name))));
    }
    kernel = program.compileShared();
    cost = program.cost();
  }

  private VectorFunction(Kernel kernel, int cost) {
    this.kernel = kernel;
    this.cost = cost;
  }

  /** Returns the same function, for another thread. */
  public VectorFunction twin() {
    return new VectorFunction(kernel.twin(), cost);
  }

  public void evaluate(double[] point, double[] values) {
    kernel.run(point, values);
  }

  /** Returns the work of one evaluation, counted in additions and multiplications. */
  public int cost() {
    return cost;
  }
}
