package dev.steadygain.hal.chip.ads1x15;

import dev.steadygain.hal.bus.I2cPort;
import dev.steadygain.hal.clock.Clock;
import dev.steadygain.hal.source.ReadStatus;
import java.util.List;

/**
 * Channels of an ADS1x15, converted in turn within the tick. A result is read only after the chip
 * says that its conversion is done, so it never belongs to the channel before.
 */
final class Ads1x15SingleShot extends Ads1x15 {
  /** Polls for one conversion. They span twice its longest time. */
  private static final int MAX_POLLS = 5;

  private boolean idle;

  Ads1x15SingleShot(I2cPort port, Ads1x15Settings settings, List<String> channels, Clock clock) {
    super(port, settings, channels, clock);
  }

  @Override
  ReadStatus setUp() {
    ReadStatus outcome = stop();
    idle = outcome == ReadStatus.OK;
    return outcome;
  }

  @Override
  public void read(double[] volts, ReadStatus[] outcomes) {
    for (int i = 0; i < channels(); i++) {
      volts[i] = Double.NaN;
      outcomes[i] = sample(i, volts);
    }
  }

  private ReadStatus sample(int index, double[] volts) {
    int config = config(index) | SINGLE_SHOT;
    ReadStatus outcome = idle ? ReadStatus.OK : setUp();
    if (outcome == ReadStatus.OK) {
      outcome = convert(config);
    }
    if (outcome != ReadStatus.OK) {
      return outcome;
    }
    int result = readResult();
    if (result == FAILED) {
      return ReadStatus.BUS_ERROR;
    }
    // A reset since the last poll would have cleared the result.
    outcome = result == 0 ? checkConfig(config) : ReadStatus.OK;
    return outcome == ReadStatus.OK ? store(result, volts, index) : outcome;
  }

  private ReadStatus convert(int config) {
    idle = false;
    if (!writeConfig(config | START)) {
      return ReadStatus.BUS_ERROR;
    }
    ReadStatus outcome = ReadStatus.NOT_FRESH;
    for (int poll = 0; poll < MAX_POLLS && outcome == ReadStatus.NOT_FRESH; poll++) {
      waitUntil(clock.nanos() + (poll == 0 ? conversionNanos : conversionNanos / 4));
      outcome = checkIdle(config);
    }
    idle = outcome == ReadStatus.OK;
    return outcome;
  }
}
