package dev.steadygain.emulator;

import static dev.steadygain.hal.source.ReadStatus.BUS_ERROR;
import static dev.steadygain.hal.source.ReadStatus.CHIP_RESET;
import static dev.steadygain.hal.source.ReadStatus.OK;
import static dev.steadygain.hal.source.ReadStatus.RAIL;
import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.hal.chip.Chips;
import dev.steadygain.hal.source.ChannelScale;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class I2cDriversTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"ads1015", "ads1115"})
  void noChannelReadsAsTheOneBeforeWithASlowOscillator(String chip) throws Exception {
    double[] pins = {-0.002, 1.0, 2.5, 0.3};
    // An earlier program left the chip converting channel 3 at its slowest rate.
    Emulator bench =
        new Emulator()
            .adc(chip)
            .volts(pins)
            .set("EMU_OSCILLATOR", 0.9)
            .set("EMU_ADS_CONFIG", 0x7203);

    Run run = Run.of(bench, "adc=" + chip + " full_scale=2.048", "channels=0,1,2,3", "ticks=10");

    ChannelScale scale = Chips.source(Map.of("chip", chip, "full_scale", 2.048)).scale("0");
    for (int channel = 0; channel < 4; channel++) {
      assertThat(run.volts(channel)).containsOnly(scale.quantise(pins[channel]));
      assertThat(run.outcomes(channel)).containsOnly(channel == 2 ? RAIL : OK);
    }
  }

  @Test
  void noConversionCountsTwiceWhenReadAtTheNominalRateOfASlowOscillator() throws Exception {
    Emulator bench =
        new Emulator()
            .adc("ads1115")
            .playCodes(Run.ramp(folder, 26_000))
            .set("EMU_OSCILLATOR", 0.9);

    Run run = Run.of(bench, "adc=ads1115", "ticks=150", "pause=" + 1_000_000 / 860);

    assertThat(run.values(0)).hasSize(150).isSorted().doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "0,1"})
  void faultsNeverGiveAWrongVoltageAndAllocateNothing(String channels) throws Exception {
    Emulator bench =
        new Emulator()
            .adc("ads1015")
            .dac("mcp4725")
            .volts(1.5, 0.5)
            .dacFaults("fail@4,short@6")
            .adcFaults(
                "fail@20,short@31,short@42,reset@51,reset@62,reset@73,reset@84,gone@100-110");

    Run run =
        Run.of(
            bench, "adc=ads1015", "dac=mcp4725", "channels=" + channels, "ticks=120", "pause=400");

    assertThat(run.allocated()).isZero();
    assertThat(run.values(0)).containsOnly(1.5);
    assertThat(run.outcomes(0)).contains(BUS_ERROR, CHIP_RESET).endsWith(OK, OK, OK);
    assertThat(run.written()).startsWith(true, true, false, true, false, true);
  }

  @Test
  void dacOnTheSameBusDrivesTheAdcAndSparesItsEeprom() throws Exception {
    Path log = folder.resolve("dac.csv");
    Emulator bench = new Emulator().adc("ads1115").dac("mcp4725").wire(0, 1).dacLog(log);

    Run run = Run.of(bench, "adc=ads1115", "dac=mcp4725", "channels=0,1", "ticks=5");

    for (int tick = 0; tick < 5; tick++) {
      assertThat(run.volts(1).get(tick))
          .isEqualTo(
              Chips.source("ads1115").scale("0").quantise(Exercise.code(tick, 0) * 3.3 / 4096));
    }
    assertThat(Files.readAllLines(log)).hasSize(5).doesNotContain("eeprom");
  }

  @Test
  void aMissingBusOrChipSaysWhatToDo() throws Exception {
    assertThat(Run.of(new Emulator(), "adc=ads1115").refusal())
        .contains("/dev/i2c-1 does not exist", "raspi-config nonint do_i2c 0");
    assertThat(
            Run.of(new Emulator().adc("ads1115").set("EMU_ADC_SELECT", 0x49), "adc=ads1115")
                .refusal())
        .contains("no ads1115 answers at address 0x48", "i2cdetect -y 1");
    assertThat(
            Run.of(new Emulator().adc("ads1115").set("EMU_I2C_CLAIMED", 1), "adc=ads1115")
                .refusal())
        .contains("a kernel driver owns address 0x48", "chip = \"iio\"");
  }
}
