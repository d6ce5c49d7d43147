package dev.steadygain.expression;

/**
 * Elementary functions in plain double arithmetic, good to a few units in the last place. Right
 * beside its zeros, a sine or cosine is good to 1e-31 of the angle.
 *
 * <p>The tick can use neither of the JDK's sets: {@code Math} gives different bits on different
 * processors, and {@code StrictMath} allocates on some JDKs and calls native code on others.
 */
public final class Elementary {
  /** Adding this and taking it away again rounds to the nearest integer. */
  private static final double ROUNDER = 0x1.8p52;

  // Constants split into short pieces, so that each product with an integer is exact.
  private static final double LN2_HIGH = 0x1.62e42feep-1;
  private static final double LN2_LOW = 0x1.a39ef35793c76p-33;
  private static final double HALF_PI_1 = 0x1.921fb5p0;
  private static final double HALF_PI_2 = 0x1.110b46p-26;
  private static final double HALF_PI_3 = 0x1.1a62633145c07p-54;
  private static final double LARGEST_REDUCIBLE = 1e8;

  // For sizes from 2⁻⁷ to 2⁷, the exponent and the first five binary places name a cell.
  private static final int CELLS = 14 * 32;
  private static final int CELL_SHIFT = 47;
  private static final int FIRST_CELL = (int) (Double.doubleToRawLongBits(0x1p-7) >> CELL_SHIFT);

  // Each cell has two entries, of which the second is for negative numbers.
  private static final double[] CENTRES = new double[2 * CELLS];
  private static final double[] ATAN_OF_CENTRES = new double[2 * CELLS];

  static {
    for (int i = 0; i < CENTRES.length; i++) {
      double size = Double.longBitsToDouble((2L * (FIRST_CELL + i / 2) + 1) << (CELL_SHIFT - 1));
      CENTRES[i] = i % 2 == 0 ? size : -size;
      ATAN_OF_CENTRES[i] = StrictMath.atan(CENTRES[i]);
    }
  }

  private Elementary() {}

  public static double sin(double x) {
    return shiftedSine(x, 0);
  }

  public static double cos(double x) {
    return shiftedSine(x, 1);
  }

  public static double tan(double x) {
    return sin(x) / cos(x);
  }

  private static double shiftedSine(double x, int quarterTurns) {
    double angle = Math.abs(x) < LARGEST_REDUCIBLE ? x : x % (2 * Math.PI);
    double shifted = angle * (2 / Math.PI) + ROUNDER;
    double k = shifted - ROUNDER;
    double r = ((angle - k * HALF_PI_1) - k * HALF_PI_2) - k * HALF_PI_3;
    int quadrant = (int) Double.doubleToRawLongBits(shifted) + quarterTurns;
    double value = (quadrant & 1) == 0 ? sineSeries(r) : cosineSeries(r);
    return (quadrant & 2) == 0 ? value : -value;
  }

  // The series are summed in pairs, which lets the processor overlap the multiplications.

  private static double sineSeries(double r) {
    double z = r * r;
    double z2 = z * z;
    double low = (-1.0 / 6 + z * (1.0 / 120)) + z2 * (-1.0 / 5040 + z * (1.0 / 362880));
    double high =
        (-1.0 / 39916800 + z * (1.0 / 6227020800.0))
            + z2 * (-1.0 / 1307674368000.0 + z * (1.0 / 355687428096000.0));
    return r + (r * z) * (low + (z2 * z2) * high);
  }

  private static double cosineSeries(double r) {
    double z = r * r;
    double z2 = z * z;
    double low = (-0.5 + z * (1.0 / 24)) + z2 * (-1.0 / 720 + z * (1.0 / 40320));
    double high =
        (-1.0 / 3628800 + z * (1.0 / 479001600))
            + z2 * (-1.0 / 87178291200.0 + z * (1.0 / 20922789888000.0));
    return 1 + z * (low + (z2 * z2) * high);
  }

  public static double atan(double x) {
    long bits = Double.doubleToRawLongBits(x);
    int entry = 2 * (((int) (bits >>> CELL_SHIFT) & 0xFFFF) - FIRST_CELL) + (int) (bits >>> 63);
    if (entry < 0 || entry >= CENTRES.length) {
      double a = Math.abs(x);
      return Math.copySign(a > 1 ? Math.PI / 2 - atanSeries(1 / a) : atanSeries(a), x);
    }
    // atan x = atan c + atan((x - c) / (1 + xc)), with c the centre of x's cell.
    double c = CENTRES[entry];
    return ATAN_OF_CENTRES[entry] + atanSeries((x - c) / (1 + x * c));
  }

  private static double atanSeries(double r) {
    double z = r * r;
    return r + (r * z) * ((-1.0 / 3 + z * 0.2) + (z * z) * (-1.0 / 7));
  }

  /** Returns the angle of the point (x, y), above -π and up to π. It is 0 at the origin. */
  public static double atan2(double y, double x) {
    if (y == 0 && !Double.isNaN(x)) {
      return x < 0 ? Math.PI : 0;
    }
    // Adding zero takes the sign off a negative zero.
    double angle = atan(y / (x + 0.0));
    return x < 0 ? angle + Math.copySign(Math.PI, y) : angle;
  }

