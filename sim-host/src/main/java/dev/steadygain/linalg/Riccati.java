package dev.steadygain.linalg;

import java.util.List;
import java.util.Optional;
import org.ejml.data.SingularMatrixException;
import org.ejml.simple.SimpleMatrix;

/** The stabilising root of M = F(M − MCᵀ(CMCᵀ + R)⁻¹CM)Fᵀ + Q. Every loop has a cap. */
public final class Riccati {
  private static final int MAX_DOUBLINGS = 60;
  private static final int MAX_NEWTON_STEPS = 60;

  private Riccati() {}

  /** What came of solving. */
  public sealed interface Solution {}

  /** The steady covariance before a sample. */
  public record Solved(SimpleMatrix predicted) implements Solution {}

  /** These states lie in a lasting mode that no sensor sees. */
  public record Undetectable(List<Integer> states) implements Solution {}

  /** A mode neither grows nor decays and gets no noise, so its gain dwindles to zero for ever. */
  public record Unsettled() implements Solution {}

  public static Solution solve(LinearSystem system) {
    List<Integer> hidden = Detectability.hiddenStates(system.f(), system.f(), system.c());
    if (!hidden.isEmpty()) {
      return new Undetectable(hidden);
    }
    // Doubling finds the least root, which is the wrong one where an unstable mode gets no noise.
    // With noise on every state it finds a stabilising gain, and Newton's method goes on from
    // there.
    Optional<SimpleMatrix> root =
        doubling(system, system.q())
            .filter(m -> isStabilisingRoot(system, m))
            .or(
                () ->
                    doubling(system, system.q().plus(extraNoise(system)))
                        .flatMap(m -> newton(system, m)))
            .filter(m -> isStabilisingRoot(system, m));
    return root.isPresent() ? new Solved(root.get()) : new Unsettled();
  }

  private static SimpleMatrix extraNoise(LinearSystem system) {
    double resolution =
        system.r().trace() / Math.max(1e-200, system.c().elementPower(2).elementSum());
    return SimpleMatrix.identity(system.f().getNumRows()).scale(resolution);
  }

  /**
   * The structure-preserving doubling algorithm: each pass doubles the number of samples taken in.
   */
  private static Optional<SimpleMatrix> doubling(LinearSystem system, SimpleMatrix noise) {
    try {
      RiccatiSpan span =
          new RiccatiSpan(
              system.f(), system.c().transpose().mult(system.r().solve(system.c())), noise);
      for (int i = 0; i < MAX_DOUBLINGS; i++) {
        RiccatiSpan doubled = span.then(span);
        if (Matrices.distance(doubled.noise(), span.noise()) < 1e-15) {
          return Optional.of(doubled.noise());
        }
        span = doubled;
      }
      return Optional.empty();
    } catch (SingularMatrixException e) {
      return Optional.empty();
    }
  }

  /**
   * Converges quadratically on a stabilising root, but only halves the distance to a marginal one.
   */
  private static Optional<SimpleMatrix> newton(LinearSystem system, SimpleMatrix start) {
    SimpleMatrix predicted = start;
    for (int i = 0; i < MAX_NEWTON_STEPS; i++) {
      Optional<SimpleMatrix> next = system.steadyPrediction(system.kalmanGain(predicted));
      if (next.isEmpty() || Matrices.distance(next.get(), predicted) < 1e-9) {
        return next;
      }
      predicted = next.get();
    }
    return Optional.empty();
  }

  private static boolean isStabilisingRoot(LinearSystem system, SimpleMatrix predicted) {
    SimpleMatrix gain = system.kalmanGain(predicted);
    return Matrices.isStable(system.closedLoop(gain))
        && Matrices.distance(system.predict(system.correct(predicted, gain)), predicted) < 1e-8;
  }
}
