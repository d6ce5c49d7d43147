package dev.steadygain.hal.chip.ads1x15;

import dev.steadygain.hal.bus.I2cPort;
import dev.steadygain.hal.clock.Clock;
import dev.steadygain.hal.source.ChannelScale;
import dev.steadygain.hal.source.ReadStatus;
import dev.steadygain.hal.source.Source;
import dev.steadygain.hal.source.SourceRequest;
import java.util.List;

/**
 * The registers of an ADS1015 or ADS1115, and what its two ways of sampling share. Every read names
 * its register, so the configuration is never taken for a voltage.
 */
abstract sealed class Ads1x15 implements Source permits Ads1x15Continuous, Ads1x15SingleShot {
  /** Written, starts a single conversion; read, says that none is under way. */
  static final int START = 1 << 15;

  static final int SINGLE_SHOT = 1 << 8;
  static final int FAILED = -1;

  private static final int RESULT = 0;
  private static final int CONFIG = 1;
  private static final int LOW_THRESHOLD = 2;
  private static final int HIGH_THRESHOLD = 3;
  private static final int COMPARATOR_OFF = 0b11;

  /** Longer than a conversion at the slowest rate, which another program may have left running. */
  private static final long OPENING_NANOS = 300_000_000;

  private static final long OPENING_POLL_NANOS = 1_000_000;

  final Clock clock;
  final long conversionNanos;

  private final I2cPort port;
  private final int unusedBits;
  private final int[] configs;
  private final ChannelScale[] scales;
  private final int stopped;
  private final byte[] request = {CONFIG, 0, 0};
  private final byte[] reply = new byte[2];

  Ads1x15(I2cPort port, Ads1x15Settings settings, List<String> channels, Clock clock) {
    this.port = port;
    this.clock = clock;
    conversionNanos = settings.conversionNanos();
    unusedBits = 16 - settings.bits();
    configs =
        channels.stream().mapToInt(channel -> settings.fields(channel) | COMPARATOR_OFF).toArray();
    scales = channels.stream().map(settings::scale).toArray(ChannelScale[]::new);
    stopped = settings.fields("0") | COMPARATOR_OFF | SINGLE_SHOT;
  }

  /** The chip has no identity, but its thresholds start at the ends of the range. */
  static boolean isOn(I2cPort port) {
    byte[] low = new byte[2];
    byte[] high = new byte[2];
    return port.readRegister(LOW_THRESHOLD, low)
        && port.readRegister(HIGH_THRESHOLD, high)
        && low[0] == (byte) 0x80
        && low[1] == 0
        && high[0] == 0x7F;
  }

  /** Sets the chip up, and waits until a first read can succeed. */
  static Source open(I2cPort port, Ads1x15Settings settings, SourceRequest request, Clock clock) {
    Ads1x15 adc =
        Ads1x15Settings.runsFreely(request)
            ? new Ads1x15Continuous(port, settings, request.channels(), clock)
            : new Ads1x15SingleShot(port, settings, request.channels(), clock);
    long deadline = clock.nanos() + OPENING_NANOS;
    boolean lastChance = false;
    while (adc.setUp() != ReadStatus.OK) {
      if (lastChance) {
        port.close();
        throw settings.i2c().noAnswer(settings.chip());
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
    return writeConfig(stopped) ? checkIdle(stopped) : ReadStatus.BUS_ERROR;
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

  /** Returns the configuration for converting one of the channels continuously. */
  final int config(int index) {
    return configs[index];
  }

  final int channels() {
    return configs.length;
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
    volts[index] = ((short) result >> unusedBits) * scales[index].step();
    return scales[index].status(volts[index]);
  }

  @Override
  public final boolean reopen() {
    return port.reopen();
  }

  @Override
  public final void close() {
    // Powers the chip down; if it is gone, there is nothing to power down.
    writeConfig(stopped);
    port.close();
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
