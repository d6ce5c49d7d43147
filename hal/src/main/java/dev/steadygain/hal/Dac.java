package dev.steadygain.hal;

/** A digital-to-analog converter. Not thread-safe. */
public interface Dac extends AutoCloseable {
  /**
   * Sets an output. Never throws for a fault, and allocates nothing.
   *
   * @param channel an output of the chip, from 0
   * @param code as from {@link DacSettings#code}; one beyond the chip's range is clipped to it
   * @return whether the whole transfer went out
   */
  boolean write(int channel, int code);

  /**
   * Opens the bus afresh after failed writes. Never throws, allocates nothing, and does not wait.
   *
   * @return whether the bus opened
   */
  boolean reopen();

  /** Releases the bus, and leaves the outputs as they are. Closing twice is harmless. */
  @Override
  void close();
}
