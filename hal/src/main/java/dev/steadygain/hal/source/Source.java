package dev.steadygain.hal.source;

/** A chip or device that gives readings, opened for a fixed list of channels. Not thread-safe. */
public interface Source extends AutoCloseable {
  /**
   * Reads every channel once, and never gives the same reading again. Never throws for a fault, and
   * allocates nothing. Its {@link Pace} says how long it may take.
   *
   * @param values entry i receives the i-th channel's reading, or NaN if its outcome has no value
   * @param outcomes entry i receives how the i-th channel's reading went
   */
  void read(double[] values, ReadStatus[] outcomes);

  /**
   * Opens the bus afresh after bus errors. Never throws. A source that is read in the tick neither
   * allocates nor waits.
   *
   * @return whether the bus opened; only the next {@link #read} shows whether the chip answers
   */
  boolean reopen();

  /** Releases the bus. Closing twice is harmless. */
  @Override
  void close();
}
