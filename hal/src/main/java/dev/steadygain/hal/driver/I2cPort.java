package dev.steadygain.hal.driver;

import com.pi4j.io.i2c.I2C;
import dev.steadygain.hal.HardwareException;
import dev.steadygain.hal.bus.BusConnection;

/** Whole I2C transactions, with every provider's way of failing turned into a plain false. */
record I2cPort(BusConnection<I2C> link) {
  boolean write(byte[] data) {
    I2C i2c = link.device();
    try {
      return i2c != null && i2c.write(data, 0, data.length) == data.length;
    } catch (RuntimeException e) {
      return false;
    }
  }

  boolean read(byte[] data) {
    I2C i2c = link.device();
    try {
      return i2c != null && i2c.read(data, 0, data.length) == data.length;
    } catch (RuntimeException e) {
      return false;
    }
  }

  boolean readRegister(int register, byte[] data) {
    I2C i2c = link.device();
    try {
      return i2c != null && i2c.readRegister(register, data, 0, data.length) == data.length;
    } catch (RuntimeException e) {
      return false;
    }
  }

  /** Closes the link, and returns the error for a chip that was not found on it. */
  HardwareException giveUp(String chip, int bus, int address) {
    link.close();
    return new HardwareException(
        "no "
            + chip
            + " answers at address 0x"
            + Integer.toHexString(address)
            + " on /dev/i2c-"
            + bus
            + ": check its power, SDA and SCL, and set address to one that `i2cdetect -y "
            + bus
            + "` shows");
  }
}
