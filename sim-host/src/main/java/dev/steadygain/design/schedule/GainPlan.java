package dev.steadygain.design.schedule;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockAnalysis;
import dev.steadygain.design.analysis.SteadyKalman;
import dev.steadygain.design.bounds.GainOptimalBound;
import dev.steadygain.linalg.LinearSystem;
import dev.steadygain.linalg.Matrices;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Kappa;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/**
 * The gains that a filter wants, before they are thinned into a table.
 *
 * @param steady the gain in which they end
 * @param guide the recursion whose best gains lead there; null for a constant gain
 */
public record GainPlan(double[] steady, @Nullable GainOptimalBound guide, Kappa kappa) {
  /** Where {@code decay} asks for more than any gain can give, α is held here. */
  static final double HELD_ALPHA = 0.99;

  public static GainPlan guided(
      BlockAnalysis analysis, double[] best, @Nullable GainOptimalBound guide) {
    Kappa kappa = analysis.model().filter().kappa();
    return new GainPlan(scaled(best, factor(kappa)), guide, kappa);
  }

  public static GainPlan kalman(
      BlockAnalysis analysis, SteadyKalman kalman, GainOptimalBound guide, boolean tabulated) {
    Kappa kappa = analysis.model().filter().kappa();
    if (!(kappa instanceof Kappa.Decay)) {
      return guided(analysis, Matrices.flat(kalman.gain()), tabulated ? guide : null);
    }
    // A variance cannot fall for ever, so in the end α is held.
    LinearSystem system = kalman.system();
    SimpleMatrix predicted = kalman.predicted();
    SimpleMatrix gain = kalman.gain();
    for (int i = 0; i < 200; i++) {
      gain = system.kalmanGain(predicted).scale(kappaFor(HELD_ALPHA));
      SimpleMatrix next =
          system
              .steadyPrediction(gain)
              .orElseThrow(() -> analysis.unstable(FilterKind.KF, "decay leaves too little gain"));
      if (Matrices.distance(next, predicted) < 1e-14) {
        break;
      }
      predicted = next;
    }
    return new GainPlan(Matrices.flat(gain), guide, kappa);
  }

  /**
   * K = 2s/((s + √(s² + 4))β), with s = σβ√(Δ/R): the Kalman gain of a random walk. Several sensors
   * share it by their precision.
   */
  public static GainPlan lowNoise(BlockAnalysis analysis, FilterKind kind, double[] slopes) {
    Block block = analysis.block();
    block.requireLimitedNoise();
    double wander =
        block.noise().variance(block.limit()).high()
            * (analysis.model().discrete() ? 1 : analysis.model().period());
    if (!(wander > 0)) {
      throw analysis
          .model()
          .error(
              block.states().get(0),
              "noise",
              "is zero, or fades to it, which leaves "
                  + kind.word()
                  + " with no gain. Give it a positive value: how far the state can wander in a"
                  + " second.");
    }
    double[] variances = block.sensorVariances(block.limit());
    double[] weights = new double[slopes.length];
    Arrays.setAll(weights, j -> slopes[j] / variances[j]);
    double information =
        IntStream.range(0, slopes.length).mapToDouble(j -> weights[j] * slopes[j]).sum();
    double s = Math.sqrt(wander * information);
    if (!(s > 0 && s < Double.POSITIVE_INFINITY)) {
      throw analysis.refuse(
          kind,
          "needs a sensor with a finite slope other than zero at the start, and noises with a"
              + " largest size. Give "
              + block.label()
              + " a range or another initial value.");
    }
    return guided(
        analysis, scaled(weights, 2 * s / (s + Math.sqrt(s * s + 4)) / information), null);
  }

  public boolean isTabulated() {
    return guide != null;
  }

  public static double factor(Kappa kappa) {
    return kappa instanceof Kappa.Fixed fixed ? fixed.value() : 1;
  }

  static double kappaFor(double alpha) {
    return 1 - Math.sqrt(1 - alpha);
  }

  static double[] scaled(double[] gain, double factor) {
    double[] scaled = new double[gain.length];
    for (int i = 0; i < gain.length; i++) {
      scaled[i] = factor * gain[i];
    }
    return scaled;
  }
}
