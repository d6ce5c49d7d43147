package dev.steadygain.hal.driver;

import dev.steadygain.hal.Dac;
import dev.steadygain.hal.DacChip;
import dev.steadygain.hal.DacSettings;
import java.util.Objects;

/** The MCP4922 and MCP4822: one 16-bit word for each output. They send nothing back. */
final class Mcp4x22 implements Dac {
  private static final int CHANNEL_SHIFT = 15;
  private static final int GAIN_ONE = 1 << 13;
  private static final int ACTIVE = 1 << 12;

  private final SpiPort port;
  private final DacSettings settings;
  private final int control;
  private final byte[] request = new byte[2];
  private final byte[] ignored = new byte[2];

  Mcp4x22(SpiPort port, DacSettings settings) {
    boolean doubled = settings.chip() == DacChip.MCP4822 && settings.vref() > 2.048;
    this.port = port;
    this.settings = settings;
    this.control = doubled ? ACTIVE : ACTIVE | GAIN_ONE;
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
    return port.link().reopen();
  }

  @Override
  public void close() {
    port.link().close();
  }
}
