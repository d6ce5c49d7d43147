package dev.steadygain.filter;

/** One independent part of a filter. It finds its samples in the {@link FilterMemory}. */
interface Recursion {
  void reset();

  /** Takes a tick the long way, which allows for anything. */
  void step(long tick);

  /**
   * Tells whether no sample has come for so long that a further tick without one changes nothing.
   */
  boolean isLost();

  /** Adds an ordinary tick to the compiled step. Returns false if there is no such form. */
  default boolean unroll(CompiledStep step) {
    return false;
  }

  /** Offers the ticks ahead to the compiled step. Returns the first that it may not take. */
  default long handOver(long tick) {
    return 0;
  }

  /**
   * While the compiled step has the ticks, takes up the gains that are due at one. Returns the
   * first tick that it may then not take, or 0 if this needs the long way.
   */
  default long takeUpGains(long tick) {
    return 0;
  }

  /**
   * Tells whether a row shows the states' stand-in values, flagged, as no sample has been used yet.
   */
  default boolean showsStandIns() {
    return false;
  }

  /** Returns the correlation of two states' errors, by their places in this part. */
  default double correlation(int first, int second) {
    return first == second ? 1 : 0;
  }

  /** Returns what a DAC should put out for one of the model's states, given its estimate. */
  default double output(int state, double estimate) {
    return estimate;
  }

  /** Copies all that is remembered outside the {@link FilterMemory}. */
  void snapshot(Snapshot snapshot);

  /** Leaves the estimate where it is, and widens its error for so many ticks that went unseen. */
  void widen(long tick, long ticksAway);
}
