package dev.steadygain.hal.chip.mpu6050;

import dev.steadygain.hal.HardwareException;
import dev.steadygain.hal.SettingsTable;
import dev.steadygain.hal.bus.I2cPort;
import dev.steadygain.hal.clock.Clock;
import dev.steadygain.hal.source.ChannelScale;
import dev.steadygain.hal.source.ReadStatus;
import dev.steadygain.hal.source.Source;
import dev.steadygain.hal.source.SourceRequest;
import java.util.ArrayList;
import java.util.List;

/**
 * An MPU-6050, 6500 or 9250. It samples a thousand times a second whatever the loop's rate, so that
 * a tick finds a reading under a millisecond old, and the two clocks cannot beat.
 */
final class Mpu6050 implements Source {
  private static final int SMPLRT_DIV = 0x19;
  private static final int CONFIG = 0x1A;
  private static final int GYRO_CONFIG = 0x1B;
  private static final int ACCEL_CONFIG = 0x1C;
  private static final int ACCEL_CONFIG_2 = 0x1D;
  private static final int INT_ENABLE = 0x38;
  private static final int INT_STATUS = 0x3A;
  private static final int PWR_MGMT_1 = 0x6B;
  private static final int PWR_MGMT_2 = 0x6C;
  private static final int WHO_AM_I = 0x75;

  private static final int DATA_READY = 1;
  private static final int AWAKE_ON_GYRO_CLOCK = 1;
  private static final int NO_ANSWER = -1;

  /** INT_STATUS and the seven readings after it. One transfer gives them all of one instant. */
  static final int BURST_BYTES = 15;

  private static final long POWER_UP_NANOS = 100_000_000;
  private static final long GYRO_START_NANOS = 60_000_000;
  private static final long OPENING_NANOS = 600_000_000;
  private static final long OPENING_POLL_NANOS = 2_000_000;

  private enum Phase {
    POWERING_UP,
    WAKING,
    RUNNING
  }

  private final I2cPort port;
  private final Clock clock;
  private final byte[][] setUp;
  private final int[] offsets;
  private final ChannelScale[] scales;
  private final double codesPerDegree;
  private final double degreesAtZero;
  private final byte[] burst = new byte[BURST_BYTES];
  private final byte[] register = new byte[1];
  private Phase phase = Phase.POWERING_UP;
  private long phaseEnd;

  private Mpu6050(
      I2cPort port, Mpu6050Settings settings, SourceRequest request, boolean is6050, Clock clock) {
    this.port = port;
    this.clock = clock;
    phaseEnd = clock.nanos();
    offsets =
        request.channels().stream()
            .mapToInt(name -> 1 + 2 * Mpu6050Settings.CHANNELS.indexOf(name))
            .toArray();
    scales = request.channels().stream().map(settings::scale).toArray(ChannelScale[]::new);
    codesPerDegree = is6050 ? 340 : 333.87;
    degreesAtZero = is6050 ? 36.53 : 21;
    int filter = settings.filterConfig(request.rate());
    List<byte[]> writes = new ArrayList<>();
    writes.add(write(PWR_MGMT_1, AWAKE_ON_GYRO_CLOCK));
    writes.add(write(PWR_MGMT_2, 0));
    writes.add(write(SMPLRT_DIV, 0));
    writes.add(write(CONFIG, filter));
    writes.add(write(GYRO_CONFIG, settings.gyroConfig()));
    writes.add(write(ACCEL_CONFIG, settings.accelConfig()));
    if (!is6050) {
      writes.add(write(ACCEL_CONFIG_2, filter));
    }
    writes.add(write(INT_ENABLE, DATA_READY));
    setUp = writes.toArray(new byte[0][]);
  }

  private static byte[] write(int register, int value) {
    return new byte[] {(byte) register, (byte) value};
  }

  /** Returns WHO_AM_I, or −1. */
  static int identify(I2cPort port) {
    byte[] reply = new byte[1];
    return port.readRegister(WHO_AM_I, reply) ? reply[0] & 0xFF : NO_ANSWER;
  }

