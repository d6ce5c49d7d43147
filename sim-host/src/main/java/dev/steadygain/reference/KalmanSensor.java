package dev.steadygain.reference;

import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.design.analysis.Block;
import dev.steadygain.expression.Expression;
import dev.steadygain.model.Sensor;
import java.util.ArrayList;
import java.util.List;

/** One sensor's tangent at the estimate, and its correction of the covariance. */
final class KalmanSensor {
  /** The sensor's place among the model's sensors. */
  final int place;

  /** Its place among the samples. */
  final int channel;

  /** The slopes H, then the reading h, then the noise's standard deviation. */
  final double[] tangent;

  final double[] gain;

  private final int n;
  private final double period;
  private final VectorFunction function;
  private final double[] cross;

  KalmanSensor(Block block, int index, Expression reads) {
    Sensor sensor = block.sensors().get(index);
    n = block.size();
    place = block.sensorPlaces()[index];
    channel = block.model().inputs().size() + place;
    period = sensor.period();
    List<Expression> values = new ArrayList<>();
    block.names().forEach(name -> values.add(reads.derivative(name)));
    values.add(reads);
    values.add(sensor.noiseSd());
    function = new VectorFunction(values, block.model().variables());
    tangent = new double[n + 2];
    gain = new double[n];
    cross = new double[n];
  }

  /** Takes the tangent at a point, and returns z − h, the short way round if that is periodic. */
  double innovation(double sample, double[] point) {
    function.evaluate(point, tangent);
    double difference = sample - tangent[n];
    return period > 0 ? difference - period * Math.rint(difference / period) : difference;
  }

  /** Sets K = PHᵀ/S, and returns S = HPHᵀ + R. */
  double weigh(double[] covariance) {
    multiplyBySlopes(covariance);
    double variance = noiseVariance();
    for (int i = 0; i < n; i++) {
      variance += tangent[i] * cross[i];
    }
    for (int i = 0; i < n; i++) {
      gain[i] = cross[i] / variance;
    }
    return variance;
  }

  /**
   * After {@link #weigh}, sets P = (I − KH)P(I − KH)ᵀ + KRKᵀ. This form holds for any gain, and
   * keeps its digits when P is far above R.
   */
  void shrink(double[] covariance) {
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        covariance[i * n + j] -= gain[i] * cross[j];
      }
    }
    multiplyBySlopes(covariance);
    for (int i = 0; i < n; i++) {
      double rest = noiseVariance() * gain[i] - cross[i];
      for (int j = 0; j <= i; j++) {
        covariance[i * n + j] += rest * gain[j];
        covariance[j * n + i] = covariance[i * n + j];
      }
    }
  }

  private double noiseVariance() {
    return tangent[n + 1] * tangent[n + 1];
  }

  private void multiplyBySlopes(double[] covariance) {
    for (int i = 0; i < n; i++) {
      double sum = 0;
      for (int j = 0; j < n; j++) {
        sum += covariance[i * n + j] * tangent[j];
      }
      cross[i] = sum;
    }
  }

  int cost() {
    return function.cost() + 7 * n * n + 6 * n + 2;
  }
}
