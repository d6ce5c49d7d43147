package dev.steadygain.filter;

import dev.steadygain.codegen.Kernel;
import dev.steadygain.expression.Interval;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockGains;
import java.util.Arrays;

/**
 * The gain is κK, and κ descends the squared innovation by Gauss-Newton steps that shrink with
 * time.
 */
final class AdaptiveBlock extends ScheduledBlock {
  /** The steps stop shrinking here, so that κ can follow a plant that changes slowly. */
  private static final double MAX_MEMORY = 100_000;

  private static final double MIN_MEMORY = 20;

  private final Interval allowed;

  /** ∂x⁻/∂κ. */
  private final double[] sensitivity;

  private final double[] correctedSensitivity;
  private final double[] weighed;
  private double kappa;
  private double curvature;
  private double remembered;

  AdaptiveBlock(BlockGains gains, FilterMemory space, BlockAlgorithm.AdaptiveGain adaptive) {
    super(gains, space);
    allowed = new Interval(adaptive.low(), adaptive.high());
    sensitivity = new double[states.length];
    correctedSensitivity = new double[states.length];
    weighed = new double[innovation.length];
  }

  double kappa() {
    return kappa;
  }

  @Override
  public void reset() {
    super.reset();
    dropHistory();
    kappa = allowed.high();
    curvature = 0;
    remembered = 0;
  }

  @Override
  void dropHistory() {
    Arrays.fill(sensitivity, 0);
  }

  @Override
  void applyGain() {
    int n = states.length;
    double descent = 0;
    double squares = 0;
    System.arraycopy(sensitivity, 0, correctedSensitivity, 0, n);
    for (int j = 0; j < innovation.length; j++) {
      // ψ = ∂ĥ/∂κ, and ∂x̂/∂κ = ∂x⁻/∂κ + K(ν − κψ).
      double psi = dot(covariance.slopes, j, sensitivity);
      descent += psi * innovation[j] / row().innovationVariance()[j];
      squares += psi * psi / row().innovationVariance()[j];
      for (int i = 0; i < n; i++) {
        correctedSensitivity[i] +=
            row().gain()[i * innovation.length + j] * (innovation[j] - kappa * psi);
      }
      weighed[j] = kappa * innovation[j];
    }
    addProducts(weighed);
    for (int i = 0; i < n; i++) {
      double value = dot(covariance.transition, i, correctedSensitivity);
      sensitivity[i] = Math.abs(value) > 1e-70 && Math.abs(value) < Kernel.HUGE ? value : 0;
    }
    if (squares > 0) {
      adapt(descent, squares);
    }
  }

  @Override
  boolean unrollTick(CompiledStep step) {
    return false;
  }

  private void adapt(double descent, double squares) {
    remembered = Math.min(remembered + 1, MAX_MEMORY);
    // One wild sample must not weigh on the curvature, and so freeze κ, for ever after.
    double bounded = curvature > 0 ? Math.min(squares, 100 * curvature) : squares;
    curvature += (bounded - curvature) / remembered;
    double step = descent * (bounded / squares) / (curvature * (remembered + MIN_MEMORY));
    kappa = Double.isFinite(step) ? allowed.clamp(kappa + step) : kappa;
  }

  private static double dot(double[] matrix, int row, double[] vector) {
    double sum = 0;
    for (int k = 0; k < vector.length; k++) {
      sum += matrix[row * vector.length + k] * vector[k];
    }
    return sum;
  }

  @Override
  public void snapshot(Snapshot snapshot) {
    super.snapshot(snapshot);
    snapshot.of(sensitivity);
    kappa = snapshot.of(kappa);
    curvature = snapshot.of(curvature);
    remembered = snapshot.of(remembered);
  }
}
