package dev.steadygain.design;

import dev.steadygain.design.analysis.Block;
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
record GainPlan(double[] steady, @Nullable GainOptimalBound guide, Kappa kappa) {
  /** Where {@code decay} asks for more than any gain can give, α is held here. */
  static final double HELD_ALPHA = 0.99;

  static GainPlan guided(BlockAnalysis bench, double[] best, @Nullable GainOptimalBound guide) {
    Kappa kappa = bench.model().filter().kappa();
    return new GainPlan(scaled(best, factor(kappa)), guide, kappa);
  }

  static GainPlan kalman(
      BlockAnalysis bench, SteadyKalman kalman, GainOptimalBound guide, boolean tabulated) {
    Kappa kappa = bench.model().filter().kappa();
    if (!(kappa instanceof Kappa.Decay)) {
      return guided(bench, Matrices.flat(kalman.gain()), tabulated ? guide : null);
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
              .orElseThrow(() -> bench.unstable(FilterKind.KF, "decay leaves too little gain"));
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
  static GainPlan lowNoise(BlockAnalysis bench, FilterKind kind, double[] slopes) {
    Block block = bench.block();
    double wander =
        block.noise().variance(block.limit()).high()
            * (bench.model().discrete() ? 1 : bench.model().period());
    if (!(wander > 0)) {
      throw bench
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
      throw bench.refuse(
          kind,
          "needs a sensor with a finite slope other than zero at the start, and noises with a"
              + " largest size. Give "
              + block.label()
              + " a range or another initial value.");
    }
    return guided(bench, scaled(weights, 2 * s / (s + Math.sqrt(s * s + 4)) / information), null);
  }

  boolean isTabulated() {
    return guide != null;
  }

  static double factor(Kappa kappa) {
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
