package dev.steadygain.reference;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import dev.steadygain.design.analysis.PlantDesign;
import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import dev.steadygain.simulation.Plant;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;

class KalmanPassTest {
  private static final String CART =
      """
      rate = 10
      [state.x]
      drift = "v"
      %s
      [state.v]
      drift = "push"
      noise = 2
      %s
      [input.push]
      [sensor.a]
      reads = "x"
      noise_sd = 0.5
      [sensor.b]
      reads = "x + 3*v + 1"
      noise_sd = 0.7
      """;

  private static final String PENDULUM =
      """
      rate = 200
      [state.angle]
      drift = "speed"
      initial = 2.5
      initial_sd = 0.1
      [state.speed]
      drift = "-9.81*sin(angle) - 0.2*speed"
      noise = 1.0
      initial = 0.0
      initial_sd = 0.1
      [sensor.pot]
      reads = "angle"
      noise_sd = 0.1
      """;

  private static Model model(String text) {
    return ModelFile.parse("test.toml", text).model();
  }

  private static SimpleMatrix matrix(int rows, double... values) {
    return new SimpleMatrix(rows, values.length / rows, true, values);
  }

  @Test
  void equalsTheTextbookKalmanFilterWithInputsAndLostSamples() {
    String prior = "initial = 0\ninitial_sd = 3";
    assertFollowsTextbook(new KalmanPass(model(CART.formatted(prior, prior))), 9, 1e-10);
  }

  @Test
  void diffuseStartIsTheLimitOfAVaguePrior() {
    assertFollowsTextbook(new KalmanPass(model(CART.formatted("", ""))), 1e8, 1e-6);
  }

  private static void assertFollowsTextbook(KalmanPass filter, double prior, double tolerance) {
    double h = 0.1;
    SimpleMatrix f = matrix(2, 1, h, 0, 1);
    SimpleMatrix q = matrix(2, h * h * h / 3, h * h / 2, h * h / 2, h).scale(4);
    SimpleMatrix x = matrix(2, 0, 0);
    SimpleMatrix p = SimpleMatrix.identity(2).scale(prior);
    Random random = new Random(1);
    for (int tick = 0; tick < 600; tick++) {
      double[] samples = {random.nextGaussian(), random.nextGaussian(), random.nextGaussian()};
      boolean lost = tick % 200 == 150;
      SimpleMatrix c = lost ? matrix(1, 1, 0) : matrix(2, 1, 0, 1, 3);
      SimpleMatrix r = lost ? matrix(1, 0.25) : SimpleMatrix.diag(0.25, 0.49);
      SimpleMatrix z = lost ? matrix(1, samples[1]) : matrix(2, samples[1], samples[2] - 1);
      samples[2] = lost ? Double.NaN : samples[2];
      SimpleMatrix gain =
          p.mult(c.transpose()).mult(c.mult(p).mult(c.transpose()).plus(r).invert());
      SimpleMatrix rest = SimpleMatrix.identity(2).minus(gain.mult(c));
      x = x.plus(gain.mult(z.minus(c.mult(x))));
      p = rest.mult(p).mult(rest.transpose()).plus(gain.mult(r).mult(gain.transpose()));
      filter.step(samples);
      for (int i = 0; i < 2; i++) {
        assertEquals(x.get(i), filter.estimate(i), tolerance, "tick " + tick);
        assertEquals(Math.sqrt(p.get(i, i)), filter.sd(i), tolerance, "tick " + tick);
      }
      x = f.mult(x).plus(matrix(2, h * h / 2, h).scale(samples[0]));
      p = f.mult(p).mult(f.transpose()).plus(q);
    }
  }

  @Test
  void anUnmeasuredStateIsUnknownUntilTheSecondSample() {
    KalmanPass filter = new KalmanPass(model(CART.formatted("", "")));
    filter.step(new double[] {0, 5, Double.NaN});
    assertEquals(5, filter.estimate(0));
    assertEquals(0.5, filter.sd(0));
    assertEquals(Double.NaN, filter.sd(1));
    assertEquals(Double.NaN, filter.innovation(0));
    filter.step(new double[] {0, 6, Double.NaN});
    assertEquals(10, filter.estimate(1), 1e-9);
    assertEquals(Math.sqrt(2 * 0.25 / 0.01 + 4 * 0.1 / 3), filter.sd(1), 1e-9);
  }

