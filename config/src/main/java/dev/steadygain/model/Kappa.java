package dev.steadygain.model;

/** The factor that scales the gain down, to guard against an overstated process noise. */
public sealed interface Kappa {
  /** The same factor at every step; 1 leaves the gain as it is. */
  record Fixed(double value) implements Kappa {}

  /** Tuned on the device, between two limits. */
  record Adaptive(double low, double high) implements Kappa {}

  /** Chosen at each step so that the total variance falls by a share. */
  record Decay(double share) implements Kappa {}

  default boolean isNeutral() {
    return this instanceof Fixed fixed && fixed.value() == 1;
  }
}
