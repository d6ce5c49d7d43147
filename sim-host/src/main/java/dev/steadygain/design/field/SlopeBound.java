package dev.steadygain.design.field;

import dev.steadygain.expression.Elementary;
import dev.steadygain.expression.Interval;
import dev.steadygain.field.RowMatrices;
import dev.steadygain.model.Field;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/**
 * Bounds the error at each node of one field whose drift has slopes in a ± δ, from the errors σ₀
 * for the slope a. With |·| taken entry by entry, a positive solution σ of this is a bound:
 *
 * <pre>
 *   (I − η·Γ·F) σ = σ₀ + b·Γ·1      Γ = Σₖ |(J·F)ᵏ·J|      J = I − K·C
 *   η = e^{δΔ} − 1                  b = δ·φ(a + δ)·√(max Qᵢᵢ)
 * </pre>
 */
final class SlopeBound {
  private static final double LAST_TERM = 1e-9;
  private static final double MAX_WORK = 6e10;

  private final LinearFields fields;
  private final ModalSystem system;
  private final int[] free;

  SlopeBound(LinearFields fields) {
    this.fields = fields;
    system = fields.system;
    Field field = fields.model.fields().get(0);
    free = IntStream.range(0, field.grid().nodes()).filter(field::isFree).toArray();
  }

  /** Tells whether the sum can be had in reasonable time. */
  boolean isAffordable(double radius) {
    int perTerm = fields.model.grid().columns() + fields.model.grid().rows() + 2 * system.probes();
    return 2 * SteadyCovariance.passes(radius) * free.length * free.length * perTerm <= MAX_WORK;
  }

  /** Returns bounds on the mean square errors over nodes, given those for the middle slope. */
  Optional<double[]> of(double[][] gain, double[] variances, Interval slopes) {
    double period = fields.model.period();
    double spread = slopes.width() / 2;
    double[][] inverse = new double[free.length][];
    for (int i = 0; i < free.length; i++) {
      double[] unit = new double[variances.length];
      unit[free[i]] = 1;
      inverse[i] = fields.basis.fromNodes(unit);
    }
    inverse = RowMatrices.transposed(inverse);
    double[][] flow = new double[free.length][];
    fields.basis.eachFreeRow(
        system.f().times(inverse),
        (row, node) -> flow[Arrays.binarySearch(free, node)] = row.clone());
    double[][] response = response(gain, inverse);
    double kick = Math.sqrt(Arrays.stream(fields.basis.variances(system.q())).max().orElse(0));
    double leak = spread * Elementary.growthIntegral(slopes.high(), period) * kick;
    double[] known = new double[free.length];
    Arrays.setAll(
        known, i -> Math.sqrt(variances[free[i]]) + leak * Arrays.stream(response[i]).sum());
    double[][] loop =
        LargeMatrices.add(
            LargeMatrices.identity(free.length),
            -Elementary.expm1(spread * period),
            LargeMatrices.product(response, flow));
    if (!(LargeMatrices.largest(loop) < 1e100)) {
      return Optional.empty();
    }
    SimpleMatrix solution = new SimpleMatrix(loop).solve(new SimpleMatrix(known));
    double[] bounds = new double[variances.length];
    for (int i = 0; i < free.length; i++) {
      if (!(solution.get(i) > 0)) {
        return Optional.empty();
      }
      bounds[free[i]] = solution.get(i) * solution.get(i);
    }
    return Optional.of(bounds);
  }

  /** Returns Γ, given V⁻¹. The closed loop must be stable. */
  private double[][] response(double[][] gain, double[][] inverse) {
    double[][] columns = RowMatrices.transposed(LargeMatrices.scaled(-1, gain));
    double[][] sum = new double[free.length][free.length];
    double[] largest = {1};
    for (double[][] term = LargeMatrices.copy(inverse);
        largest[0] >= LAST_TERM;
        term = system.f().times(term)) {
      double[][] seen = LargeMatrices.product(system.c(), term);
      for (int i = 0; i < term.length; i++) {
        RowMatrices.addRows(columns[i], seen.length, seen, 0, term[i], free.length);
        // A mode that the gain leaves alone would go on shrinking until it was subnormal.
        if (RowMatrices.dot(term[i], term[i]) < 1e-80) {
          Arrays.fill(term[i], 0);
        }
      }
      largest[0] = 0;
      fields.basis.eachFreeRow(
          term,
          (row, node) -> {
            double[] into = sum[Arrays.binarySearch(free, node)];
            double rowSum = 0;
            for (int j = 0; j < row.length; j++) {
              into[j] += Math.abs(row[j]);
              rowSum += Math.abs(row[j]);
            }
            largest[0] = Math.max(largest[0], rowSum);
          });
    }
    return sum;
  }
}
