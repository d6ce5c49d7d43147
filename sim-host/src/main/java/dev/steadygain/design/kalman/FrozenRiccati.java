package dev.steadygain.design.kalman;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.expression.Expression;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.ErrorModel;
import dev.steadygain.gains.GainRow;
import dev.steadygain.kalman.CovarianceMatrix;
import dev.steadygain.kalman.Propagation;
import dev.steadygain.kalman.Transition;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Runs a Kalman block's covariance with its tangent held at one point, to see where that leads. */
final class FrozenRiccati {
  /** The multiplications that one run may take. */
  private static final long BUDGET = 4_000_000;

  private static final int MAX_TICKS = 2000;
  private static final double DIFFUSE = 1e10;

  private final int n;
  private final Propagation tick;
  private final double[] slopes;
  private final double[] variances;
  private final double[] gain;
  private final double[] spreads;
  private final CovarianceMatrix covariance;
  private final double[] prior;
  private final double[] diffuse;

  FrozenRiccati(Block block, BlockGains gains, double[] point) {
    BlockAlgorithm.Kalman kalman = (BlockAlgorithm.Kalman) gains.algorithm();
    List<String> variables = block.model().variables();
    ToDoubleFunction<Expression> at =
        expression -> finite(expression.evaluate(name -> point[variables.indexOf(name)]));
    n = block.size();
    tick = new Propagation(n);
    Transition transition = new Transition(gains, variables);
    System.arraycopy(point, 0, transition.point, 0, point.length);
    transition.advance(
        Arrays.stream(gains.states()).mapToDouble(state -> point[state]).toArray(),
        block.model().period(),
        tick);
    slopes = kalman.sensorSlopes().stream().mapToDouble(at).toArray();
    variances =
        block.sensors().stream()
            .map(sensor -> sensor.noiseSd().squared())
            .mapToDouble(at)
            .toArray();
    gain = new double[n * variances.length];
    spreads = new double[variances.length];
    covariance = new CovarianceMatrix(n);
    prior = new double[n];
    diffuse = new double[n];
    for (int i = 0; i < n; i++) {
      prior[i] = Double.isFinite(kalman.prior()[i]) ? kalman.prior()[i] : 0;
    }
    run();
    for (int i = 0; i < n; i++) {
      double scale = covariance.variance(i) + tick.noise.variance(i);
      diffuse[i] = Math.max(prior[i], DIFFUSE * (scale > 0 && Double.isFinite(scale) ? scale : 1));
      prior[i] = Math.min(kalman.prior()[i], diffuse[i]);
    }
  }

  private static double finite(double value) {
    return Double.isFinite(value) ? value : 0;
  }

  private void run() {
    int m = variances.length;
    double[] column = new double[n];
    covariance.setDiagonal(prior);
    for (long k = Math.min(MAX_TICKS, 20 + BUDGET / ((long) n * n * (n + 3 * m))); k > 0; k--) {
      covariance.predict(tick.transition, tick.noise.entries);
      for (int j = 0; j < m; j++) {
        spreads[j] = covariance.innovationVariance(slopes, j * n, variances[j]);
        for (int i = 0; i < n; i++) {
          column[i] = finite(covariance.column[i] / spreads[j]);
          gain[i * m + j] = column[i];
        }
        covariance.correct(column, slopes, j * n, variances[j]);
      }
    }
  }

  /** Tells whether each state's standard deviation is within a share of that in another run. */
  boolean agreesWith(FrozenRiccati other, double share) {
    for (int i = 0; i < n; i++) {
      double wanted = Math.sqrt(other.covariance.variance(i));
      if (!(Math.abs(Math.sqrt(covariance.variance(i)) - wanted) <= share * wanted)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the last gains, each sensor's given those before it. The board does not use them. */
  GainRow row() {
    return new GainRow(0, gain, spreads, covariance.entries);
  }

  ErrorModel errors() {
    double[] shares = new double[variances.length];
    double[] scales = new double[n];
    Arrays.fill(shares, 1);
    Arrays.fill(scales, 1);
    return new ErrorModel(
        tick.transition,
        tick.noise.entries,
        slopes,
        variances,
        shares,
        covariance.entries,
        scales,
        prior,
        diffuse);
  }
}
