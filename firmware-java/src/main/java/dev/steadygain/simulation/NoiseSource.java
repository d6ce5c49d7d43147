package dev.steadygain.simulation;

import dev.steadygain.expression.Elementary;
import dev.steadygain.model.Glitches;
import dev.steadygain.model.SensorNoise;
import java.util.random.RandomGenerator;

/** One sensor's noise, with the model's shape and colour, and a variance of 1 but for glitches. */
final class NoiseSource {
  private final SensorNoise noise;
  private final double fresh;
  private double last;

  NoiseSource(SensorNoise noise) {
    this.noise = noise;
    fresh = Math.sqrt(1 - noise.correlation() * noise.correlation());
  }

  double first(RandomGenerator random) {
    last = draw(random);
    return withGlitches(random);
  }

  double next(RandomGenerator random) {
    last = noise.correlation() * last + fresh * draw(random);
    return withGlitches(random);
  }

  private double withGlitches(RandomGenerator random) {
    Glitches glitches = noise.glitches();
    return glitches != null && random.nextDouble() < glitches.share()
        ? glitches.size() * last
        : last;
  }

  private double draw(RandomGenerator random) {
    return switch (noise.shape()) {
      case GAUSSIAN -> Normal.draw(random);
      case UNIFORM -> Math.sqrt(3) * (2 * random.nextDouble() - 1);
      case HEAVY_TAILED -> student(random, noise.degreesOfFreedom());
    };
  }

  /** Bailey's polar method, scaled to unit variance. */
  private static double student(RandomGenerator random, double degrees) {
    double u;
    double radius;
    do {
      u = 2 * random.nextDouble() - 1;
      double v = 2 * random.nextDouble() - 1;
      radius = u * u + v * v;
    } while (radius > 1 || radius == 0);
    return u * Math.sqrt((degrees - 2) * (Elementary.pow(radius, -2 / degrees) - 1) / radius);
  }
}
