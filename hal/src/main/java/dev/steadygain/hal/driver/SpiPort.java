package dev.steadygain.hal.driver;

import com.pi4j.io.spi.Spi;
import dev.steadygain.hal.bus.BusConnection;

/** Whole SPI frames, with every provider's way of failing turned into a plain false. */
record SpiPort(BusConnection<Spi> link) {
  /** Sends and receives one frame within one chip-select cycle. */
  boolean exchange(byte[] request, byte[] reply) {
    Spi spi = link.device();
    try {
      return spi != null && spi.transfer(request, 0, reply, 0, request.length) == request.length;
    } catch (RuntimeException e) {
      return false;
    }
  }
}
