package dev.steadygain.hal;

/** How a chip is reached. */
public enum BusType {
  SPI,
  I2C,
  /** Through a kernel driver's files. */
  IIO
}