  /** Checks which chip this is before writing to it, wakes it, and waits for its first sample. */
  static Source open(I2cPort port, Mpu6050Settings settings, SourceRequest request, Clock clock) {
    try {
      boolean is6050 = recognise(port, settings, clock).equals("mpu6050");
      Mpu6050 imu = new Mpu6050(port, settings, request, is6050, clock);
      long deadline = clock.nanos() + OPENING_NANOS;
      for (int tries = 0; imu.sample() != ReadStatus.OK; tries++) {
        if (tries > Phase.values().length && clock.nanos() - deadline > 0) {
          throw new HardwareException(
              "the "
                  + settings.chip()
                  + " at "
                  + settings.i2c().describe()
                  + " answers, but does not wake and sample: check its supply, and switch it off"
                  + " and on");
        }
        clock.waitUntil(clock.nanos() + OPENING_POLL_NANOS);
      }
      clock.waitUntil(clock.nanos() + OPENING_POLL_NANOS);
      return imu;
    } catch (HardwareException e) {
      port.close();
      throw e;
    }
  }

  private static String recognise(I2cPort port, Mpu6050Settings settings, Clock clock) {
    int identity = identify(port);
    if (identity == NO_ANSWER) {
      clock.waitUntil(clock.nanos() + POWER_UP_NANOS);
      identity = identify(port);
    }
    if (identity == NO_ANSWER) {
      throw new HardwareException(
          settings.i2c().noAnswer(settings.chip()).getMessage()
              + " (0x68 with AD0 low, 0x69 with AD0 high)");
    }
    if (identity != settings.identity() && !Mpu6050Settings.IDENTITIES.containsKey(identity)) {
      throw new HardwareException(
          "the chip at "
              + settings.i2c().describe()
              + " gives the identity "
              + SettingsTable.hex(identity)
              + ", where an MPU-6050 gives 0x68, a 6500 0x70 and a 9250 0x71. If it is another"
              + " chip, such as a clock, check address. If it is a clone, accept it with identity ="
              + " "
              + SettingsTable.hex(identity));
    }
    return Mpu6050Settings.IDENTITIES.getOrDefault(identity, settings.chip());
  }

  @Override
  public void read(double[] values, ReadStatus[] outcomes) {
    ReadStatus outcome = sample();
    for (int i = 0; i < offsets.length; i++) {
      int code = burst[offsets[i]] << 8 | (burst[offsets[i] + 1] & 0xFF);
      double value =
          scales[i].isIdeal() ? code / codesPerDegree + degreesAtZero : code * scales[i].step();
      values[i] = outcome == ReadStatus.OK ? value : Double.NaN;
      outcomes[i] = outcome == ReadStatus.OK ? scales[i].status(value) : outcome;
    }
  }

  private ReadStatus sample() {
    if (phase != Phase.RUNNING) {
      ReadStatus outcome = start();
      if (outcome != ReadStatus.OK) {
        return outcome;
      }
    }
    if (!port.readRegister(INT_STATUS, burst)) {
      return ReadStatus.BUS_ERROR;
    }
    boolean fresh = (burst[0] & DATA_READY) != 0;
    if (fresh && !isBlank()) {
      return ReadStatus.OK;
    }
    // A chip that has reset is asleep, with its readings cleared.
    ReadStatus outcome = check(setUp[0]);
    return outcome == ReadStatus.OK && !fresh ? ReadStatus.NOT_FRESH : outcome;
  }

  private boolean isBlank() {
    int bits = 0;
    for (int i = 1; i < BURST_BYTES; i++) {
      bits |= burst[i];
    }
    return bits == 0;
  }

  /** Takes the next step towards running, without waiting. */
  private ReadStatus start() {
    if (clock.nanos() - phaseEnd < 0) {
      return ReadStatus.CHIP_RESET;
    }
    if (phase == Phase.POWERING_UP) {
      for (byte[] write : setUp) {
        if (!port.write(write)) {
          return ReadStatus.BUS_ERROR;
        }
      }
      enter(Phase.WAKING, GYRO_START_NANOS);
      return ReadStatus.CHIP_RESET;
    }
    // A write that was lost to a reset would leave another range, and so wrong numbers.
    for (byte[] write : setUp) {
      ReadStatus outcome = check(write);
      if (outcome != ReadStatus.OK) {
        return outcome;
      }
    }
    phase = Phase.RUNNING;
    return ReadStatus.OK;
  }

  /** Returns OK if a register holds what was written, and starts again if it does not. */
  private ReadStatus check(byte[] write) {
    if (!port.readRegister(write[0], register)) {
      return ReadStatus.BUS_ERROR;
    }
    if (register[0] == write[1]) {
      return ReadStatus.OK;
    }
    enter(Phase.POWERING_UP, POWER_UP_NANOS);
    return ReadStatus.CHIP_RESET;
  }

  private void enter(Phase next, long nanos) {
    phase = next;
    phaseEnd = clock.nanos() + nanos;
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
