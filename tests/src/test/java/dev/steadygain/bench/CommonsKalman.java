package dev.steadygain.bench;

import org.apache.commons.math3.filter.DefaultMeasurementModel;
import org.apache.commons.math3.filter.DefaultProcessModel;
import org.apache.commons.math3.filter.KalmanFilter;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.RealMatrix;
import org.ejml.simple.SimpleMatrix;

/** The Kalman filter of Commons Math, started in its steady state. */
final class CommonsKalman implements Stepper {
  private final KalmanFilter filter;

  CommonsKalman(LinearModel model) {
    filter =
        new KalmanFilter(
            new DefaultProcessModel(
                matrix(model.f()), null, matrix(model.q()), null, matrix(model.p())),
            new DefaultMeasurementModel(matrix(model.h()), matrix(model.r())));
  }

  private static RealMatrix matrix(SimpleMatrix matrix) {
    return new Array2DRowRealMatrix(matrix.toArray2());
  }

  @Override
  public double pass(double[][] samples) {
    double squares = 0;
    for (double[] row : samples) {
      filter.predict();
      filter.correct(row);
      double estimate = filter.getStateEstimation()[0];
      squares += estimate * estimate;
    }
    return squares;
  }
}
