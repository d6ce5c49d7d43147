package dev.steadygain.hal;

/** What a {@link SimulatedAdc}'s pins are wired to. */
@FunctionalInterface
public interface VoltageSource {
  /** Returns the voltage now on a channel's pin, noise included. NaN simulates a bus error. */
  double volts(int channel);
}