  public static double asin(double x) {
    return atan2(x, Math.sqrt((1 - x) * (1 + x)));
  }

  public static double acos(double x) {
    return atan2(Math.sqrt((1 - x) * (1 + x)), x);
  }

  public static double hypot(double x, double y) {
    double square = x * x + y * y;
    if (square > 1e-290 && square < 1e290) {
      return Math.sqrt(square);
    }
    double scale = square < 1 ? 0x1p600 : 0x1p-600;
    return Math.sqrt((x * scale) * (x * scale) + (y * scale) * (y * scale)) / scale;
  }

  /** Returns a - b·floor(a/b), which has the sign of b and is smaller than it. */
  public static double mod(double a, double b) {
    double rest = a % b;
    double turned = rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
    return turned == b ? 0 : turned + 0.0;
  }

  public static double exp(double x) {
    if (!(Math.abs(x) < 750)) {
      return x < 0 ? 0 : x * Double.MAX_VALUE;
    }
    double k = (x * (1 / 0.6931471805599453) + ROUNDER) - ROUNDER;
    double mantissa = 1 + expm1Series((x - k * LN2_HIGH) - k * LN2_LOW);
    int half = (int) k >> 1;
    return mantissa * twoToThe(half) * twoToThe((int) k - half);
  }

  /** Returns e^x - 1, without cancellation near zero. */
  public static double expm1(double x) {
    if (!(Math.abs(x) < 40)) {
      return exp(x) - 1;
    }
    double k = (x * (1 / 0.6931471805599453) + ROUNDER) - ROUNDER;
    double scale = twoToThe((int) k);
    return scale * expm1Series((x - k * LN2_HIGH) - k * LN2_LOW) + (scale - 1);
  }

  private static double expm1Series(double r) {
    double r2 = r * r;
    double r4 = r2 * r2;
    double low = (0.5 + r * (1.0 / 6)) + r2 * (1.0 / 24 + r * (1.0 / 120));
    double middle = (1.0 / 720 + r * (1.0 / 5040)) + r2 * (1.0 / 40320 + r * (1.0 / 362880));
    double high =
        (1.0 / 3628800 + r * (1.0 / 39916800)) + r2 * (1.0 / 479001600 + r * (1.0 / 6227020800.0));
    return r + r2 * (low + r4 * (middle + r4 * high));
  }

  private static double twoToThe(int exponent) {
    return Double.longBitsToDouble((exponent + 1023L) << 52);
  }

  public static double tanh(double x) {
    if (Math.abs(x) > 19.5) {
      return Math.copySign(1, x);
    }
    double grown = expm1(2 * Math.abs(x));
    return Math.copySign(grown / (grown + 2), x);
  }

  public static double log(double x) {
    if (!(x >= Double.MIN_NORMAL && x <= Double.MAX_VALUE)) {
      return logOfUnusual(x);
    }
    // x = 2^k (1 + f) with 1 + f within a factor of √2 of one; log(1 + f) = 2 atanh(f / (2 + f)).
    long bits = Double.doubleToRawLongBits(x);
    long k = (bits - 0x3FE6A09E667F3BCDL) >> 52;
    double f = Double.longBitsToDouble(bits - (k << 52)) - 1;
    double s = f / (2 + f);
    double z = s * s;
    double z2 = z * z;
    double z4 = z2 * z2;
    double low = (2.0 / 3 + z * 0.4) + z2 * (2.0 / 7 + z * (2.0 / 9));
    double middle = (2.0 / 11 + z * (2.0 / 13)) + z2 * (2.0 / 15 + z * (2.0 / 17));
    double series = z * (low + z4 * (middle + z4 * (2.0 / 19 + z * (2.0 / 21))));
    double doublings = (int) k;
    return doublings * LN2_HIGH + (f - (s * (f - series) - doublings * LN2_LOW));
  }

  private static double logOfUnusual(double x) {
    if (x > 0) {
      return x > 1 ? x : log(x * 0x1p64) - log(0x1p64);
    }
    return x == 0 ? Double.NEGATIVE_INFINITY : Double.NaN;
  }

  /** Returns x^y. Unless y is a small integer, the relative error grows with |y log x|. */
  public static double pow(double x, double y) {
    int whole = (int) y;
    if (whole == y && Math.abs(y) <= 64) {
      double product = 1;
      double square = x;
      for (int rest = Math.abs(whole); rest > 0; rest >>= 1) {
        product = (rest & 1) == 0 ? product : product * square;
        square *= square;
      }
      return whole < 0 ? 1 / product : product;
    }
    if (x < 0 && whole == y) {
      return ((whole & 1) == 0 ? 1 : -1) * exp(y * log(-x));
    }
    return exp(y * log(x));
  }

  /** Returns the smaller value, or NaN if the first is NaN. */
  public static double min(double a, double b) {
    return b < a ? b : a;
  }

  /** Returns the larger value, or NaN if the first is NaN. */
  public static double max(double a, double b) {
    return b > a ? b : a;
  }

  /** Returns (e^{a·time} - 1) / a, which is {@code time} at a = 0. */
  public static double growthIntegral(double a, double time) {
    return a == 0 ? time : expm1(a * time) / a;
  }
}
