package dev.steadygain.design.schedule;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.LinearPart;
import dev.steadygain.design.analysis.SteadyKalman;
import dev.steadygain.design.bounds.Cone;
import dev.steadygain.design.bounds.ErrorLoop;
import dev.steadygain.design.bounds.FixedPoint;
import dev.steadygain.gains.ErrorModel;
import dev.steadygain.gains.GainRow;
import dev.steadygain.linalg.LinearSystem;
import dev.steadygain.linalg.Matrices;
import dev.steadygain.linalg.Riccati;
import dev.steadygain.model.State;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/** Makes the linear model with which the device fits its gain to lost samples. */
public final class ErrorModels {
  private static final double IGNORANCE = 1e10;

  private ErrorModels() {}

  public static ErrorModel of(Block block, SteadyKalman kalman) {
    return of(block, kalman.system(), kalman.corrected());
  }

  /** For straight sensors, with the covariance after a sample on which the model settles. */
  public static ErrorModel of(Block block, LinearSystem system, SimpleMatrix steady) {
    double[] shares = new double[block.sensors().size()];
    Arrays.fill(shares, 1);
    return of(block, system, shares, steady);
  }

  /**
   * For one state, the model whose Kalman gain is the bound-optimal gain; where the cone has no
   * such gain, the tangent.
   *
   * @param ignoresDrift whether the filter stands still between samples, and so gains nothing from
   *     a drift that pulls errors in
   */
  public static ErrorModel ofCone(Block block, boolean ignoresDrift) {
    block.requireLimitedNoise();
    return ofCone(
            block,
            Cone.of(block, block.limit()),
            block.sensorVariances(block.limit()),
            ignoresDrift)
        .orElseGet(() -> of(block, SteadyKalman.of(LinearPart.tangent(block))));
  }

  /** The same for any cone and sensor variances; empty where it has no such gain. */
  public static Optional<ErrorModel> ofCone(
      Block block, Cone cone, double[] variances, boolean ignoresDrift) {
    if (!cone.isProper()) {
      return Optional.empty();
    }
    double[] slopes = new double[block.sensors().size()];
    double[] shares = new double[slopes.length];
    Arrays.setAll(slopes, cone::gentlest);
    Arrays.setAll(shares, j -> slopes[j] == 0 ? 1 : 2 * slopes[j] / (slopes[j] + cone.steepest(j)));

    double growth = ignoresDrift ? Math.max(1, cone.growth()) : cone.growth();
    DoubleUnaryOperator correct = m -> correctInTurn(m, slopes, variances, shares);
    double predicted = FixedPoint.of(m -> growth * correct.applyAsDouble(m) + cone.added());
    if (Double.isNaN(predicted)) {
      return Optional.empty();
    }
    LinearSystem system =
        new LinearSystem(
            SimpleMatrix.diag(Math.sqrt(growth)),
            SimpleMatrix.diag(cone.added()),
            new SimpleMatrix(slopes),
            SimpleMatrix.diag(variances));
    return Optional.of(
        of(block, system, shares, SimpleMatrix.diag(correct.applyAsDouble(predicted))));
  }

  /** The device's own correction: a sensor at a time, each within its largest share. */
  private static double correctInTurn(
      double predicted, double[] slopes, double[] variances, double[] shares) {
    double p = predicted;
    for (int j = 0; j < slopes.length; j++) {
      if (slopes[j] != 0) {
        double noise = variances[j] / (slopes[j] * slopes[j]);
        double share = Math.min(p / (p + noise), shares[j]);
        p = (1 - share) * (1 - share) * p + share * share * noise;
      }
    }
    return p;
  }

  private static ErrorModel of(
      Block block, LinearSystem system, double[] shares, SimpleMatrix steady) {
    int n = block.size();
    SimpleMatrix predicted = system.predict(steady);
    double[] prior = new double[n];
    double[] ignorance = new double[n];
    double[] ones = new double[n];
    for (int i = 0; i < n; i++) {
      State state = block.states().get(i);
      double known = state.startSd() * state.startSd();
      double scale = Math.max(predicted.get(i, i), resolution(system, i));
      ignorance[i] = Math.max(known, IGNORANCE * (scale > 0 ? scale : 1));
      prior[i] = state.initial() == null ? ignorance[i] : known;
      ones[i] = 1;
    }
    return new ErrorModel(
        Matrices.flat(system.f()),
        Matrices.flat(system.q()),
        Matrices.flat(system.c()),
        Matrices.diagonal(system.r()),
        shares,
        Matrices.flat(steady),
        ones,
        prior,
        ignorance);
  }

  /** Returns the variance that the best single sample leaves in a state, or 0 if none reads it. */
  private static double resolution(LinearSystem system, int state) {
    return IntStream.range(0, system.c().getNumRows())
        .mapToDouble(j -> system.r().get(j, j) / Math.pow(system.c().get(j, state), 2))
        .filter(Double::isFinite)
        .min()
        .orElse(0);
  }

  /** Returns the model with its reported error, once steady, made equal to the upper bound. */
  public static ErrorModel scaledTo(ErrorModel errors, double[] upper) {
    double[] scale = Matrices.diagonal(steady(errors));
    Arrays.setAll(scale, i -> upper[i] > 0 && scale[i] > 0 ? Math.sqrt(upper[i] / scale[i]) : 1);
    return with(errors, scale, errors.prior());
  }

  public static ErrorModel with(ErrorModel errors, double[] sdScale, double[] prior) {
    return new ErrorModel(
        errors.transition(),
        errors.processNoise(),
        errors.slopes(),
        errors.sensorVariance(),
        errors.largestShare(),
        errors.steady(),
        sdScale,
        prior,
        errors.diffuse());
  }

  static SimpleMatrix steady(ErrorModel errors) {
    return Matrices.of(errors.prior().length, errors.prior().length, errors.steady());
  }

  public static LinearSystem system(ErrorModel errors) {
    int n = errors.prior().length;
    return new LinearSystem(
        Matrices.of(n, n, errors.transition()),
        Matrices.of(n, n, errors.processNoise()),
        Matrices.of(errors.sensorVariance().length, n, errors.slopes()),
        SimpleMatrix.diag(errors.sensorVariance()));
  }

  /**
   * Returns the one row of a filter that works out its own gains, as they are when it is steady.
   */
  public static GainRow steadyRow(ErrorModel errors) {
    LinearSystem system = system(errors);
    SimpleMatrix predicted = system.predict(steady(errors));
    return new GainRow(
        0,
        Matrices.flat(system.kalmanGain(predicted)),
        Matrices.diagonal(system.innovationCovariance(predicted)),
        errors.steady());
  }

  /** Returns a constant gain's loop, as that gain closes it around this model. */
  public static ErrorLoop loop(ErrorModel errors, double[] gain) {
    return new ErrorLoop(
        system(errors), Matrices.of(errors.prior().length, errors.sensorVariance().length, gain));
  }

  /**
   * Returns the loop of a filter that carries its covariance, between samples of its slowest
   * sensor.
   */
  public static ErrorLoop slowestLoop(Block block, ErrorModel errors) {
    int every =
        block.sensors().stream().mapToInt(sensor -> sensor.sampling().every()).max().orElseThrow();
    LinearSystem slow = system(errors).sampledEvery(every);
    SimpleMatrix predicted =
        Riccati.solve(slow) instanceof Riccati.Solved solved
            ? solved.predicted()
            : slow.predict(steady(errors));
    return new ErrorLoop(slow, slow.kalmanGain(predicted));
  }
}
