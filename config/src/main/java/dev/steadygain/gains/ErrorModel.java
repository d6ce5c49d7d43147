package dev.steadygain.gains;

/**
 * A linear model of the filter's error, with which the device fits its gain to lost samples.
 *
 * @param transition F
 * @param processNoise Q
 * @param slopes C, a row a sensor
 * @param sensorVariance the diagonal of R
 * @param largestShare the most of each sensor's innovation that a correction may take: below 1 for
 *     a curved sensor, whose true slope may exceed the one in C
 * @param steady the covariance after a sample on which this model settles
 * @param sdScale for each state, the reported error over this model's
 * @param prior each state's variance before the first sample
 * @param diffuse for each state, a variance so large that it says nothing
 */
public record ErrorModel(
    double[] transition,
    double[] processNoise,
    double[] slopes,
    double[] sensorVariance,
    double[] largestShare,
    double[] steady,
    double[] sdScale,
    double[] prior,
    double[] diffuse) {}
