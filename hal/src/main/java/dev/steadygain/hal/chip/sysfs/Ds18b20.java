package dev.steadygain.hal.chip.sysfs;

import dev.steadygain.hal.source.ChannelScale;
import dev.steadygain.hal.source.ReadStatus;
import dev.steadygain.hal.source.Source;
import java.util.Arrays;

/**
 * Reads a DS18B20's file. Its folder is named by its id, and so is the same whenever it comes back.
 */
final class Ds18b20 implements Source {
  /** What the chip holds at power-up, and gives if it lost power while converting. */
  private static final double POWER_UP_DEGREES = 85;

  /** After a reading this near, that value is believed. */
  private static final double NEAR_DEGREES = 5;

  private final SysfsNumber file;
  private final ChannelScale scale;
  private double last = Double.NaN;

  Ds18b20(SysfsNumber file, ChannelScale scale) {
    this.file = file;
    this.scale = scale;
  }

  @Override
  public void read(double[] values, ReadStatus[] outcomes) {
    double degrees = file.read() / 1000;
    ReadStatus outcome;
    if (!(degrees >= scale.lowest() && degrees <= scale.highest())) {
      outcome = ReadStatus.BUS_ERROR;
    } else if (degrees == POWER_UP_DEGREES && !(Math.abs(last - degrees) <= NEAR_DEGREES)) {
      outcome = ReadStatus.CHIP_RESET;
    } else {
      outcome = scale.status(degrees);
      last = degrees;
    }
    Arrays.fill(values, outcome.hasValue() ? degrees : Double.NaN);
    Arrays.fill(outcomes, outcome);
  }

  @Override
  public boolean reopen() {
    return true;
  }

  @Override
  public void close() {}
}