  @Test
  void startsWhereACurvedSensorReadsTheFirstSample() {
    KalmanPass filter =
        new KalmanPass(
            model(
"""
rate = 1
[state.x]
noise = 1
[sensor.z]
reads = "exp(x)"
noise_sd = 2
"""));
    filter.step(new double[] {1000});
    assertEquals(Math.log(1000), filter.estimate(0), 1e-12);
    assertEquals(0.002, filter.sd(0), 1e-12);
  }

  @Test
  void followsNoiseThatVariesInTime() {
    String text =
"""
rate = 2
[state.x]
%s
noise = "sqrt(1 + t)"
initial = 4
[sensor.z]
reads = "x"
noise_sd = "1 + t"
""";
    KalmanPass continuous = new KalmanPass(model(text.formatted("")));
    continuous.skip(4);
    continuous.step(new double[] {4});
    // The integral of 1 + t up to 2 is 4, and R is then 9.
    assertEquals(Math.sqrt(4.0 * 9 / 13), continuous.sd(0), 1e-12);
    KalmanPass discrete = new KalmanPass(model(text.formatted("next = \"x / 2\"")));
    discrete.skip(3);
    assertEquals(1, discrete.estimate(0));
    assertEquals(Math.sqrt(1.0 / 4 + 1.5), discrete.sd(0), 1e-12);
  }

  @Test
  void aPeriodicStateGoesTheShortWayRound() {
    KalmanPass filter =
        new KalmanPass(
            model(
"""
rate = 1
[state.x]
period = 360
[sensor.z]
reads = "x"
noise_sd = 1
"""));
    filter.step(new double[] {358});
    filter.step(new double[] {6});
    assertEquals(8, filter.innovation(0), 1e-12);
    assertEquals(2, filter.estimate(0), 1e-12);
  }

  @Test
  void aGapOfYearsIsForgottenAtOnce() {
    KalmanPass filter = new KalmanPass(model(PENDULUM));
    filter.skip(1L << 40);
    filter.step(new double[] {0.3});
    assertEquals(0.3, filter.estimate(0), 1e-12);
  }

  @Test
  void pendulumReachesItsKnownErrorWithoutAllocating() {
    Model model = model(PENDULUM);
    Plant plant = new Plant(model, PlantDesign.of(model));
    KalmanPass filter = new KalmanPass(model);
    double[] angle = new double[200];
    double[] speed = new double[200];
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long leastAllocated = Long.MAX_VALUE;
    double[] samples = new double[1];
    for (int path = 0; path < 200; path++) {
      double[] sums = new double[2];
      plant.start(1, path);
      long before = threads.getCurrentThreadAllocatedBytes();
      filter.reset();
      for (int tick = 0; tick < 2000; tick++) {
        plant.sample(samples);
        filter.step(samples);
        for (int i = 0; i < 2 && tick >= 1000; i++) {
          sums[i] += Math.pow(plant.error(i, filter.estimate(i)), 2) / 1000;
        }
        plant.advance();
      }
      leastAllocated = Math.min(leastAllocated, threads.getCurrentThreadAllocatedBytes() - before);
      angle[path] = sums[0];
      speed[path] = sums[1];
    }
    assertWithinErrors(0.000774, angle);
    assertWithinErrors(0.1113, speed);
    assertEquals(0, leastAllocated);
    assertTrue(filter.cost() > 100, "cost " + filter.cost());
  }

  /** The reference values have a standard error of 1% themselves. */
  private static void assertWithinErrors(double reference, double[] paths) {
    double mean = Arrays.stream(paths).sum() / paths.length;
    double spread = Math.sqrt(Arrays.stream(paths).map(x -> (x - mean) * (x - mean)).sum());
    assertEquals(reference, mean, 4 * Math.hypot(0.01 * reference, spread / paths.length));
  }
}
