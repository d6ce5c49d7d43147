package dev.steadygain.hal;

/** An analog-to-digital converter, opened for a fixed list of channels. Not thread-safe. */
public interface Adc extends AutoCloseable {
  /**
   * Samples every channel once. Never throws for a fault, and allocates nothing.
   *
   * @param volts entry i receives the i-th channel's voltage, or NaN if its outcome has no value
   * @param outcomes entry i receives how the i-th channel's reading went
   */
  void read(double[] volts, ReadStatus[] outcomes);

  /**
   * Opens the bus afresh after bus errors. Never throws, allocates nothing, and does not wait.
   *
   * @return whether the bus opened; only the next {@link #read} shows whether the chip answers
   */
  boolean reopen();

  /** Releases the bus. Closing twice is harmless. */
  @Override
  void close();
}
