package dev.steadygain.reference;

import dev.steadygain.expression.Interval;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.kalman.CovarianceMatrix;
import dev.steadygain.kalman.DiffusePrior;
import dev.steadygain.kalman.Gaussian;
import dev.steadygain.kalman.Posterior;
import dev.steadygain.kalman.Propagation;
import dev.steadygain.kalman.Regimes;
import dev.steadygain.kalman.Transition;
import dev.steadygain.kalman.Wrapping;
import dev.steadygain.model.Model;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.simple.SimpleMatrix;

/**
 * Rauch, Tung and Striebel's step back from one tick's smoothed estimate to the one before, for a
 * block.
 *
 * <pre>
 *   M = FPFᵀ + Q        G = PFᵀM⁺
 *   xˢ = x̂ + G (xˢ_next − x⁻)        Pˢ = (I − GF) P (I − GF)ᵀ + G (Q + Pˢ_next) Gᵀ
 * </pre>
 *
 * <p>With bursts it is taken under each regime's Q, and the results are mixed by the probabilities
 * that the filter gave those regimes.
 */
final class BackwardStep {
  /** A pivot below this share of its diagonal entry is rounding. */
  private static final double SINGULAR = 1e-12;

  /** What the next tick leaves of an unknown direction is rounding below this share. */
  private static final double RECOVERED = 1e-6;

  private static final double NEGLIGIBLE_REGIME = 1e-9;

  private final Model model;
  private final int n;
  private final double[] periods;

  /** What the filter holds its predictions within. */
  private final Interval[] limits;

  private final Transition transition;
  private final Propagation step;
  private final Gaussian[] parts;
  private final double[] weights;
  private final double[] miss;
  private final CovarianceMatrix later;
  private final CovarianceMatrix predicted;
  private final DMatrixRMaj f;
  private final DMatrixRMaj gain;
  private final DMatrixRMaj scratch;

  BackwardStep(Model model, BlockGains block) {
    this.model = model;
    n = block.states().length;
    periods =
        Arrays.stream(block.states()).mapToDouble(i -> model.states().get(i).period()).toArray();
    boolean clamps = ((BlockAlgorithm.Kalman) block.algorithm()).clamps();
    limits =
        Arrays.stream(block.states())
            .mapToObj(i -> clamps ? model.states().get(i).limits() : Interval.WHOLE)
            .toArray(Interval[]::new);
    transition = new Transition(block, model.variables());
    step = new Propagation(n);
    parts = new Gaussian[new Regimes(model, block.states()).count()];
    Arrays.setAll(parts, r -> new Gaussian(n));
    weights = new double[parts.length];
    miss = new double[n];
    later = new CovarianceMatrix(n);
    predicted = new CovarianceMatrix(n);
    f = DMatrixRMaj.wrap(n, n, step.transition);
    gain = new DMatrixRMaj(n, n);
    scratch = new DMatrixRMaj(n, n);
  }

  Posterior newPosterior() {
    return new Posterior(n, parts.length, model.variables().size());
  }

  /** Turns a tick's filtered posterior into its smoothed one. A restart ends a stretch. */
  void smooth(Posterior now, Posterior next, boolean atStamps) {
    if (!next.followsLastTick) {
      return;
    }
    int time = now.point.length - 1;
    System.arraycopy(now.point, 0, transition.point, 0, now.point.length);
    for (int i = 0; i < model.inputs().size(); i++) {
      if (model.inputs().get(i).coversBefore()) {
        transition.point[model.states().size() + i] = next.point[model.states().size() + i];
      }
    }
    double seconds = atStamps ? next.point[time] - now.point[time] : model.period();
    boolean sound = true;
    for (int r = 0; r < parts.length; r++) {
      parts[r].copy(now.moments);
      weights[r] = next.regimeProbabilities[r];
      if (weights[r] > NEGLIGIBLE_REGIME) {
        transition.setRegime(r);
        smoothUnder(parts[r], now.diffuse, next.moments, seconds);
        sound &= parts[r].tidy();
      }
    }
    if (sound) {
      now.moments.blend(parts, weights);
      for (int i = 0; i < n; i++) {
        now.undetermined[i] =
            now.undetermined[i] && (next.undetermined[i] || !isRecovered(i, now.diffuse, next));
      }
    }
  }

  /**
   * Tells whether what is known at the next tick gives a state of which nothing was known. It does
   * not where F forgets the state, as in a delay: (I − GF)A is then not 0.
   */
  private boolean isRecovered(int state, DiffusePrior diffuse, Posterior next) {
    double unknown = 0;
    double left = 0;
    for (int k = 0; k < diffuse.rank; k++) {
      double sum = 0;
      for (int j = 0; j < n; j++) {
        sum += scratch.get(state, j) * diffuse.columns[j * n + k];
      }
      unknown += Math.abs(diffuse.columns[state * n + k]);
      left += Math.abs(sum);
    }
    boolean heard = false;
    for (int j = 0; j < n; j++) {
      heard |= f.get(j, state) != 0 && !next.undetermined[j];
    }
    return heard && (unknown == 0 || left <= RECOVERED * unknown);
  }

