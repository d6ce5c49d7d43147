package dev.steadygain.simulation;

import dev.steadygain.expression.Elementary;
import java.util.random.RandomGenerator;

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

  /** The same over 2⁵². */
  private static final double[] STEPS = new double[LAYERS];

  static {
    WIDTHS[0] = AREA / height(TAIL);
    WIDTHS[1] = TAIL;
    for (int i = 1; i < LAYERS - 1; i++) {
      WIDTHS[i + 1] = Math.sqrt(-2 * Elementary.log(height(WIDTHS[i]) + AREA / WIDTHS[i]));
    }
    for (int i = 0; i < LAYERS; i++) {
      STEPS[i] = 0x1p-52 * WIDTHS[i];
    }
  }

  private Normal() {}

  static double draw(RandomGenerator random) {
    long bits = random.nextLong();
    int layer = (int) bits & (LAYERS - 1);
    double x = upper53(bits) * STEPS[layer];
    return Math.abs(x) < WIDTHS[layer + 1] ? x : atEdge(random, layer, x);
  }

  /** Makes one {@link #draw} from each of so many states of a {@link SplitMix}. */
  static void drawEach(long[] states, long[] scratch, double[] draws, int count) {
    SplitMix.nextLongs(states, scratch, count);
    for (int i = drawInside(scratch, draws, 0, count);
        i < count;
        i = drawInside(scratch, draws, i + 1, count)) {
      SplitMix random = new SplitMix(states[i]);
      draws[i] = atEdge(random, (int) scratch[i] & (LAYERS - 1), draws[i]);
      states[i] = random.state;
    }
  }

  /** Stops at the first point that lies at an edge. A loop with no call in it runs faster. */
  private static int drawInside(long[] bits, double[] draws, int from, int to) {
    for (int i = from; i < to; i++) {
      int layer = (int) bits[i] & (LAYERS - 1);
      double x = upper53(bits[i]) * STEPS[layer];
      draws[i] = x;
      if (!(Math.abs(x) < WIDTHS[layer + 1])) {
        return i;
      }
    }
    return to;
  }

  /** Returns bits >> 11. Before Java 22 a cast waits on x86 for the draw before it. */
  private static double upper53(long bits) {
    double even = Double.longBitsToDouble(0x4348000000000000L + (bits >> 12)) - 0x1.8p53;
    return even + Double.longBitsToDouble(bits << 52 >> 63 & 0x3FF0000000000000L);
  }

  /** Fills an array from a place to its end. */
  static void fill(RandomGenerator random, double[] draws, int from) {
    for (int i = from; i < draws.length; i++) {
      draws[i] = draw(random);
    }
  }

  /** Settles a point that the layer above does not cover. */
  private static double atEdge(RandomGenerator random, int layer, double x) {
    if (layer == 0) {
      return Math.copySign(inTail(random), x);
    }
    double bottom = height(WIDTHS[layer]);
    double y = bottom + random.nextDouble() * (AREA / WIDTHS[layer]);
    return y < height(x) ? x : draw(random);
  }

  private static double inTail(RandomGenerator random) {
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
