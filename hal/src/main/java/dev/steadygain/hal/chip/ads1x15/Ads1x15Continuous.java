package dev.steadygain.hal.chip.ads1x15;

import dev.steadygain.hal.bus.I2cPort;
import dev.steadygain.hal.clock.Clock;
import dev.steadygain.hal.source.ReadStatus;
import java.util.List;

/**
 * One channel of an ADS1x15, which converts between ticks. No register shows whether a result is
 * new, so one counts only when the slowest possible conversion fits in since the last.
 */
final class Ads1x15Continuous extends Ads1x15 {
  private final int config;
  private boolean running;
  private long freshAt;

  Ads1x15Continuous(I2cPort port, Ads1x15Settings settings, List<String> channels, Clock clock) {
    super(port, settings, channels, clock);
    this.config = config(0);
  }

  @Override
  ReadStatus setUp() {
    ReadStatus outcome = stop();
    running = outcome == ReadStatus.OK && writeConfig(config);
    freshAt = clock.nanos() + conversionNanos;
    return running || outcome != ReadStatus.OK ? outcome : ReadStatus.BUS_ERROR;
  }

  @Override
  public void read(double[] volts, ReadStatus[] outcomes) {
    volts[0] = Double.NaN;
    outcomes[0] = sample(volts);
  }

  private ReadStatus sample(double[] volts) {
    if (!running) {
      ReadStatus outcome = setUp();
      return outcome == ReadStatus.OK ? ReadStatus.NOT_FRESH : outcome;
    }
    if (!awaitFresh()) {
      return ReadStatus.NOT_FRESH;
    }
    int result = readResult();
    if (result == FAILED) {
      return ReadStatus.BUS_ERROR;
    }
    freshAt = clock.nanos() + conversionNanos;
    // Checked after the result, so that a reset at any moment before it is caught.
    ReadStatus outcome = checkConfig(config);
    if (outcome == ReadStatus.CHIP_RESET) {
      setUp();
    }
    return outcome == ReadStatus.OK ? store(result, volts, 0) : outcome;
  }

  /** A tick that follows a late one comes a little early: a short wait saves its sample. */
  private boolean awaitFresh() {
    if (freshAt - clock.nanos() <= conversionNanos / 4) {
      waitUntil(freshAt);
    }
    return clock.nanos() - freshAt >= 0;
  }
}
