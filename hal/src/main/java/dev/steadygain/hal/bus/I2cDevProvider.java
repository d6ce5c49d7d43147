package dev.steadygain.hal.bus;

import com.pi4j.io.i2c.I2CConfig;
import com.pi4j.io.i2c.I2CProviderBase;

/** The Pi4J provider of {@link I2cDev}. */
final class I2cDevProvider extends I2CProviderBase {
  I2cDevProvider() {
    super("steadygain-i2c", "Steadygain I2C provider");
  }

  @Override
  public I2cDev create(I2CConfig config) {
    I2cDev i2c = new I2cDev(this, config);
    i2c.open();
    context.registry().add(i2c);
    return i2c;
  }
}
