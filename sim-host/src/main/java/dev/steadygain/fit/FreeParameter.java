package dev.steadygain.fit;

import org.hipparchus.util.FastMath;

/**
 * A free parameter as the search turns it: by a position u, in which a step of 1 is a large change
 * whatever the parameter's unit. A positive one is scale·eᵘ, and any other centre + scale·sinh u.
 *
 * @param low the least position
 * @param high the greatest position
 */
record FreeParameter(
    String name, boolean positive, double centre, double scale, double low, double high) {
  /** About twelve powers of ten each way. */
  private static final double REACH = 28;

  static FreeParameter positive(String name, double typical) {
    return new FreeParameter(name, true, 0, typical, -REACH, REACH);
  }

  static FreeParameter between(String name, double least, double most) {
    return new FreeParameter(name, true, 0, least, 0, StrictMath.log(most / least));
  }

  static FreeParameter signed(String name, double centre, double scale) {
    return new FreeParameter(name, false, centre, scale, -REACH, REACH);
  }

  /** Returns this parameter with no value below the one given, if it is a positive one. */
  FreeParameter atLeast(double least) {
    return positive && least > value(low)
        ? new FreeParameter(name, true, centre, scale, position(least), high)
        : this;
  }

  double clamp(double position) {
    return Math.max(low, Math.min(high, position));
  }

  double value(double position) {
    return centre + scale * (positive ? StrictMath.exp(position) : StrictMath.sinh(position));
  }

  double position(double value) {
    double scaled = (value - centre) / scale;
    return clamp(positive ? StrictMath.log(scaled) : FastMath.asinh(scaled));
  }

  /** Returns the change of the value with the position. */
  double slope(double position) {
    return scale * (positive ? StrictMath.exp(position) : StrictMath.cosh(position));
  }
}
