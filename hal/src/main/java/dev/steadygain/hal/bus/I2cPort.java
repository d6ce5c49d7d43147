package dev.steadygain.hal.bus;

import com.pi4j.io.i2c.I2C;

/** Whole I2C transactions, with every provider's way of failing turned into a plain false. */
public record I2cPort(BusConnection<I2C> link) implements AutoCloseable {
  public boolean write(byte[] data) {
    I2C i2c = link.device();
    try {
      return i2c != null && i2c.write(data, 0, data.length) == data.length;
    } catch (RuntimeException e) {
      return false;
    }
  }

  public boolean read(byte[] data) {
    I2C i2c = link.device();
    try {
      return i2c != null && i2c.read(data, 0, data.length) == data.length;
    } catch (RuntimeException e) {
      return false;
    }
  }

  public boolean readRegister(int register, byte[] data) {
    I2C i2c = link.device();
    try {
      return i2c != null && i2c.readRegister(register, data, 0, data.length) == data.length;
    } catch (RuntimeException e) {
      return false;
    }
  }

  public boolean reopen() {
    return link.reopen();
  }

  @Override
  public void close() {
    link.close();
  }
}
