package dev.steadygain.hal.bus;

import dev.steadygain.hal.BusClaim;
import dev.steadygain.hal.SettingsTable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Where a chip is on SPI: the keys {@code bus}, {@code chip_select}, {@code clock_hz} and {@code
 * provider}.
 */
public record SpiAddress(int bus, int chipSelect, int clockHz, BusProvider provider) {
  // As far as Pi4J numbers them.
  private static final int HIGHEST_BUS = 6;
  private static final int HIGHEST_CHIP_SELECT = 2;

  /** Reads the keys but the clock, whose limits each chip knows. */
  public static SpiAddress of(SettingsTable table, int usualChipSelect, int clockHz) {
    return new SpiAddress(
        table.integer("bus", 0, 0, HIGHEST_BUS, ""),
        table.integer("chip_select", usualChipSelect, 0, HIGHEST_CHIP_SELECT, ""),
        clockHz,
        BusProvider.of(table));
  }

  /** Returns the SPI devices that this board has. Nothing is sent to them. */
  public static List<SpiAddress> onThisBoard() {
    List<SpiAddress> found = new ArrayList<>();
    for (int bus = 0; bus <= HIGHEST_BUS; bus++) {
      for (int chipSelect = 0; chipSelect <= HIGHEST_CHIP_SELECT; chipSelect++) {
        SpiAddress address = new SpiAddress(bus, chipSelect, 0, BusProvider.STEADYGAIN);
        if (Files.exists(Path.of(address.path()))) {
          found.add(address);
        }
      }
    }
    return found;
  }

  public String path() {
    return "/dev/spidev" + bus + "." + chipSelect;
  }

  public BusClaim claim() {
    return new BusClaim(
        busName(), "chip_select", Integer.toString(chipSelect), chipSelect == 0 ? "1" : "0", false);
  }

  /**
   * Returns the claim of a chip that has no chip select, and so hears every transfer on its bus.
   */
  public BusClaim exclusiveClaim(String chip) {
    String cure =
        "the "
            + chip
            + " needs a bus to itself, since it has no chip select: give one of the two bus = "
            + (bus == 0 ? "1, and add `dtoverlay=spi1-2cs` to /boot/firmware/config.txt" : "0");
    return new BusClaim(busName(), "bus", Integer.toString(bus), cure, true);
  }

  private String busName() {
    return "SPI bus " + bus;
  }

  public SpiPort open() {
    return new SpiPort(Buses.spi(provider, bus, chipSelect, clockHz));
  }
}
