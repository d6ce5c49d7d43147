package dev.steadygain.hal.driver;

import dev.steadygain.hal.Adc;
import dev.steadygain.hal.AdcSettings;
import dev.steadygain.hal.BusType;
import dev.steadygain.hal.Dac;
import dev.steadygain.hal.DacSettings;
import dev.steadygain.hal.HardwareException;
import dev.steadygain.hal.SettingsException;
import dev.steadygain.hal.bus.Buses;
import dev.steadygain.hal.clock.Clock;

/** Opens real converters. */
public final class Converters {
  private Converters() {}

  /**
   * Spares the start of a logging back end for Pi4J, which costs 4 MB and whose lines are never
   * shown. It silences SLF4J in the whole JVM, so it is for a program's {@code main} to call,
   * before it opens a converter. Setting the property {@code tinylog.level@com.pi4j} overrides it.
   */
  public static void skipPi4jLogging() {
    if (System.getProperty("tinylog.level@com.pi4j") == null) {
      System.getProperties()
          .putIfAbsent("slf4j.provider", "org.slf4j.helpers.NOP_FallbackServiceProvider");
      System.getProperties().putIfAbsent("slf4j.internal.verbosity", "WARN");
    }
  }

  /**
   * Opens an ADC, ready for a first read.
   *
   * @param channels the inputs that each read samples, in order
   * @throws SettingsException if the chip lacks one of the channels
   * @throws HardwareException if the bus or the chip is missing or forbidden
   */
  public static Adc openAdc(AdcSettings settings, int... channels) {
    for (int channel : channels) {
      settings.checkChannel(channel);
    }
    return switch (settings.chip().wire()) {
      case SPI ->
          new Mcp3x0x(
              new SpiPort(
                  Buses.spi(
                      settings.provider(),
                      settings.bus(),
                      settings.chipSelect(),
                      settings.clockHz())),
              settings,
              channels);
      case I2C ->
          Ads1x15.open(
              new I2cPort(Buses.i2c(settings.provider(), settings.bus(), settings.address())),
              settings,
              channels,
              Clock.lowPower());
      case IIO -> IioAdc.open(IioDevice.find(IioDevice.SYSTEM_FOLDER, settings.device()), channels);
    };
  }

  /**
   * Opens a DAC, and leaves its outputs as they are.
   *
   * @throws HardwareException if the bus or the chip is missing or forbidden
   */
  public static Dac openDac(DacSettings settings) {
    return settings.chip().wire() == BusType.SPI
        ? new Mcp4x22(
            new SpiPort(
                Buses.spi(
                    settings.provider(),
                    settings.bus(),
                    settings.chipSelect(),
                    settings.clockHz())),
            settings)
        : Mcp4725.open(
            new I2cPort(Buses.i2c(settings.provider(), settings.bus(), settings.address())),
            settings);
  }
}
