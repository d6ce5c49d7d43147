package dev.steadygain.hal.bus;

import org.jspecify.annotations.Nullable;

/** The way to one chip: a Pi4J {@code Spi} or {@code I2C} that can be opened again after faults. */
public interface BusConnection<T> {
  /** Returns the device, or null while there is none. It may differ after {@link #reopen}. */
  @Nullable T device();

  /** Opens the device afresh, without throwing, and returns whether that worked. */
  boolean reopen();

  /** Releases the device for good. Closing twice is harmless. */
  void close();
}
