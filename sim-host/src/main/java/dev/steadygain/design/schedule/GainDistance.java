package dev.steadygain.design.schedule;

import java.util.Arrays;

/** Compares gains by what they do to each state, whatever the units of states and sensors. */
final class GainDistance {
  private final double[] sensorSd;
  private final double[] largest;

  GainDistance(double[] steady, double[] sensorVariances) {
    sensorSd = Arrays.stream(sensorVariances).map(Math::sqrt).toArray();
    largest = new double[steady.length / sensorSd.length];
  }

  /** A gain that dwindles to zero is measured against the largest that it has been. */
  double of(double[] a, double[] b) {
    double worst = 0;
    for (int i = 0; i < largest.length; i++) {
      double size = 0;
      double difference = 0;
      for (int j = 0; j < sensorSd.length; j++) {
        int at = i * sensorSd.length + j;
        size += Math.max(Math.abs(a[at]), Math.abs(b[at])) * sensorSd[j];
        difference += Math.abs(a[at] - b[at]) * sensorSd[j];
      }
      largest[i] = Math.max(largest[i], size);
      worst = difference == 0 ? worst : Math.max(worst, difference / (size + 1e-4 * largest[i]));
    }
    return worst;
  }
}
