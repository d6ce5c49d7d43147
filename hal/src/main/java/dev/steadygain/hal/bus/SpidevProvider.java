package dev.steadygain.hal.bus;

import com.pi4j.io.spi.SpiConfig;
import com.pi4j.io.spi.SpiProviderBase;

/** The Pi4J provider of {@link Spidev}. */
final class SpidevProvider extends SpiProviderBase {
  SpidevProvider() {
    super("steadygain-spi", "Steadygain SPI provider");
  }

  @Override
  public Spidev create(SpiConfig config) {
    Spidev spi = new Spidev(this, config);
    spi.open();
    context.registry().add(spi);
    return spi;
  }
}
