package dev.steadygain.design.assumptions;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockAnalysis;
import dev.steadygain.design.bounds.ErrorLoop;
import dev.steadygain.design.bounds.Proof;
import dev.steadygain.design.kalman.KalmanDesign;
import dev.steadygain.expression.NumberText;
import dev.steadygain.linalg.LinearSystem;
import dev.steadygain.linalg.Matrices;
import dev.steadygain.model.Sensor;
import dev.steadygain.model.SensorNoise;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/**
 * Every good sample is used. A gate rejects those with the largest innovations, which are the ones
 * that the filter needs most; it may then coast on for a few samples, and at last restart.
 */
public final class NoFalseRejections implements Assumption {
  private static final double MAX_FACTOR = 2;
  private static final double HARMLESS_FACTOR = 1.02;
  private static final double WIDEST_GATE = 12;

  /** A rejected innovation is past a gate g by 1/g on average, and by more in a run of them. */
  private static final double OVERSHOOT = 2;

  /** The gate widens as the filter coasts, so no run of rejections is longer than this. */
  private static final int LONGEST_RUN = 50;

  @Override
  public List<Consequence> check(
      BlockAnalysis analysis, Proof.@Nullable Bounded bound, double[] lower) {
    Block block = analysis.block();
    List<Consequence> consequences = new ArrayList<>();
    double narrowest = block.sensors().stream().mapToDouble(Sensor::gate).min().orElse(WIDEST_GATE);
    if (narrowest >= WIDEST_GATE) {
      return consequences;
    }
    if (bound == null) {
      String harm =
          " gate of "
              + NumberText.brief(narrowest)
              + " rejects good samples too, and _sd does not allow for that. A gate of 5 or more"
              + " seldom does.";
      return narrowest >= 5
          ? consequences
          : List.of(
              KalmanDesign.isExact(block)
                  ? new Consequence.NoUpper("a" + harm, true)
                  : new Consequence.Remark("A" + harm));
    }
    double[] factors = factors(block, bound.loop(), 0);
    if (Arrays.stream(factors).allMatch(factor -> factor <= MAX_FACTOR)) {
      return List.of(
          new Consequence.Allowance(
              "the good samples that the gate rejects", factors, 1e-3, false));
    }
    double gate = Math.floor(narrowest) + 1;
    while (gate < WIDEST_GATE
        && !Arrays.stream(factors(block, bound.loop(), gate))
            .allMatch(factor -> factor <= HARMLESS_FACTOR)) {
      gate++;
    }
    return List.of(
        new Consequence.NoUpper(
            "a gate of "
                + NumberText.brief(narrowest)
                + " rejects good samples too, and here each one that is"
                + " lost costs a great deal. Use gate = "
                + NumberText.brief(gate)
                + ".",
            true));
  }

  /** Returns what multiplies each mean square error if no gate is narrower than a least one. */
  private static double[] factors(Block block, ErrorLoop loop, double least) {
    SimpleMatrix predicted = loop.predicted().orElse(null);
    if (predicted == null) {
      return Proof.unknown(block.size());
    }
    SimpleMatrix corrected = loop.system().correct(predicted, loop.gain());
    double[] factors = new double[block.size()];
    Arrays.fill(factors, 1);
    for (int j = 0; j < block.sensors().size(); j++) {
      double gate = Math.max(least, block.sensors().get(j).gate());
      if (gate < WIDEST_GATE) {
        double[] excess = excess(block, loop, predicted, j, gate);
        // The gate takes this share off the gain on average, so each error also lasts longer.
        double lost = Math.min(0.99, GaussianTail.secondMoment(gate));
        Arrays.setAll(excess, i -> excess[i] / (1 - lost));
        Arrays.setAll(
            factors,
            i ->
                factors[i]
                    + (corrected.get(i, i) > 0 ? Math.max(0, excess[i]) / corrected.get(i, i) : 0));
      }
    }
    return factors;
  }

  /** Returns what one sensor's false rejections add to the mean square errors. */
  private static double[] excess(
      Block block, ErrorLoop loop, SimpleMatrix predicted, int sensor, double gate) {
    LinearSystem system = loop.system();
    SimpleMatrix corrected = system.correct(predicted, loop.gain());
    int patience = block.model().filter().gatePatience();
    double chance = GaussianTail.probability(gate);
    double square = GaussianTail.secondMoment(gate) / chance;
    SimpleMatrix sum = predicted.createLike();
    SimpleMatrix coasting = predicted;
    for (int run = 1; run < Math.min(patience, LONGEST_RUN); run++) {
      // The error's second moment, given an innovation z standard deviations out: M + (z² − 1)KSKᵀ.
      SimpleMatrix spread = system.innovationCovariance(coasting);
      SimpleMatrix explained = Matrices.sandwich(system.kalmanGain(coasting), spread);
      sum = sum.plus(chance, coasting.plus(square - 1, explained).minus(corrected));
      // The next innovation shares the error that was not corrected, and so is likelier to fail.
      SimpleMatrix next = system.predict(coasting);
      double shared =
          system
              .c()
              .mult(system.f())
              .mult(coasting)
              .mult(system.c().transpose())
              .get(sensor, sensor);
      double correlation =
          Math.abs(shared)
              / Math.sqrt(
                  spread.get(sensor, sensor)
                      * system.innovationCovariance(next).get(sensor, sensor));
      double outlier = gate + OVERSHOOT / gate;
      double fresh = Math.sqrt(Math.max(1e-12, 1 - correlation * correlation));
      chance *=
          Math.min(
              1,
              GaussianTail.above((gate - correlation * outlier) / fresh)
                  + GaussianTail.above((gate + correlation * outlier) / fresh));
      square = outlier * outlier;
      coasting = next;
    }
    // A restart forgets what was known, and puts the state at the outlier.
    boolean heavy =
        block.sensors().get(sensor).noise().shape() == SensorNoise.Distribution.HEAVY_TAILED;
    double restarts = Math.max(chance, heavy ? Math.pow(gate, -2.0 * patience) : 0);
    double size = 2 * (gate * gate + 2);
    double[] excess = loop.summed(sum.plus(restarts * size, coasting));
    for (int i = 0; i < excess.length; i++) {
      double slope = system.c().get(sensor, i);
      double raw = slope == 0 ? 0 : system.r().get(sensor, sensor) / (slope * slope);
      excess[i] += restarts * raw * (size + Math.log(loop.memory()));
    }
    return excess;
  }
}
