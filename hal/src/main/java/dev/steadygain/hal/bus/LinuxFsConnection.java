package dev.steadygain.hal.bus;

import com.pi4j.context.Context;
import com.pi4j.io.IO;
import com.pi4j.io.i2c.I2C;
import com.pi4j.io.i2c.I2CConfig;
import com.pi4j.io.spi.Spi;
import com.pi4j.io.spi.SpiConfig;
import com.pi4j.plugin.linuxfs.provider.i2c.LinuxFsI2CProviderImpl;
import com.pi4j.plugin.linuxfs.provider.spi.LinuxFsSpiProviderImpl;
import com.pi4j.provider.Provider;
import dev.steadygain.hal.HardwareException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A link through Pi4J's linuxfs providers, which can only reopen by starting a new context. */
final class LinuxFsConnection<T extends IO<?, ?, ?>> implements BusConnection<T> {
  private final Provider<?, ?, ?> provider;
  private final Function<Context, T> create;
  private @Nullable Context context;
  private @Nullable T device;
  private boolean closed;

  private LinuxFsConnection(Provider<?, ?, ?> provider, Function<Context, T> create) {
    this.provider = provider;
    this.create = create;
  }

  static BusConnection<Spi> spi(SpiConfig config) {
    return new LinuxFsConnection<Spi>(
            new LinuxFsSpiProviderImpl(), context -> context.create(config))
        .opened();
  }

  static BusConnection<I2C> i2c(I2CConfig config) {
    return new LinuxFsConnection<I2C>(
            new LinuxFsI2CProviderImpl(), context -> context.create(config))
        .opened();
  }

  private BusConnection<T> opened() {
    try {
      open();
      return this;
    } catch (RuntimeException | LinkageError e) {
      release();
      throw new HardwareException(
          "Pi4J's linuxfs provider cannot open the bus on this machine ("
              + e.getMessage()
              + "): remove the key provider, to use the default one",
          e);
    }
  }

  @Override
  public @Nullable T device() {
    return device;
  }

  @Override
  public boolean reopen() {
    release();
    try {
      if (!closed) {
        open();
      }
    } catch (RuntimeException e) {
      release();
    }
    return device != null;
  }

  @Override
  public void close() {
    closed = true;
    release();
  }

  private void open() {
    context = Buses.context(provider);
    device = create.apply(context);
  }

  private void release() {
    // The context's shutdown closes an I2C bus, but leaves an SPI device open.
    if (device instanceof Spi spi) {
      spi.close();
    }
    device = null;
    if (context != null) {
      context.shutdown();
      context = null;
    }
  }
}
