package dev.steadygain.hal.chip.sysfs;

import dev.steadygain.hal.HardwareException;
import dev.steadygain.hal.clock.Clock;
import dev.steadygain.hal.source.ReadStatus;
import dev.steadygain.hal.source.Source;
import dev.steadygain.hal.source.SourceRequest;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/** Channels of a device that the kernel drives. A read takes as long as the driver does. */
final class SysfsSource implements Source {
  private final Supplier<List<SysfsChannel>> finder;
  private final boolean inTick;
  private final Clock clock;
  private final long[] freshAt;
  private final boolean[] failed;
  private List<SysfsChannel> channels;
  private boolean lost;

  /** The finder looks for the device, and throws {@link HardwareException} if it is not there. */
  SysfsSource(Supplier<List<SysfsChannel>> finder, SourceRequest request, Clock clock) {
    this.finder = finder;
    this.clock = clock;
    inTick = request.behindDac();
    channels = finder.get();
    failed = new boolean[channels.size()];
    freshAt = new long[channels.size()];
    Arrays.fill(freshAt, clock.nanos());
  }

  @Override
  public void read(double[] values, ReadStatus[] outcomes) {
    // Judged once, so that channels with one interval stay in step.
    long start = clock.nanos();
    for (int i = 0; i < freshAt.length; i++) {
      SysfsChannel channel = channels.get(i);
      double number = Double.NaN;
      if (start - freshAt[i] >= 0) {
        number = lost ? Double.NaN : channel.file().read();
        failed[i] = Double.isNaN(number);
      }
      values[i] = channel.value(number);
      if (Double.isNaN(number)) {
        outcomes[i] = failed[i] ? ReadStatus.BUS_ERROR : ReadStatus.NOT_FRESH;
      } else {
        outcomes[i] = channel.rails().status(number);
      }
    }
    long end = clock.nanos();
    for (int i = 0; i < freshAt.length; i++) {
      if (start - freshAt[i] >= 0) {
        freshAt[i] = end + (long) (1e9 * channels.get(i).intervalSeconds());
      }
    }
  }

  /**
   * A device that comes back may have another number and scale, and another may have its folder.
   */
  @Override
  public boolean reopen() {
    if (!inTick) {
      try {
        channels = finder.get();
        lost = false;
      } catch (HardwareException e) {
        lost = true;
      }
    }
    return !lost;
  }

  @Override
  public void close() {}
}
