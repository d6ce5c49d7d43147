package dev.steadygain.readings;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The turn within which an angle or a counter is read.
 *
 * @param period its length, or 0 for readings that do not wrap round
 * @param low its low end
 */
record Wrap(double period, double low) {
  static final Wrap NONE = new Wrap(0, 0);

  private static final double[] ANGLES = {2 * Math.PI, 360};

  /** Angles in tenths and hundredths of a degree, and common encoders' counts. */
  private static final double[] COUNTS = {400, 1000, 1440, 2000, 2400, 3600, 4000, 36_000};

  private static final int SECTORS = 8;
  private static final int NEIGHBOURS = 4;

  static double shortest(double change, double period) {
    return period == 0 ? change : change - period * Math.rint(change / period);
  }

  /** Returns the least of the usual turns that holds the readings and explains their jumps. */
  static Wrap of(Runs runs) {
    DoubleSummaryStatistics range = Arrays.stream(runs.values()).summaryStatistics();
    double[] periods =
        DoubleStream.concat(
                DoubleStream.concat(Arrays.stream(ANGLES), Arrays.stream(COUNTS)),
                IntStream.rangeClosed(8, 32).mapToDouble(bits -> Math.scalb(1.0, bits)))
            .sorted()
            .toArray();
    for (double period : periods) {
      // An angle printed to few digits may be rounded up past its end.
      double slack = period == ANGLES[0] ? 0.02 : 0;
      for (double low : new double[] {0, -period / 2}) {
        Wrap wrap = new Wrap(period, low);
        if (range.getMin() >= low - slack
            && range.getMax() <= low + period + slack
            && range.getMax() - range.getMin() > period / 2
            && wrap.explainsJumps(runs)
            && (wrap.goesRound(runs) || (wrap.isAngle() && wrap.variesOnBothSides(runs)))) {
          return wrap;
        }
      }
    }
    return NONE;
  }

  private boolean isAngle() {
    return period == ANGLES[0] || period == ANGLES[1];
  }

  /**
   * Tells whether the jumps across the turn, taken the short way, are like the changes near them.
   */
  private boolean explainsJumps(Runs runs) {
    double[] plain = runs.changes(0);
    double typical = runs.typicalChange(period);
    int jumps = 0;
    int explained = 0;
    double excess = 0;
    double total = 0;
    for (int i = 0; i < plain.length; i++) {
      if (Math.abs(plain[i]) > period / 2) {
        double near = typical;
        for (int k = Math.max(0, i - NEIGHBOURS); k <= i + NEIGHBOURS && k < plain.length; k++) {
          near = Math.abs(plain[k]) > period / 2 ? near : Math.max(near, Math.abs(plain[k]));
        }
        double size = Math.abs(shortest(plain[i], period));
        jumps++;
        total += size;
        explained += size <= 4 * near ? 1 : 0;
        excess += Math.log(Math.max(size, typical) / near);
      }
    }
    // Noise that fills the turn has large jumps too, and a few of them are small the short way.
    return total < jumps * period / 8
        && (typical < period / 20 || jumps >= 10)
        && explained >= 0.8 * jumps
        && excess < jumps * Math.log(3);
  }

  /**
   * A converter that swings from rail to rail jumps just as a counter does, but skips the middle.
   */
  private boolean goesRound(Runs runs) {
    int[] counts = new int[SECTORS];
    for (double value : runs.values()) {
      counts[Math.max(0, Math.min(SECTORS - 1, (int) ((value - low) / period * SECTORS)))]++;
    }
    return Arrays.stream(counts).allMatch(count -> count > runs.size() / (8 * SECTORS));
  }

  /** A load of just under 360 W that is sometimes off has only one value on the low side. */
  private boolean variesOnBothSides(Runs runs) {
    double middle = low + period / 2;
    double[] distinct = Arrays.stream(runs.values()).distinct().toArray();
    long below = Arrays.stream(distinct).filter(value -> value < middle).count();
    return below > 1 && distinct.length - below > 1;
  }
}
