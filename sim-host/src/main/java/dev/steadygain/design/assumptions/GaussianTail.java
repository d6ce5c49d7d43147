package dev.steadygain.design.assumptions;

/** Upper bounds on both tails of a standard normal z, from Mills's ratio. */
final class GaussianTail {
  private GaussianTail() {}

  /** P(|z| > a) ≤ 2φ(a)/a. */
  static double probability(double a) {
    return a <= 0 ? 1 : Math.min(1, 2 * density(a) / a);
  }

  /** P(z > a), for any a. */
  static double above(double a) {
    return a <= 0
        ? Math.min(1, 0.5 - a * density(0))
        : Math.min(probability(a), StrictMath.exp(-a * a / 2)) / 2;
  }

  /** E[z²; |z| > a] = 2aφ(a) + P(|z| > a). */
  static double secondMoment(double a) {
    return Math.min(1, 2 * a * density(a) + probability(a));
  }

  private static double density(double a) {
    return StrictMath.exp(-a * a / 2) / Math.sqrt(2 * Math.PI);
  }
}
