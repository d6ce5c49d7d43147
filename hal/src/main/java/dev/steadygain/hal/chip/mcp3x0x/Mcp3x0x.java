package dev.steadygain.hal.chip.mcp3x0x;

import dev.steadygain.hal.bus.SpiPort;
import dev.steadygain.hal.source.ReadStatus;
import dev.steadygain.hal.source.Source;
import java.util.List;

/** The MCP3004, MCP3008, MCP3204 and MCP3208: one three-byte frame for each sample. */
final class Mcp3x0x implements Source {
  /** Comes before the four bits that select the input. */
  private static final int START_BIT = 0b1_0000;

  private final SpiPort port;
  private final byte[][] requests;
  private final byte[] reply = new byte[3];
  private final int highestCode;
  private final double voltsPerCode;

  Mcp3x0x(SpiPort port, Mcp3x0xSettings settings, List<String> channels) {
    int bits = settings.bits();
    this.port = port;
    this.highestCode = (1 << bits) - 1;
    this.voltsPerCode = settings.scale("0").step();
    this.requests = new byte[channels.size()][];
    for (int i = 0; i < channels.size(); i++) {
      // A clock for sampling and the null bit follow the command; the code then ends the frame.
      int frame = (START_BIT | settings.selector(channels.get(i))) << (2 + bits);
      requests[i] = new byte[] {(byte) (frame >> 16), (byte) (frame >> 8), 0};
    }
  }

  @Override
  public void read(double[] volts, ReadStatus[] outcomes) {
    int nullBit = highestCode + 1;
    for (int i = 0; i < requests.length; i++) {
      boolean whole = port.exchange(requests[i], reply);
      int word = (reply[1] & 0xFF) << 8 | (reply[2] & 0xFF);
      if (!whole || (word & nullBit) != 0) {
        volts[i] = Double.NaN;
        outcomes[i] = whole ? ReadStatus.MISO_STUCK_HIGH : ReadStatus.BUS_ERROR;
      } else {
        int code = word & highestCode;
        volts[i] = code * voltsPerCode;
        outcomes[i] = code == 0 || code == highestCode ? ReadStatus.RAIL : ReadStatus.OK;
      }
    }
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
