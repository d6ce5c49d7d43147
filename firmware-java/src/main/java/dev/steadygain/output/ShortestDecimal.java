package dev.steadygain.output;

import java.math.BigInteger;

/**
 * Finds the decimal with the fewest digits that reads back as c·2^q, by Giulietti's Schubfach
 * method: scale by 10^−k so that the rounding interval holds at least one integer and at most one
 * multiple of ten, and take that multiple if there is one.
 */
final class ShortestDecimal {
  private static final int LOWEST_POWER = -292;
  private static final int HIGHEST_POWER = 324;

  /** The leading 128 bits of each power of ten, rounded up: the high word, then the low. */
  private static final long[] POWERS = powersOfTen();

  private ShortestDecimal() {}

  private static long[] powersOfTen() {
    long[] words = new long[2 * (HIGHEST_POWER - LOWEST_POWER + 1)];
    BigInteger power = BigInteger.ONE.shiftLeft(128);
    for (int e = 0; e <= HIGHEST_POWER; e++) {
      int excess = power.bitLength() - 128;
      store(words, e, power.shiftRight(excess), power.getLowestSetBit() < excess);
      power = power.multiply(BigInteger.TEN);
    }
    // Dividing a floor again gives the floor of the whole quotient, so nothing is lost on the way.
    power = BigInteger.ONE.shiftLeft(128 - 4 * LOWEST_POWER);
    for (int e = -1; e >= LOWEST_POWER; e--) {
      power = power.divide(BigInteger.TEN);
      store(words, e, power.shiftRight(power.bitLength() - 128), true);
    }
    return words;
  }

  private static void store(long[] words, int exponent, BigInteger floor, boolean inexact) {
    BigInteger ceiling = inexact ? floor.add(BigInteger.ONE) : floor;
    words[2 * (exponent - LOWEST_POWER)] = ceiling.shiftRight(64).longValue();
    words[2 * (exponent - LOWEST_POWER) + 1] = ceiling.longValue();
  }

  /**
   * Returns k, the floor of the logarithm of the rounding interval's width.
   *
   * @param lopsided whether the value is a power of two, whose lower neighbour is the nearer
   */
  static int exponent(int q, boolean lopsided) {
    return (q * 1_262_611 - (lopsided ? 524_031 : 0)) >> 22;
  }

  /** Returns the integer that, times 10^k, is the shortest decimal. It may end in zeros. */
  static long digits(long c, int q, boolean lopsided, int k) {
    long high = POWERS[2 * (-k - LOWEST_POWER)];
    long low = POWERS[2 * (-k - LOWEST_POWER) + 1];
    int shift = q + ((-k * 1_741_647) >> 19) + 1;

    // The value and the ends of its interval, in quarters. An odd c does not own the ends.
    long value = scale(high, low, (4 * c) << shift);
    long lower = scale(high, low, (4 * c - (lopsided ? 1 : 2)) << shift) + (c & 1);
    long upper = scale(high, low, (4 * c + 2) << shift) - (c & 1);

    long below = value >> 2;
    long tenBelow = below / 10 * 10;
    boolean tenBelowFits = lower <= 4 * tenBelow;
    if (below >= 10 && tenBelowFits != (4 * tenBelow + 40 <= upper)) {
      return tenBelowFits ? tenBelow : tenBelow + 10;
    }
    boolean belowFits = lower <= 4 * below;
    if (belowFits != (4 * below + 4 <= upper)) {
      return belowFits ? below : below + 1;
    }
    return (value + 1 + (below & 1)) >> 2; // The nearer, or on a tie the even one.
  }

  /** Returns the top word of a 128-bit by 64-bit product, made odd if it is inexact. */
  private static long scale(long high, long low, long factor) {
    long carried = Math.multiplyHigh(low, factor) + ((low >> 63) & factor);
    long middle = high * factor + carried;
    long carry = Long.compareUnsigned(middle, carried) < 0 ? 1 : 0;
    long top = Math.multiplyHigh(high, factor) + factor + carry;
    return top | ((middle >>> 1) == 0 ? 0 : 1);
  }
}
