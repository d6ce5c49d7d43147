package dev.steadygain.filter;

import dev.steadygain.expression.Interval;
import dev.steadygain.field.RowMatrices;
import dev.steadygain.model.Kappa;
import java.util.Arrays;

/**
 * The factor on a field's gain that {@code kappa = "adaptive"} tunes. With g = C·F·K·ν for the last
 * tick's innovations, κ ← κ + gᵀS⁻¹ν / Σ gᵀS⁻¹g, where only the diagonal of S counts.
 */
final class FieldKappa {
  /** The sum forgets at this rate, so that κ can follow a plant that changes slowly. */
  private static final double KEPT = 1 - 1e-5;

  /** The first ticks' weight in the sum, so that they cannot throw κ about. */
  private static final double CAUTION = 20;

  private final Interval allowed;
  private final double[][] echo;
  private final double[][] variances;
  private final double[] last;
  private double kappa;
  private double information;

  /** The gain, and the echo C·F·K, are those for the highest κ. */
  FieldKappa(Kappa.Adaptive limits, double[][] echo, double[][] variances) {
    allowed = new Interval(limits.low(), limits.high());
    this.echo = echo;
    this.variances = variances;
    last = new double[echo.length];
  }

  void reset() {
    kappa = allowed.high();
    information = 0;
    Arrays.fill(last, 0);
  }

  double value() {
    return kappa;
  }

  /** Takes a tick's innovations, with NaN for those not used. Returns the share of the gain. */
  double adapt(double[] innovations) {
    double descent = 0;
    double squares = 0;
    for (int j = 0; j < last.length; j++) {
      if (!Double.isNaN(innovations[j])) {
        double slope = RowMatrices.dot(echo[j], last) / allowed.high();
        descent += slope * innovations[j] / variances[j][j];
        squares += slope * slope / variances[j][j];
      }
    }
    for (int j = 0; j < last.length; j++) {
      // One wild sample must not weigh on the sum, and so freeze κ, for ever after.
      boolean usual = innovations[j] * innovations[j] <= 100 * variances[j][j];
      last[j] = usual ? innovations[j] : 0;
    }
    information = information == 0 ? CAUTION * squares : KEPT * information + squares;
    kappa = information > 0 ? allowed.clamp(kappa + descent / information) : kappa;
    return kappa / allowed.high();
  }

  void snapshot(Snapshot snapshot) {
    snapshot.of(last);
    kappa = snapshot.of(kappa);
    information = snapshot.of(information);
  }
}
