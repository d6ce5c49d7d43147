package dev.steadygain.linalg;

import java.util.Optional;
import org.ejml.simple.SimpleMatrix;

/** A sampled linear model: x ← Fx + w and z = Cx + v, with cov w = Q and cov v = R. */
public record LinearSystem(SimpleMatrix f, SimpleMatrix q, SimpleMatrix c, SimpleMatrix r) {
  /** S = CMCᵀ + R. */
  public SimpleMatrix innovationCovariance(SimpleMatrix predicted) {
    return Matrices.sandwich(c, predicted).plus(r);
  }

  /** K = MCᵀS⁻¹. */
  public SimpleMatrix kalmanGain(SimpleMatrix predicted) {
    return innovationCovariance(predicted).solve(c.mult(predicted)).transpose();
  }

  /** I − KC. */
  public SimpleMatrix kept(SimpleMatrix gain) {
    return SimpleMatrix.identity(f.getNumRows()).minus(gain.mult(c));
  }

  /** P = (I − KC)M(I − KC)ᵀ + KRKᵀ, for any gain. */
  public SimpleMatrix correct(SimpleMatrix predicted, SimpleMatrix gain) {
    return Matrices.sandwich(kept(gain), predicted).plus(Matrices.sandwich(gain, r));
  }

  /** M = FPFᵀ + Q. */
  public SimpleMatrix predict(SimpleMatrix corrected) {
    return Matrices.sandwich(f, corrected).plus(q);
  }

  /** F(I − KC), which carries one prediction's error to the next. */
  public SimpleMatrix closedLoop(SimpleMatrix gain) {
    return f.mult(kept(gain));
  }

  /** Returns the M on which a constant gain settles; empty if it does not. */
  public Optional<SimpleMatrix> steadyPrediction(SimpleMatrix gain) {
    return Matrices.lyapunov(closedLoop(gain), predict(Matrices.sandwich(gain, r)));
  }

  /** Returns the system that is sampled only once in so many of these ticks. */
  public LinearSystem sampledEvery(int ticks) {
    if (ticks == 1) {
      return this;
    }
    LinearSystem half = sampledEvery(ticks / 2);
    LinearSystem even = new LinearSystem(half.f.mult(half.f), half.predict(half.q), c, r);
    return ticks % 2 == 0 ? even : new LinearSystem(f.mult(even.f), predict(even.q), c, r);
  }
}
