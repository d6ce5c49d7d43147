package dev.steadygain.filter;

import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.expression.Elementary;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockGains;
import java.util.List;

/**
 * The Beneš filter. The state's density is a fixed function times a Gaussian; the recursion runs on
 * that Gaussian's centre μ and variance θ, and the estimate is a function of the two.
 */
final class BenesBlock extends DesignedGainBlock {
  private final BlockAlgorithm.Benes drift;
  private final VectorFunction moments;
  private final double[] gaussian = new double[2];
  private final double[] meanAndVariance = new double[2];

  // With s = σ√a: 1, sinh(sΔ)/s and (cosh(sΔ) − 1)/s², each over cosh(sΔ) so that none overflows.
  private final double one;
  private final double sinh;
  private final double versine;

  /** The density has no mean once θ reaches σ/√a. */
  private final double widest;

  BenesBlock(BlockGains gains, FilterMemory space, BlockAlgorithm.Benes drift) {
    super(gains, space);
    this.drift = drift;
    moments =
        new VectorFunction(
            List.of(drift.mean(), drift.variance()),
            List.of(space.variables.get(states[0]), BlockAlgorithm.Benes.SPREAD));
    double s = Math.sqrt(drift.a() * drift.noiseVariance());
    double period = space.model.period();
    double decay = Elementary.exp(-s * period);
    double cosh = (1 + decay * decay) / 2;
    double integral = Elementary.growthIntegral(-s, period);
    one = decay / cosh;
    sinh = Elementary.growthIntegral(-2 * s, period) / cosh;
    versine = integral * integral / 2 / cosh;
    widest = (1 - 1e-9) * Math.sqrt(drift.noiseVariance() / drift.a());
  }

  private double spread() {
    return Math.min(covariance.variance(0), widest);
  }

  private void findMoments() {
    gaussian[0] = memory[states[0]];
    gaussian[1] = spread();
    moments.evaluate(gaussian, meanAndVariance);
  }

  @Override
  double innovationVariance(int sensor) {
    findMoments();
    double offset = meanAndVariance[0] - gaussian[0];
    double slope = covariance.slopes[sensor];
    return covariance.sensorVariance[sensor]
        + slope * slope * (meanAndVariance[1] + offset * offset);
  }

  @Override
  double clampIfAlone(int state, double value) {
    return value;
  }

  @Override
  void publish() {
    findMoments();
    double mean = Double.isFinite(meanAndVariance[0]) ? meanAndVariance[0] : gaussian[0];
    memory[space.estimateSlot(states[0])] = limits[0].range().clamp(mean);
    space.sd[states[0]] = gains.bounds().reportsSd() ? Math.sqrt(meanAndVariance[1]) : Double.NaN;
  }

  /** Solves θ′ = σ² − aθ² and μ′ = −aθμ − bθ/2 exactly over one period. */
  @Override
  void predict() {
    double theta = spread();
    double divisor = 1 + drift.a() * theta * sinh;
    double pull = drift.b() / 2 * (theta * sinh + drift.noiseVariance() * versine);
    memory[states[0]] = (one * memory[states[0]] - pull) / divisor;
    covariance.setVariance(0, (theta + drift.noiseVariance() * sinh) / divisor);
  }
}
