package dev.steadygain.hal.driver;

import dev.steadygain.hal.AdcSettings;
import dev.steadygain.hal.Outcome;
import dev.steadygain.hal.clock.Clock;

/**
 * One channel of an ADS1x15, which converts between ticks. No register shows whether a result is
 * new, so one counts only when the slowest possible conversion fits in since the last.
 */
final class Ads1x15Continuous extends Ads1x15 {
  private final int config;
  private boolean running;
  private long freshAt;

  Ads1x15Continuous(I2cPort port, AdcSettings settings, int channel, Clock clock) {
    super(port, settings, clock);
    this.config = config(channel);
  }

  @Override
  Outcome setUp() {
    Outcome outcome = stop();
    running = outcome == Outcome.OK && writeConfig(config);
    freshAt = clock.nanos() + conversionNanos;
    return running || outcome != Outcome.OK ? outcome : Outcome.BUS_ERROR;
  }

  @Override
  public void read(double[] volts, Outcome[] outcomes) {
    volts[0] = Double.NaN;
    outcomes[0] = sample(volts);
  }

  private Outcome sample(double[] volts) {
    if (!running) {
      Outcome outcome = setUp();
      return outcome == Outcome.OK ? Outcome.NOT_FRESH : outcome;
    }
    if (!awaitFresh()) {
      return Outcome.NOT_FRESH;
    }
    int result = readResult();
    if (result == FAILED) {
      return Outcome.BUS_ERROR;
    }
    freshAt = clock.nanos() + conversionNanos;
    // Checked after the result, so that a reset at any moment before it is caught.
    Outcome outcome = checkConfig(config);
    if (outcome == Outcome.CHIP_RESET) {
      setUp();
    }
    return outcome == Outcome.OK ? store(result, volts, 0) : outcome;
  }

  /** A tick that follows a late one comes a little early: a short wait saves its sample. */
  private boolean awaitFresh() {
    if (freshAt - clock.nanos() <= conversionNanos / 4) {
      waitUntil(freshAt);
    }
    return clock.nanos() - freshAt >= 0;
  }
}
