package dev.steadygain.hal.bus;

import dev.steadygain.hal.BusClaim;
import dev.steadygain.hal.HardwareException;
import dev.steadygain.hal.SettingsTable;
import dev.steadygain.hal.linux.DeviceFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Where a chip is on I2C: the keys {@code bus}, {@code address}, {@code clock_hz} and {@code
 * provider}.
 *
 * @param clockHz the clock that the board is configured for, which a program cannot set
 */
public record I2cAddress(int bus, int address, int clockHz, BusProvider provider) {
  private static final int STANDARD_HZ = 100_000;
  private static final int FAST_HZ = 400_000;

  /** For a bus that was measured to be too slow. */
  public static final String SPEED_ADVICE =
      "run the I2C bus at 400 kHz (dtparam=i2c_arm_baudrate=400000 in /boot/firmware/config.txt) if"
          + " it is slower";

  /** Reads the keys. The lowest address is the default. */
  public static I2cAddress of(SettingsTable table, int lowest, int highest, int highestClockHz) {
    int address = table.integer("address", lowest);
    if (address < lowest || address > highest) {
      throw SettingsTable.wrong(
          "address",
          SettingsTable.hex(address),
          "one from " + SettingsTable.hex(lowest) + " to " + SettingsTable.hex(highest));
    }
    return new I2cAddress(
        table.integer("bus", 1, 0, 255, ""),
        address,
        table.integer("clock_hz", STANDARD_HZ, 10_000, highestClockHz, ""),
        BusProvider.of(table));
  }

  /** Returns those of the addresses, on every bus that may be opened, at which a chip is known. */
  public static List<I2cAddress> scan(int lowest, int highest, Predicate<I2cPort> recognises) {
    List<I2cAddress> found = new ArrayList<>();
    for (int bus : buses()) {
      for (int address = lowest; address <= highest; address++) {
        I2cAddress place = new I2cAddress(bus, address, STANDARD_HZ, BusProvider.STEADYGAIN);
        try (I2cPort port = place.open()) {
          if (recognises.test(port)) {
            found.add(place);
          }
        } catch (HardwareException e) {
          // A kernel driver has the address, or the bus is one of those that obstacles() names.
        }
      }
    }
    return found;
  }

  /** Returns why each of this board's buses that cannot be scanned cannot. */
  public static List<String> obstacles() {
    List<String> reasons = new ArrayList<>();
    for (int bus : buses()) {
      DeviceFile file = DeviceFile.readWrite(path(bus));
      int errno = file.open();
      file.close();
      if (errno != 0) {
        reasons.add(BusAdvice.i2c(file.path(), 0, errno).getMessage());
      }
    }
    return reasons;
  }

  /** Bus 1 is that of a Raspberry Pi's header, whose absence is worth a word. */
  private static int[] buses() {
    return IntStream.range(0, 32)
        .filter(bus -> bus == 1 || Files.exists(Path.of(path(bus))))
        .toArray();
  }

  private static String path(int bus) {
    return "/dev/i2c-" + bus;
  }

  /** Returns the keys that select this place. */
  public Map<String, Object> settings() {
    return bus == 1 ? Map.of("address", address) : Map.of("bus", bus, "address", address);
  }

  public BusClaim claim() {
    return new BusClaim(
        path(bus),
        "address",
        SettingsTable.hex(address),
        "another, and wire the chip's address pin to match",
        false);
  }

  /**
   * Returns the time to write so many bytes: nine clocks each, the address too, a start and a stop.
   */
  public double writeSeconds(int bytes) {
    return (9.0 * (1 + bytes) + 2) / clockHz;
  }

  /** Returns the time to name a register and read so many bytes. */
  public double readSeconds(int bytes) {
    return (9.0 * (3 + bytes) + 3) / clockHz;
  }

  /** Returns the {@link Timing#cures} that the bus offers. */
  public List<String> cures() {
    return clockHz < FAST_HZ
        ? List.of("speed up the I2C bus and set clock_hz to match")
        : List.of();
  }

  public I2cPort open() {
    return new I2cPort(Buses.i2c(provider, bus, address));
  }

  /** Returns the error for a chip that was not found here. */
  public HardwareException noAnswer(String chip) {
    return new HardwareException(
        "no "
            + chip
            + " answers at "
            + describe()
            + ": check its power, SDA and SCL, and set address to one that `i2cdetect -y "
            + bus
            + "` shows");
  }

  public String describe() {
    return "address 0x" + Integer.toHexString(address) + " on " + path(bus);
  }
}
