package dev.steadygain.design.bounds;

import dev.steadygain.linalg.LinearStep;
import dev.steadygain.linalg.Matrices;
import dev.steadygain.model.Model;
import java.util.Arrays;
import org.ejml.simple.SimpleMatrix;

/**
 * Carries the bound for several states from one sample to the next.
 *
 * <pre>
 *   continuous:  U′ = AU + UAᵀ + ΣΣᵀ + λU + D(U)/λ
 *   discrete:    U ← (1 + λ)AUAᵀ + (1 + 1/λ)D(U) + Q
 * </pre>
 */
final class MatrixStep {
  private static final int MAX_SUBSTEPS = 512;
  private static final int REFINEMENTS = 6;

  /** Room for what D gains after its last refinement, and for Simpson's rule. */
  private static final double MARGIN = 1.002;

  private final boolean discrete;
  private final SimpleMatrix radius;
  private final double lambda;
  private final boolean tooStiff;
  private final int substeps;
  private final double time;
  private final SimpleMatrix whole;
  private final SimpleMatrix half;
  private final SimpleMatrix noise;

  /** What a constant diagonal D adds to U's diagonal over a sub-step. */
  private final SimpleMatrix reach;

  MatrixStep(
      Model model, SimpleMatrix a, SimpleMatrix radius, double lambda, SimpleMatrix intensity) {
    int n = a.getNumRows();
    discrete = model.discrete();
    this.radius = radius;
    double needed = discrete || lambda == 0 ? 1 : substepsNeeded(a, radius, lambda, model.period());
    tooStiff = !(needed <= MAX_SUBSTEPS) || !Double.isFinite(lambda);
    this.lambda = tooStiff ? 0 : lambda;
    substeps = tooStiff ? 1 : (int) Math.ceil(needed);
    time = model.period() / substeps;
    if (discrete) {
      whole = a.scale(Math.sqrt(1 + this.lambda));
      half = whole;
      noise = intensity;
    } else {
      SimpleMatrix shifted = a.plus(this.lambda / 2, SimpleMatrix.identity(n));
      LinearStep step = LinearStep.of(shifted, intensity, time / 2);
      half = step.transition();
      whole = half.mult(half);
      noise = step.noise().plus(Matrices.sandwich(half, step.noise()));
    }
    reach =
        SimpleMatrix.identity(n)
            .plus(4, half.elementMult(half))
            .plus(whole.elementMult(whole))
            .scale(time / 6);
  }

  /** Sub-steps are so short that a variance is largest at one of their ends. */
  private static double substepsNeeded(
      SimpleMatrix a, SimpleMatrix radius, double lambda, double period) {
    SimpleMatrix sizes = radius.copy();
    for (int i = 0; i < sizes.getNumElements(); i++) {
      sizes.set(i, sizes.get(i) + Math.abs(a.get(i)));
    }
    return Math.max(4, 16 * (Matrices.spectralRadius(sizes) + lambda) * period);
  }

  /** Returns the diagonal of D(U) = m·diag((Σⱼ Sᵢⱼ √Uⱼⱼ)²), where m rows of S are not zero. */
  static double[] spill(SimpleMatrix radius, double[] variances) {
    double[] spill = new double[radius.getNumRows()];
    int curvedRows = 0;
    for (int i = 0; i < spill.length; i++) {
      boolean curved = false;
      for (int j = 0; j < variances.length; j++) {
        curved |= radius.get(i, j) > 0;
        spill[i] += radius.get(i, j) * Math.sqrt(Math.max(0, variances[j]));
      }
      curvedRows += curved ? 1 : 0;
    }
    for (int i = 0; i < spill.length; i++) {
      spill[i] *= curvedRows * spill[i];
    }
    return spill;
  }

  /** Returns the part of the whole step that is linear in U, as a transition. */
  SimpleMatrix transition() {
    SimpleMatrix product = whole;
    for (int i = 1; i < substeps; i++) {
      product = product.mult(whole);
    }
    return product;
  }

  /** Returns the bound before the next sample, which is infinite where it cannot be shown. */
  SimpleMatrix predict(SimpleMatrix corrected) {
    SimpleMatrix u = corrected;
    for (int i = 0; i < substeps; i++) {
      SimpleMatrix linear = Matrices.sandwich(whole, u).plus(noise);
      u = lambda == 0 ? linear : linear.plus(spilled(Matrices.diagonal(u), linear));
    }
    return tooStiff ? u.plus(Double.POSITIVE_INFINITY) : u;
  }

  private SimpleMatrix spilled(double[] before, SimpleMatrix linear) {
    double[] held = spill(radius, before);
    if (discrete) {
      return SimpleMatrix.diag(held).scale(1 + 1 / lambda);
    }
    for (int i = 0; i < REFINEMENTS; i++) {
      held = largestSpill(before, linear, held);
    }
    held = Arrays.stream(held).map(value -> MARGIN * value).toArray();
    double[] needed = largestSpill(before, linear, held);
    for (int i = 0; i < held.length; i++) {
      held[i] = needed[i] <= held[i] ? held[i] / lambda : Double.POSITIVE_INFINITY;
    }
    SimpleMatrix d = SimpleMatrix.diag(held);
    return d.plus(4, Matrices.sandwich(half, d)).plus(Matrices.sandwich(whole, d)).scale(time / 6);
  }

  /** Returns D at the larger end of a sub-step, over which D is held at a given value. */
  private double[] largestSpill(double[] before, SimpleMatrix linear, double[] held) {
    SimpleMatrix added = reach.mult(new SimpleMatrix(held));
    double[] largest = new double[before.length];
    Arrays.setAll(largest, i -> Math.max(before[i], linear.get(i, i) + added.get(i) / lambda));
    return spill(radius, largest);
  }
}
