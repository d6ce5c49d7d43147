package dev.steadygain.hal.bus;

import com.pi4j.Pi4J;
import com.pi4j.context.Context;
import com.pi4j.io.i2c.I2C;
import com.pi4j.io.i2c.I2CConfig;
import com.pi4j.io.spi.Spi;
import com.pi4j.io.spi.SpiBus;
import com.pi4j.io.spi.SpiConfig;
import com.pi4j.io.spi.SpiMode;
import com.pi4j.provider.Provider;
import dev.steadygain.hal.HardwareException;
import dev.steadygain.hal.linux.Libc;
import java.util.Properties;

/**
 * Opens SPI and I2C devices, or throws {@link HardwareException} with advice. Each device has a
 * Pi4J context of its own, since one context refuses the same chip select on two buses.
 */
public final class Buses {
  private static final String PI4J_LEVEL = "tinylog.level@com.pi4j";

  private Buses() {}

  /**
   * Keeps Pi4J's log out of a program's way, and is for its {@code main} to call first. Unless the
   * property {@code tinylog.level@com.pi4j} asks for that log, SLF4J is silenced in the whole JVM,
   * which spares the 4 MB of a back end. If it does, the log goes to standard error, since standard
   * output carries the rows.
   */
  public static void routePi4jLog() {
    Properties properties = System.getProperties();
    if (!properties.containsKey(PI4J_LEVEL)) {
      properties.putIfAbsent("slf4j.provider", "org.slf4j.helpers.NOP_FallbackServiceProvider");
      properties.putIfAbsent("slf4j.internal.verbosity", "WARN");
    }
    if (!properties.containsKey("tinylog.configuration")) {
      properties.putIfAbsent("tinylog.writer", "console");
      properties.putIfAbsent("tinylog.writer.stream", "err");
    }
  }

  /** Opens {@code /dev/spidevBUS.CHIPSELECT} in mode 0. */
  static BusConnection<Spi> spi(BusProvider choice, int bus, int chipSelect, int clockHz) {
    prepare();
    SpidevProvider provider = new SpidevProvider();
    Context context = context(provider);
    SpiConfig config =
        Spi.newConfigBuilder(context)
            .bus(SpiBus.getByNumber(bus))
            .address(chipSelect)
            .mode(SpiMode.MODE_0)
            .baud(clockHz)
            .build();
    Spidev device = provider.create(config);
    BusConnection<Spi> link = new DirectConnection<>(context, device, device);
    if (choice == BusProvider.STEADYGAIN) {
      return link;
    }
    // Opening with ours first explains a failure, and clears mode bits that linuxfs would keep.
    link.close();
    return LinuxFsConnection.spi(config);
  }

  /** Opens one address of {@code /dev/i2c-BUS}. */
  static BusConnection<I2C> i2c(BusProvider choice, int bus, int address) {
    prepare();
    I2cDevProvider provider = new I2cDevProvider();
    Context context = context(provider);
    I2CConfig config = I2C.newConfigBuilder(context).bus(bus).device(address).build();
    I2cDev device = provider.create(config);
    BusConnection<I2C> link = new DirectConnection<>(context, device, device);
    if (choice == BusProvider.STEADYGAIN) {
      return link;
    }
    link.close();
    return LinuxFsConnection.i2c(config);
  }

  /** Never auto-detects: on a board that Pi4J does not know, that loads a mock that reads zeros. */
  static Context context(Provider<?, ?, ?> provider) {
    return Pi4J.newContextBuilder().noAutoDetect().disableShutdownHook().add(provider).build();
  }

  private static void prepare() {
    Libc.load();
    // Pi4J logs errors for any board but a Pi, and for failed transfers from within the tick.
    System.getProperties().putIfAbsent(PI4J_LEVEL, "off");
  }
}
