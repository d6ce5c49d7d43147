package dev.steadygain.hal.chip.mcp4725;

import dev.steadygain.hal.Dac;
import dev.steadygain.hal.bus.I2cPort;
import java.util.Objects;

/** The MCP4725, by its two-byte fast write. */
final class Mcp4725 implements Dac {
  private final I2cPort port;
  private final Mcp4725Settings settings;
  private final byte[] request = new byte[2];

  private Mcp4725(I2cPort port, Mcp4725Settings settings) {
    this.port = port;
    this.settings = settings;
  }

  /** Checks that a chip answers, by reading its status byte. */
  static Dac open(I2cPort port, Mcp4725Settings settings) {
    if (!port.read(new byte[1])) {
      port.close();
      throw settings.i2c().noAnswer(settings.chip());
    }
    return new Mcp4725(port, settings);
  }

  @Override
  public boolean write(int channel, int code) {
    Objects.checkIndex(channel, settings.channels());
    // Bits above the code are commands, one of which wears out the EEPROM.
    int word = Math.max(0, Math.min(settings.highestCode(), code));
    request[0] = (byte) (word >> 8);
    request[1] = (byte) word;
    return port.write(request);
  }

  @Override
  public boolean reopen() {
    return port.reopen();
  }

  @Override
  public void close() {
    port.close();
  }
}
