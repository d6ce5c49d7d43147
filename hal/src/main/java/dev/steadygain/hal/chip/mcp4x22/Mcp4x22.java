package dev.steadygain.hal.chip.mcp4x22;

import dev.steadygain.hal.Dac;
import dev.steadygain.hal.bus.SpiPort;
import java.util.Objects;

/** The MCP4922 and MCP4822: one 16-bit word for each output. They send nothing back. */
final class Mcp4x22 implements Dac {
  private static final int CHANNEL_SHIFT = 15;
  private static final int GAIN_ONE = 1 << 13;
  private static final int ACTIVE = 1 << 12;

  private final SpiPort port;
  private final Mcp4x22Settings settings;
  private final int control;
  private final byte[] request = new byte[2];
  private final byte[] ignored = new byte[2];

  Mcp4x22(SpiPort port, Mcp4x22Settings settings) {
    this.port = port;
    this.settings = settings;
    this.control = settings.doublesReference() ? ACTIVE : ACTIVE | GAIN_ONE;
  }

  @Override
  public boolean write(int channel, int code) {
    Objects.checkIndex(channel, settings.channels());
    int word =
        channel << CHANNEL_SHIFT | control | Math.max(0, Math.min(settings.highestCode(), code));
    request[0] = (byte) (word >> 8);
    request[1] = (byte) word;
    return port.exchange(request, ignored);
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
