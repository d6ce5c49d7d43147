package dev.steadygain.hal.chip.mcp4725;

import dev.steadygain.hal.BusClaim;
import dev.steadygain.hal.ChipFamily;
import dev.steadygain.hal.Dac;
import dev.steadygain.hal.DacSettings;
import dev.steadygain.hal.SettingsTable;
import dev.steadygain.hal.Timing;
import dev.steadygain.hal.bus.I2cAddress;
import java.util.List;

/**
 * An MCP4725's table.
 *
 * @param vref the supply, which is the full scale
 */
public record Mcp4725Settings(double vref, I2cAddress i2c) implements DacSettings {
  public static final ChipFamily<DacSettings> FAMILY =
      new ChipFamily<>(List.of("mcp4725"), Mcp4725Settings::of);

  private static final int CODES = 1 << 12;

  private static Mcp4725Settings of(SettingsTable table) {
    table.allowOnly("vref", "bus", "address", "clock_hz", "provider");
    return new Mcp4725Settings(
        table.number("vref", 3.3, 2.7, 5.5, " (the supply's volts)"),
        I2cAddress.of(table, 0x60, 0x67, 3_400_000));
  }

  @Override
  public String chip() {
    return "mcp4725";
  }

  @Override
  public int channels() {
    return 1;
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
    return i2c.claim();
  }

  @Override
  public Timing timing(int outputs) {
    return new Timing(
        Timing.describe(chip(), outputs, i2c.clockHz()),
        outputs * i2c.writeSeconds(2),
        0,
        i2c.cures());
  }

  @Override
  public Dac open() {
    return Mcp4725.open(i2c.open(), this);
  }
}
