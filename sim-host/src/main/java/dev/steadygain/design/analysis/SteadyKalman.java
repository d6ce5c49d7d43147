package dev.steadygain.design.analysis;

import dev.steadygain.linalg.Detectability;
import dev.steadygain.linalg.LinearStep;
import dev.steadygain.linalg.LinearSystem;
import dev.steadygain.linalg.Matrices;
import dev.steadygain.linalg.Riccati;
import java.util.Optional;
import org.ejml.simple.SimpleMatrix;

/**
 * The Kalman filter of dx = Ax dt + Σ dw and z = Cx + v, once it has settled.
 *
 * @param part A and C
 * @param predicted M, the covariance before a sample
 */
public record SteadyKalman(LinearPart part, LinearSystem system, SimpleMatrix predicted) {
  /** Returns the filter of a linear part, or says why it has none. */
  public static SteadyKalman of(LinearPart part) {
    return find(part).orElseThrow(() -> Observability.whyNoSteadyGain(part));
  }

  /**
   * Returns the filter that best describes the error of one that keeps the whole model. A term such
   * as u·x is not among the linear ones, and may yet be all that lets a sensor see x.
   */
  public static SteadyKalman ofWholeModel(Block block) {
    boolean coupledByInputs =
        block.dynamics().entries().stream().anyMatch(block::usesInput)
            && block.dynamics().entries().stream().noneMatch(slope -> slope.usesAny(block.names()));
    return (coupledByInputs ? find(LinearPart.tangent(block)) : Optional.<SteadyKalman>empty())
        .orElseGet(() -> ofLinearTerms(block));
  }

  /** Returns the filter of the drift's linear terms, or else of its tangent. */
  public static SteadyKalman ofLinearTerms(Block block) {
    return find(LinearPart.linearTerms(block)).orElseGet(() -> of(LinearPart.tangent(block)));
  }

  /** F = e^{AΔ} and Q = ∫ e^{As} ΣΣᵀ e^{Aᵀs} ds, for the far future's noises at their largest. */
  public static LinearSystem discretise(Block block, SimpleMatrix a, SimpleMatrix c) {
    block.requireLimitedNoise();
    SimpleMatrix intensity = block.noise().largestIntensity(block.limit());
    SimpleMatrix r = SimpleMatrix.diag(block.sensorVariances(block.limit()));
    if (block.model().discrete()) {
      return new LinearSystem(a, intensity, c, r);
    }
    LinearStep step = LinearStep.of(a, intensity, block.model().period());
    return new LinearSystem(step.transition(), step.noise(), c, r);
  }

  /** M = F(M − MCᵀ(CMCᵀ + R)⁻¹CM)Fᵀ + Q, at the root that makes F(I − KC) stable. */
  static Optional<SteadyKalman> find(LinearPart part) {
    if (part.reads().isEmpty()) {
      return Optional.empty();
    }
    LinearSystem system = discretise(part.block(), part.a(), part.c());
    requireFinite(part.block(), system);
    return Detectability.hiddenStates(part.a(), system.f(), system.c()).isEmpty()
            && Riccati.solve(system) instanceof Riccati.Solved solved
        ? Optional.of(new SteadyKalman(part, system, solved.predicted()))
        : Optional.empty();
  }

  /** K = MCᵀ(CMCᵀ + R)⁻¹. */
  public SimpleMatrix gain() {
    return system.kalmanGain(predicted);
  }

  /** P = (I − KC)M, the covariance after a sample. */
  public SimpleMatrix corrected() {
    return system.correct(predicted, gain());
  }

  /** Returns about how many ticks the filter remembers: at least 1. */
  public double memory() {
    return 1 / (1 - Matrices.spectralRadius(system.closedLoop(gain())));
  }

  private static void requireFinite(Block block, LinearSystem system) {
    if (system.f().hasUncountable()
        || system.q().hasUncountable()
        || system.f().elementMaxAbs() > 1e30) {
      throw block
          .model()
          .origin()
          .error(
              "rate",
              "is too low: between samples "
                  + block.label()
                  + " can grow beyond any number. Sample faster.");
    }
  }
}
