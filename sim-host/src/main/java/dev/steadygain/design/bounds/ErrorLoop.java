package dev.steadygain.design.bounds;

import dev.steadygain.linalg.LinearSystem;
import dev.steadygain.linalg.Matrices;
import java.util.Arrays;
import java.util.Optional;
import org.ejml.simple.SimpleMatrix;

/**
 * A linear model of a settled filter's error, from one sample of its slowest sensor to the next.
 */
public record ErrorLoop(LinearSystem system, SimpleMatrix gain) {
  /** (I − KC)F, which carries one estimate's error to the next. */
  private SimpleMatrix carried() {
    return system.kept(gain).mult(system.f());
  }

  /** Returns about how many samples the filter remembers: at least 1. */
  public double memory() {
    return 1 / Math.max(1e-13, 1 - Matrices.spectralRadius(carried()));
  }

  /** Returns M, the covariance before a sample; empty if the error does not settle. */
  public Optional<SimpleMatrix> predicted() {
    return system.steadyPrediction(gain);
  }

  /**
   * Returns the squared errors, summed over all samples, that follow from one error's covariance.
   */
  public double[] summed(SimpleMatrix covariance) {
    return Matrices.lyapunov(carried(), covariance)
        .map(Matrices::diagonal)
        .orElse(Proof.unknown(gain.getNumRows()));
  }

  /**
   * Returns the most that each estimate can be moved by pushes of at most these sizes on the
   * predictions.
   */
  public double[] movedByPushes(double[] sizes) {
    return moved(system.kept(gain), sizes);
  }

  /** The same, for errors of at most these sizes in the samples. */
  public double[] movedByOffsets(double[] sizes) {
    return moved(gain, sizes);
  }

  /** By Cauchy and Schwarz, (Σ|vₖ|)² ≤ Σ vₖ²/ρᵏ · Σ ρᵏ, which is exact where vₖ = ρᵏ. */
  private double[] moved(SimpleMatrix entry, double[] sizes) {
    double rho = Math.max(0.01, 1 - 1 / memory());
    SimpleMatrix weighed = carried().divide(Math.sqrt(rho));
    double[] moved = new double[gain.getNumRows()];
    for (int j = 0; j < sizes.length; j++) {
      if (sizes[j] != 0) {
        SimpleMatrix push = entry.getColumn(j).scale(sizes[j]);
        double[] squares =
            Matrices.lyapunov(weighed, push.mult(push.transpose()))
                .map(Matrices::diagonal)
                .orElse(Proof.unknown(moved.length));
        Arrays.setAll(moved, i -> moved[i] + Math.sqrt(Math.max(0, squares[i]) / (1 - rho)));
      }
    }
    return moved;
  }

  /** Returns this loop among more states, in which the others have no error. */
  public ErrorLoop within(int states, int[] places) {
    SimpleMatrix spread = new SimpleMatrix(states, places.length);
    for (int i = 0; i < places.length; i++) {
      spread.set(places[i], i, 1);
    }
    return new ErrorLoop(
        new LinearSystem(
            spread.mult(system.f()).mult(spread.transpose()),
            Matrices.sandwich(spread, system.q()),
            system.c().mult(spread.transpose()),
            system.r()),
        spread.mult(gain));
  }
}
