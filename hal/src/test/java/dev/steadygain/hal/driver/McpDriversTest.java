package dev.steadygain.hal.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.steadygain.hal.AdcSettings;
import dev.steadygain.hal.Dac;
import dev.steadygain.hal.DacSettings;
import dev.steadygain.hal.HardwareException;
import dev.steadygain.hal.ReadStatus;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class McpDriversTest {
  private final ScriptedBus bus = new ScriptedBus();

  @AfterEach
  void everyTransferWasMade() {
    bus.assertFinished();
  }

  @ParameterizedTest
  @CsvSource({
    "mcp3008, 5, 01 D0 00 > FF FA 00, OK, 512",
    "mcp3004, 0, 01 80 00 > 00 00 01, OK, 1",
    "mcp3208, 5, 07 40 00 > FF EA BC, OK, 2748",
    "mcp3204, 3, 06 C0 00 > 00 0F FE, OK, 4094",
    "mcp3008, 7, 01 F0 00 > 00 03 FF, RAIL, 1023",
    "mcp3208, 4, 07 00 00 > FF E0 00, RAIL, 0",
    "mcp3008, 0, 01 80 00 > FF FF FF, MISO_STUCK_HIGH, NaN",
    "mcp3208, 0, 06 00 00 > FF FF FF, MISO_STUCK_HIGH, NaN",
    "mcp3008, 0, 01 80 00 > fails, BUS_ERROR, NaN",
    "mcp3008, 0, 01 80 00 > short, BUS_ERROR, NaN",
    "mcp3008, 0, 01 80 00 > throws, BUS_ERROR, NaN"
  })
  void adcFrames(String chip, int channel, String wire, ReadStatus outcome, double code) {
    AdcSettings settings = AdcSettings.of(chip);
    double[] volts = new double[1];
    ReadStatus[] outcomes = new ReadStatus[1];

    new Mcp3x0x(bus.expect(wire).spi(), settings, new int[] {channel}).read(volts, outcomes);

    assertThat(outcomes).containsExactly(outcome);
    assertThat(volts).containsExactly(code * settings.voltsPerCode());
  }

  @Test
  void oneFailedChannelSparesTheOthers() {
    bus.expect("01 80 00 > fails", "01 90 00 > 00 02 00");
    double[] volts = new double[2];

    new Mcp3x0x(bus.spi(), AdcSettings.of("mcp3008"), new int[] {0, 1})
        .read(volts, new ReadStatus[2]);

    assertThat(volts).containsExactly(Double.NaN, 1.65);
  }

  @ParameterizedTest
  @CsvSource({
    "mcp4922, 3.3, 0, 2048, 38 00",
    "mcp4922, 3.3, 1, 70000, BF FF",
    "mcp4822, 4.096, 0, 2048, 18 00",
    "mcp4822, 2.048, 1, -5, B0 00"
  })
  void spiDacWords(String chip, double vref, int channel, int code, String wire) {
    Dac dac =
        new Mcp4x22(bus.expect(wire).spi(), DacSettings.of(Map.of("chip", chip, "vref", vref)));

    assertThat(dac.write(channel, code)).isTrue();
  }

  @Test
  void noCodeBecomesTheMcp4725sEepromCommand() {
    bus.expect("> C0", "08 00", "0F FF", "00 01 > throws");
    Dac dac = Mcp4725.open(bus.i2c(), DacSettings.of("mcp4725"));

    assertThat(dac.write(0, 2048)).isTrue();
    assertThat(dac.write(0, 0x6000)).isTrue();
    assertThat(dac.write(0, 1)).isFalse();
  }

  @Test
  void anAbsentMcp4725IsRefused() {
    assertThatThrownBy(() -> Mcp4725.open(bus.expect("> fails").i2c(), DacSettings.of("mcp4725")))
        .isInstanceOf(HardwareException.class)
        .hasMessageContaining("no mcp4725 answers at address 0x60");
  }
}
