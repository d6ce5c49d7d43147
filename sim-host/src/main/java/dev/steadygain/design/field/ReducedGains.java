package dev.steadygain.design.field;

import dev.steadygain.expression.LinearSplit;
import dev.steadygain.field.RowMatrices;
import dev.steadygain.linalg.Matrices;
import dev.steadygain.model.FieldGrid;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/** Gains from a small Riccati equation. Each is empty where that has no stabilising root. */
final class ReducedGains {
  private ReducedGains() {}

  /** Corrects the slowest modes, and takes the others for noise at the probes: R′ = R + C·Π·Cᵀ. */
  static Optional<double[][]> ofModes(LinearFields fields, int perAxis) {
    ModalSystem whole = fields.system;
    List<FieldBasis.Mode> modes = fields.basis.modes();
    int[] kept =
        IntStream.range(0, whole.size()).filter(i -> modes.get(i).order() < perAxis).toArray();
    int[] others =
        IntStream.range(0, whole.size()).filter(i -> modes.get(i).order() >= perAxis).toArray();
    ModalSystem slow = whole.part(kept);
    return (others.length == 0 ? Optional.of(whole.r()) : noiseAtProbes(whole.part(others)))
        .map(noise -> slow.withProbes(slow.c(), noise))
        .flatMap(small -> SteadyCovariance.optimal(small, 1).map(small::kalmanGain))
        .map(
            small -> {
              double[][] gain = new double[small.length][whole.size()];
              for (int j = 0; j < gain.length; j++) {
                for (int i = 0; i < kept.length; i++) {
                  gain[j][kept[i]] = small[j][i];
                }
              }
              return gain;
            });
  }

  private static Optional<double[][]> noiseAtProbes(ModalSystem fast) {
    return SteadyCovariance.lyapunov(fast.f(), fast.q())
        .map(covariance -> fast.innovations(LargeMatrices.product(fast.c(), covariance)));
  }

  /**
   * The filter of Hoang and others, whose state is what the probes read. With C⁺ to put that back
   * among the nodes, it moves by C·F·C⁺ with the noise C·Q·Cᵀ, and K is C⁺ times its gain.
   */
  static Optional<double[][]> ofProbes(LinearFields fields) {
    ModalSystem whole = fields.system;
    double[][] atNodes =
        fields.model.sensors().stream()
            .map(probe -> weights(fields.model, probe))
            .toArray(double[][]::new);
    double[][] spread =
        LargeMatrices.product(
            Matrices.pseudoInverse(new SimpleMatrix(LargeMatrices.dots(atNodes, atNodes)))
                .toArray2(),
            atNodes);
    for (int j = 0; j < spread.length; j++) {
      spread[j] = fields.basis.fromNodes(spread[j]);
    }
    ModalSystem small =
        new ModalSystem(
            new BlockDiagonal(
                LargeMatrices.product(whole.c(), whole.f().times(RowMatrices.transposed(spread)))),
            LargeMatrices.dots(LargeMatrices.product(whole.c(), whole.q()), whole.c()),
            LargeMatrices.identity(spread.length),
            whole.r());
    return SteadyCovariance.optimal(small, 1)
        .map(predicted -> LargeMatrices.product(small.kalmanGain(predicted), spread));
  }

  /** Returns a probe's row of C, over nodes. */
  static double[] weights(Model model, Sensor probe) {
    double[] slopes = LinearSplit.of(probe.reads(), model.fieldNames()).slopes();
    FieldGrid.Interpolation round = model.grid().interpolation(probe.at());
    double[] row = new double[slopes.length * model.grid().nodes()];
    for (int f = 0; f < slopes.length; f++) {
      for (int k = 0; k < round.nodes().length; k++) {
        int node = round.nodes()[k];
        row[f * model.grid().nodes() + node] =
            model.fields().get(f).isFree(node) ? slopes[f] * round.weights()[k] : 0;
      }
    }
    return row;
  }
}
