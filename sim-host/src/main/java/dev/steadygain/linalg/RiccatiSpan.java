package dev.steadygain.linalg;

import org.ejml.simple.SimpleMatrix;

/**
 * What a Kalman filter's ticks do to the covariance before a sample: M ← Q + F M (I + GM)⁻¹ Fᵀ. Any
 * number of ticks has the form of one.
 *
 * @param information G, which for one tick is CᵀR⁻¹C
 */
public record RiccatiSpan(SimpleMatrix transition, SimpleMatrix information, SimpleMatrix noise) {
  /** Returns these ticks, followed by others. */
  public RiccatiSpan then(RiccatiSpan later) {
    SimpleMatrix shrink =
        SimpleMatrix.identity(noise.getNumRows()).plus(noise.mult(later.information)).invert();
    return new RiccatiSpan(
        later.transition.mult(shrink).mult(transition),
        information.plus(Matrices.sandwich(transition.transpose(), later.information.mult(shrink))),
        later.noise.plus(Matrices.sandwich(later.transition, shrink.mult(noise))));
  }

  /** Returns a system whose single tick does as much. */
  public LinearSystem asOneTick() {
    return new LinearSystem(
        transition,
        noise,
        Matrices.squareRoot(information).transpose(),
        SimpleMatrix.identity(noise.getNumRows()));
  }
}
