package dev.steadygain.hal.chip.mcp4x22;

import dev.steadygain.hal.BusClaim;
import dev.steadygain.hal.ChipFamily;
import dev.steadygain.hal.Dac;
import dev.steadygain.hal.DacSettings;
import dev.steadygain.hal.SettingsTable;
import dev.steadygain.hal.Timing;
import dev.steadygain.hal.bus.SpiAddress;
import java.util.List;

/**
 * An MCP4922's or MCP4822's table.
 *
 * @param vref the full scale. The MCP4822 has a 2.048 V reference of its own, which it can double.
 */
public record Mcp4x22Settings(String chip, double vref, SpiAddress spi) implements DacSettings {
  public static final ChipFamily<DacSettings> FAMILY =
      new ChipFamily<>(List.of("mcp4922", "mcp4822"), Mcp4x22Settings::of);

  private static final int CODES = 1 << 12;
  private static final int CLOCKS_A_WORD = 16;
  private static final int HIGHEST_CLOCK_HZ = 20_000_000;
  private static final double SETTLING_SECONDS = 4.5e-6;
  private static final double OWN_REFERENCE = 2.048;

  private static Mcp4x22Settings of(SettingsTable table) {
    table.allowOnly("vref", "bus", "chip_select", "clock_hz", "provider");
    int clockHz = table.integer("clock_hz", 4_000_000, 10_000, HIGHEST_CLOCK_HZ, "");
    // Chip select 0 is left to the ADC.
    return new Mcp4x22Settings(table.chip(), vref(table), SpiAddress.of(table, 1, clockHz));
  }

  private static double vref(SettingsTable table) {
    if (table.chip().equals("mcp4922")) {
      return table.number("vref", 3.3, 0.04, 5.5, " (the volts on the VREF pins)");
    }
    double vref = table.number("vref", OWN_REFERENCE);
    if (vref != OWN_REFERENCE && vref != 2 * OWN_REFERENCE) {
      throw SettingsTable.wrong(
          "vref", SettingsTable.plain(vref), "2.048 or 4.096, since mcp4822 has its own reference");
    }
    return vref;
  }

  boolean doublesReference() {
    return chip.equals("mcp4822") && vref > OWN_REFERENCE;
  }

  @Override
  public int channels() {
    return 2;
  }

  @Override
  public int highestCode() {
    return CODES - 1;
  }

  @Override
  public double voltsPerCode() {
    return vref / CODES;
  }

  @Override
  public BusClaim claim() {
    return spi.claim();
  }

  @Override
  public Timing timing(int outputs) {
    return new Timing(
        Timing.describe(chip, outputs, spi.clockHz()),
        Math.max((double) outputs * CLOCKS_A_WORD / spi.clockHz(), SETTLING_SECONDS),
        0,
        spi.clockHz() < HIGHEST_CLOCK_HZ ? List.of("raise clock_hz") : List.of());
  }

  @Override
  public Dac open() {
    return new Mcp4x22(spi.open(), this);
  }
}
