package dev.steadygain.hal.bus;

import com.pi4j.io.spi.Spi;

/** Whole SPI frames, with every provider's way of failing turned into a plain false. */
public record SpiPort(BusConnection<Spi> link) implements AutoCloseable {
  /** Sends and receives one frame within one chip-select cycle. */
  public boolean exchange(byte[] request, byte[] reply) {
    Spi spi = link.device();
    try {
      return spi != null && spi.transfer(request, 0, reply, 0, request.length) == request.length;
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
