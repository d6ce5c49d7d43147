package dev.steadygain.hal;

/** The Pi4J provider behind a bus. */
public enum BusProvider {
  /** Ours, which allocates nothing. */
  STEADYGAIN,
  /** Pi4J's own, which allocates on every transfer. */
  LINUXFS
}
