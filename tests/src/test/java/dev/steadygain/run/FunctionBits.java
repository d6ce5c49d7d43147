package dev.steadygain.run;

import com.sun.management.ThreadMXBean;
import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.ExpressionParser;
import dev.steadygain.expression.LookupTable;
import dev.steadygain.expression.MathFunction;
import dev.steadygain.expression.Operator;
import dev.steadygain.expression.Relation;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * Compiles every function and its slope, and prints a digest of their values and the bytes
 * allocated.
 */
public final class FunctionBits {
  static final List<String> VARIABLES = List.of("x", "y");
  private static final double[] EDGES = {
    0, -0.0, 1, -1, 0.5, 1e-310, -1e300, Double.POSITIVE_INFINITY, Double.NaN
  };

  private FunctionBits() {}

  static List<Expression> functions() {
    Expression x = Expression.named("x");
    Expression y = Expression.named("y");
    List<Expression> all = new ArrayList<>();
    List.of(MathFunction.values()).forEach(function -> all.add(x.apply(function)));
    List.of(Operator.values()).forEach(function -> all.add(x.apply(function, y)));
    List.of(Relation.values()).forEach(function -> all.add(x.apply(function, y)));
    all.add(x.apply(new LookupTable("f", new double[] {-1, 0.1, 0.7}, new double[] {3, 1, 2})));
    all.add(y.apply(new LookupTable("g", new double[] {0, 9}, new double[] {1, 2})));
    all.add(ExpressionParser.parse("if(x > 0, log(x), -y)"));
    List.copyOf(all).forEach(function -> all.add(function.derivative("x").withoutImpulses()));
    return all;
  }

  static void draw(Random random, double[] point) {
    for (int i = 0; i < point.length; i++) {
      point[i] =
          random.nextInt(8) == 0
              ? EDGES[random.nextInt(EDGES.length)]
              : Math.scalb(random.nextDouble() - 0.5, random.nextInt(12) - 3);
    }
  }

  /** Returns the digest, and the bytes that the last tenth of the points allocated. */
  static long[] run() {
    List<Expression> functions = functions();
    VectorFunction compiled = new VectorFunction(functions, VARIABLES);
    ThreadMXBean meter = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    Random random = new Random(1);
    double[] point = new double[2];
    double[] values = new double[functions.size()];
    long digest = 0;
    long before = meter.getCurrentThreadAllocatedBytes();
    for (int i = 0; i < 30_000; i++) {
      before = i == 27_000 ? meter.getCurrentThreadAllocatedBytes() : before;
      draw(random, point);
      compiled.evaluate(point, values);
      for (double value : values) {
        digest = Long.rotateLeft(digest, 7) * 31 + Double.doubleToLongBits(value);
      }
    }
    long allocated = meter.getCurrentThreadAllocatedBytes() - before;
    return new long[] {digest, allocated};
  }

  public static void main(String[] arguments) {
    System.out.println(run()[0]);
  }
}
