package dev.steadygain.hal.driver;

import dev.steadygain.hal.Adc;
import dev.steadygain.hal.AdcChip;
import dev.steadygain.hal.AdcSettings;
import dev.steadygain.hal.ReadStatus;
import dev.steadygain.hal.clock.Clock;

/**
 * The registers of an ADS1015 or ADS1115, and what its two ways of sampling share. Every read names
 * its register, so the configuration is never taken for a voltage.
 */
abstract sealed class Ads1x15 implements Adc permits Ads1x15Continuous, Ads1x15SingleShot {
  /** Written, starts a single conversion; read, says that none is under way. */
  static final int START = 1 << 15;

  static final int SINGLE_SHOT = 1 << 8;
  static final int FAILED = -1;

  private static final int RESULT = 0;
  private static final int CONFIG = 1;
  private static final int COMPARATOR_OFF = 0b11;

  /** Longer than a conversion at the slowest rate, which another program may have left running. */
  private static final long OPENING_NANOS = 300_000_000;

  private static final long OPENING_POLL_NANOS = 1_000_000;

  final Clock clock;
  final long conversionNanos;

  private final I2cPort port;
  private final AdcSettings settings;
  private final int rangeAndRate;
  private final byte[] request = {CONFIG, 0, 0};
  private final byte[] reply = new byte[2];

  Ads1x15(I2cPort port, AdcSettings settings, Clock clock) {
    this.port = port;
    this.settings = settings;
    this.clock = clock;
    this.conversionNanos = settings.conversionNanos();
    this.rangeAndRate =
        AdcChip.FULL_SCALES.indexOf(settings.fullScale()) << 9
            | settings.chip().dataRates().indexOf(settings.dataRate()) << 5
            | COMPARATOR_OFF;
  }

  /** Sets the chip up, and waits until a first read can succeed. */
  static Adc open(I2cPort port, AdcSettings settings, int[] channels, Clock clock) {
    Ads1x15 adc =
        settings.runsFreely(channels.length)
            ? new Ads1x15Continuous(port, settings, channels[0], clock)
            : new Ads1x15SingleShot(port, settings, channels, clock);
    long deadline = clock.nanos() + OPENING_NANOS;
    boolean lastChance = false;
    while (adc.setUp() != ReadStatus.OK) {
      if (lastChance) {
        throw port.giveUp(settings.chip().id(), settings.bus(), settings.address());
      }
      clock.waitUntil(clock.nanos() + OPENING_POLL_NANOS);
      lastChance = clock.nanos() - deadline > 0;
    }
    clock.waitUntil(clock.nanos() + adc.conversionNanos);
    return adc;
  }

  /** Tries once, without waiting, to bring the chip from any state into the one that reads need. */
  abstract ReadStatus setUp();

  /**
   * Asks the chip to stop, and returns OK once it has. A conversion under way ends with its old
   * settings and ignores a start, so nothing new may begin until then.
   */
  final ReadStatus stop() {
    int config = config(0) | SINGLE_SHOT;
    return writeConfig(config) ? checkIdle(config) : ReadStatus.BUS_ERROR;
  }

  /** Sits out an interrupt, with which a run is stopped, so that its last tick is a sound one. */
  final void waitUntil(long deadline) {
    boolean interrupted = false;
    while (clock.nanos() - deadline < 0) {
      interrupted |= Thread.interrupted();
      clock.waitUntil(deadline);
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Returns OK if the chip holds this configuration and has finished converting. */
  final ReadStatus checkIdle(int expected) {
    int found = readConfig();
    ReadStatus outcome = compare(found, expected);
    return outcome == ReadStatus.OK && (found & START) == 0 ? ReadStatus.NOT_FRESH : outcome;
  }

  /** Returns OK if the chip holds this configuration, which a chip that has reset never does. */
  final ReadStatus checkConfig(int expected) {
    return compare(readConfig(), expected);
  }

  /** Returns the configuration for converting a channel continuously, against ground. */
  final int config(int channel) {
    return (4 + channel) << 12 | rangeAndRate;
  }

  final boolean writeConfig(int config) {
    request[1] = (byte) (config >> 8);
    request[2] = (byte) config;
    return port.write(request);
  }

  /** Returns the result register's 16 bits, or {@link #FAILED}. */
  final int readResult() {
    return readRegister(RESULT);
  }

  /** Stores a result's voltage, and returns OK or RAIL. */
  final ReadStatus store(int result, double[] volts, int index) {
    int code = (short) result >> (16 - settings.chip().bits());
    volts[index] = code * settings.voltsPerCode();
    return settings.atRail(volts[index]) ? ReadStatus.RAIL : ReadStatus.OK;
  }

  @Override
  public final boolean reopen() {
    return port.link().reopen();
  }

  @Override
  public final void close() {
    // Powers the chip down; if it is gone, there is nothing to power down.
    writeConfig(config(0) | SINGLE_SHOT);
    port.link().close();
  }

  private int readConfig() {
    return readRegister(CONFIG);
  }

  private int readRegister(int register) {
    return port.readRegister(register, reply) ? (reply[0] & 0xFF) << 8 | (reply[1] & 0xFF) : FAILED;
  }

  private static ReadStatus compare(int found, int expected) {
    if (found == FAILED) {
      return ReadStatus.BUS_ERROR;
    }
    return (found | START) == (expected | START) ? ReadStatus.OK : ReadStatus.CHIP_RESET;
  }
}
