package dev.steadygain.linalg;

import org.ejml.simple.SimpleMatrix;

/**
 * The exact step of dx = (Ax + b) dt + noise over a stretch of time: x ← Fx + Γb + w, cov w = Q.
 *
 * @param transition F = e^{AΔ}
 * @param forcing Γ, the integral of e^{As}
 * @param noise Q
 */
public record LinearStep(SimpleMatrix transition, SimpleMatrix forcing, SimpleMatrix noise) {
  /**
   * Sums Taylor series over a short step and then doubles it, which stays accurate however stiff A
   * is.
   *
   * @param intensity the noise's covariance a second
   */
  public static LinearStep of(SimpleMatrix a, SimpleMatrix intensity, double time) {
    int n = a.getNumRows();
    int doublings = Math.max(0, Math.getExponent(a.normF() * time) + 3);
    double step = Math.scalb(time, -doublings);
    SimpleMatrix identity = SimpleMatrix.identity(n);
    SimpleMatrix forcing = new SimpleMatrix(n, n);
    SimpleMatrix noise = new SimpleMatrix(n, n);
    SimpleMatrix forcingTerm = identity.scale(step);
    SimpleMatrix noiseTerm = intensity.scale(step);
    // Along a chain of n integrators the noise first reaches the far end in term 2n − 1.
    for (int k = 1; k <= 14 + 2 * n; k++) {
      forcing = forcing.plus(forcingTerm);
      noise = noise.plus(noiseTerm);
      forcingTerm = a.mult(forcingTerm).scale(step / (k + 1));
      noiseTerm = Matrices.symmetric(a.mult(noiseTerm)).scale(2 * step / (k + 1));
    }
    // F − I is carried in place of F, to keep the digits of slow modes.
    SimpleMatrix change = a.mult(forcing);
    for (int i = 0; i < doublings; i++) {
      SimpleMatrix transition = identity.plus(change);
      noise = noise.plus(Matrices.sandwich(transition, noise));
      forcing = forcing.plus(transition.mult(forcing));
      change = change.plus(transition.mult(change));
    }
    return new LinearStep(identity.plus(change), forcing, noise);
  }
}
