package dev.steadygain.hal.chip.mpu6050;

import dev.steadygain.hal.BusClaim;
import dev.steadygain.hal.ChipFamily;
import dev.steadygain.hal.Finding;
import dev.steadygain.hal.SettingsTable;
import dev.steadygain.hal.Timing;
import dev.steadygain.hal.bus.I2cAddress;
import dev.steadygain.hal.clock.Clock;
import dev.steadygain.hal.source.ChannelScale;
import dev.steadygain.hal.source.Pace;
import dev.steadygain.hal.source.Source;
import dev.steadygain.hal.source.SourceRequest;
import dev.steadygain.hal.source.SourceSettings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The table of an MPU-6050, MPU-6500 or MPU-9250. Any of the names takes any of the three.
 *
 * @param accelRange in g
 * @param gyroRange in degrees a second
 * @param bandwidth of the chip's low-pass filter in Hz, or 0 for the widest that the rate allows
 * @param identity what a clone answers in place of those chips' identities, or −1
 */
public record Mpu6050Settings(
    String chip, int accelRange, int gyroRange, int bandwidth, int identity, I2cAddress i2c)
    implements SourceSettings {
  public static final ChipFamily<SourceSettings> FAMILY =
      new ChipFamily<>(
          List.of("mpu6050", "mpu6500", "mpu9250"), Mpu6050Settings::of, Mpu6050Settings::find);

  /** In the order of their registers. */
  static final List<String> CHANNELS =
      List.of("accel_x", "accel_y", "accel_z", "temperature", "gyro_x", "gyro_y", "gyro_z");

  /** The MPU-9255 answers 0x73. */
  static final Map<Integer, String> IDENTITIES =
      Map.of(0x68, "mpu6050", 0x70, "mpu6500", 0x71, "mpu9250", 0x73, "mpu9250");

  // Each list is in the order of its field's values.
  private static final List<Integer> ACCEL_RANGES = List.of(2, 4, 8, 16);
  private static final List<Integer> GYRO_RANGES = List.of(250, 500, 1000, 2000);
  private static final List<Integer> BANDWIDTHS = List.of(188, 98, 42, 20, 10, 5);

  private static final int LOWEST_ADDRESS = 0x68;
  private static final int HIGHEST_ADDRESS = 0x69;
  private static final double STANDARD_GRAVITY = 9.80665;
  private static final int HALF_RANGE = 1 << 15;
  private static final double SAMPLE_SECONDS = 1e-3;

  private static Mpu6050Settings of(SettingsTable table) {
    table.allowOnly(
        "accel_range",
        "gyro_range",
        "bandwidth",
        "identity",
        "bus",
        "address",
        "clock_hz",
        "provider");
    return new Mpu6050Settings(
        table.chip(),
        table.oneOf("accel_range", 8, ACCEL_RANGES),
        table.oneOf("gyro_range", 1000, GYRO_RANGES),
        table.has("bandwidth") ? table.oneOf("bandwidth", 0, BANDWIDTHS) : 0,
        table.has("identity") ? table.integer("identity", 0, 0, 255, "") : -1,
        I2cAddress.of(table, LOWEST_ADDRESS, HIGHEST_ADDRESS, 400_000));
  }

  private static List<Finding> find() {
    Map<String, String> units = new LinkedHashMap<>();
    CHANNELS.forEach(channel -> units.put(channel, unit(channel)));
    return I2cAddress.scan(
            LOWEST_ADDRESS, HIGHEST_ADDRESS, port -> IDENTITIES.containsKey(Mpu6050.identify(port)))
        .stream()
        .map(
            i2c ->
                new Finding(
                    "imu",
                    "an MPU-6050, 6500 or 9250 at " + i2c.describe(),
                    "mpu6050",
                    i2c.settings(),
                    units))
        .toList();
  }

  private static String unit(String channel) {
    return channel.startsWith("accel") ? "m/s²" : channel.startsWith("gyro") ? "rad/s" : "°C";
  }

  int accelConfig() {
    return ACCEL_RANGES.indexOf(accelRange) << 3;
  }

  int gyroConfig() {
    return GYRO_RANGES.indexOf(gyroRange) << 3;
  }

  /**
   * Returns DLPF_CFG. Unless told, the filter passes no more than half the rate, against aliasing.
   */
  int filterConfig(double rate) {
    double widest = bandwidth > 0 ? bandwidth : rate / 2;
    int wider = (int) BANDWIDTHS.stream().filter(hertz -> hertz > widest).count();
    return Math.min(1 + wider, BANDWIDTHS.size());
  }

  @Override
  public Pace pace() {
    return Pace.PROMPT;
  }

  @Override
  public ChannelScale scale(String channel) {
    if (!CHANNELS.contains(channel)) {
      throw SettingsTable.noChannel(chip, channel, SettingsTable.list(CHANNELS, "or"));
    }
    if (channel.equals("temperature")) {
      // Its steps depend on which of the chips answers.
      return ChannelScale.ideal(unit(channel));
    }
    double range =
        channel.startsWith("accel") ? accelRange * STANDARD_GRAVITY : Math.toRadians(gyroRange);
    return ChannelScale.ofCodes(unit(channel), range / HALF_RANGE, -HALF_RANGE, HALF_RANGE - 1);
  }

  @Override
  public List<String> channels() {
    return CHANNELS;
  }

  @Override
  public BusClaim claim() {
    return i2c.claim();
  }

  @Override
  public Timing timing(SourceRequest request) {
    return new Timing(
        chip + " on a " + i2c.clockHz() + " Hz bus",
        i2c.readSeconds(Mpu6050.BURST_BYTES),
        SAMPLE_SECONDS,
        i2c.cures());
  }

  @Override
  public List<String> speedAdvice() {
    return List.of(I2cAddress.SPEED_ADVICE);
  }

  @Override
  public Source open(SourceRequest request) {
    return Mpu6050.open(i2c.open(), this, request, Clock.lowPower());
  }
}
