package dev.steadygain.simulation;

import dev.steadygain.expression.Elementary;
import java.util.SplittableRandom;

/**
 * Standard normal draws by Marsaglia and Tsang's ziggurat. The JDK's own draws change from one
 * release to the next, and a seed must give the same path everywhere.
 */
final class Normal {
  private static final int LAYERS = 1024;

  // With the tail from here, layers of this area under exp(−x²/2) end exactly at its peak.
  private static final double TAIL = 4.038849846109505;
  private static final double AREA = 0.0012263246463530852;

  /** Each layer's half width, from the ground up. The lowest is widened to stand for the tail. */
  private static final double[] WIDTHS = new double[LAYERS + 1];

  static {
    WIDTHS[0] = AREA / height(TAIL);
    WIDTHS[1] = TAIL;
    for (int i = 1; i < LAYERS - 1; i++) {
      WIDTHS[i + 1] = Math.sqrt(-2 * Elementary.log(height(WIDTHS[i]) + AREA / WIDTHS[i]));
    }
  }

  private Normal() {}

  static double draw(SplittableRandom random) {
    long bits = random.nextLong();
    int layer = (int) bits & (LAYERS - 1);
    double x = (double) (bits >> 11) * 0x1p-52 * WIDTHS[layer];
    return Math.abs(x) < WIDTHS[layer + 1] ? x : atEdge(random, layer, x);
  }

  /** Fills an array from a place to its end. */
  static void fill(SplittableRandom random, double[] draws, int from) {
    // The compiler prepares any loop for a long run, which costs more than two draws.
    if (draws.length - from == 2) {
      draws[from] = draw(random);
      draws[from + 1] = draw(random);
      return;
    }
    for (int i = from; i < draws.length; i++) {
      draws[i] = draw(random);
    }
  }

  /** Settles a point that the layer above does not cover. */
  private static double atEdge(SplittableRandom random, int layer, double x) {
    if (layer == 0) {
      return Math.copySign(inTail(random), x);
    }
    double bottom = height(WIDTHS[layer]);
    double y = bottom + random.nextDouble() * (AREA / WIDTHS[layer]);
    return y < height(x) ? x : draw(random);
  }

  private static double inTail(SplittableRandom random) {
    double beyond;
    do {
      beyond = -Elementary.log(1 - random.nextDouble()) / TAIL;
    } while (random.nextDouble() > height(beyond));
    return TAIL + beyond;
  }

  private static double height(double x) {
    return Elementary.exp(-x * x / 2);
  }
}