  private void smoothUnder(Gaussian now, DiffusePrior diffuse, Gaussian next, double seconds) {
    System.arraycopy(now.mean, 0, miss, 0, n);
    step.clear();
    transition.advance(miss, seconds, step);
    for (int i = 0; i < n; i++) {
      // A state that is pressed against an end of its range says nothing of where it was before.
      if (limits[i].clamp(miss[i]) != miss[i]) {
        miss[i] = limits[i].clamp(miss[i]);
        Arrays.fill(step.transition, i * n, (i + 1) * n, 0);
      }
    }
    findGain(now.covariance.entries, diffuse);
    for (int i = 0; i < n; i++) {
      miss[i] = Wrapping.shortestWay(next.mean[i] - miss[i], periods[i]);
    }
    for (int i = 0; i < n * n; i++) {
      now.mean[i / n] += gain.data[i] * miss[i % n];
      later.entries[i] = step.noise.entries[i] + next.covariance.entries[i];
    }
    scratch.zero();
    later.predict(gain.data, scratch.data);
    CommonOps_DDRM.mult(-1, gain, f, scratch);
    for (int i = 0; i < n; i++) {
      scratch.add(i, i, 1);
    }
    now.covariance.predict(scratch.data, later.entries);
  }

  private void findGain(double[] covariance, DiffusePrior diffuse) {
    System.arraycopy(covariance, 0, predicted.entries, 0, n * n);
    predicted.predict(step.transition, step.noise.entries);
    Propagation.multiply(n, step.transition, covariance, gain.data);
    if (diffuse.remains()) {
      findDiffuseGain(new SimpleMatrix(n, n, true, diffuse.columns));
    } else {
      solve(predicted.entries, gain.data);
      CommonOps_DDRM.transpose(gain);
    }
  }

  /**
   * The limit of G for a covariance P + κAAᵀ as κ → ∞. With B = FA and N = M + BBᵀ:
   *
   * <pre>
   *   G = G₀ + (A − G₀B) (BᵀN⁺B)⁺ BᵀN⁺        G₀ = PFᵀN⁺
   * </pre>
   */
  private void findDiffuseGain(SimpleMatrix unknown) {
    SimpleMatrix carried = SimpleMatrix.wrap(f).mult(unknown);
    // The limit is the same for columns of any length, and those of M's size lose no digits.
    double[] lengths = new double[n];
    for (int k = 0; k < n; k++) {
      double sum = 0;
      for (int i = 0; i < n; i++) {
        sum +=
            predicted.variance(i) > 0 ? Math.pow(carried.get(i, k), 2) / predicted.variance(i) : 0;
      }
      lengths[k] = sum > 0 ? 1 / Math.sqrt(sum) : 1;
    }
    SimpleMatrix a = unknown.mult(SimpleMatrix.diag(lengths));
    SimpleMatrix b = carried.mult(SimpleMatrix.diag(lengths));
    SimpleMatrix widened =
        new SimpleMatrix(n, n, true, predicted.entries).plus(b.mult(b.transpose()));
    SimpleMatrix plain = solved(widened, SimpleMatrix.wrap(gain)).transpose();
    SimpleMatrix seen = solved(widened, b).transpose();
    gain.setTo(plain.plus(a.minus(plain.mult(b)).mult(solved(seen.mult(b), seen))).getDDRM());
  }

  private SimpleMatrix solved(SimpleMatrix positive, SimpleMatrix right) {
    SimpleMatrix result = right.copy();
    solve(positive.copy().getDDRM().data, result.getDDRM().data);
    return result;
  }

  /**
   * Overwrites R with a solution of MX = R, for an M that is positive but may be singular, as it is
   * where a state is known exactly. Unlike a pseudo-inverse's, the test for that ignores the units.
   */
  private void solve(double[] m, double[] right) {
    double[] diagonal = later.column;
    for (int i = 0; i < n; i++) {
      diagonal[i] = m[i * n + i];
    }
    for (int k = 0; k < n; k++) {
      double inverse = m[k * n + k] > SINGULAR * diagonal[k] ? 1 / m[k * n + k] : 0;
      for (int j = 0; j < n; j++) {
        m[k * n + j] *= inverse;
        right[k * n + j] *= inverse;
      }
      for (int i = 0; i < n; i++) {
        double factor = m[i * n + k];
        for (int j = 0; i != k && factor != 0 && j < n; j++) {
          m[i * n + j] -= factor * m[k * n + j];
          right[i * n + j] -= factor * right[k * n + j];
        }
      }
    }
  }
}
