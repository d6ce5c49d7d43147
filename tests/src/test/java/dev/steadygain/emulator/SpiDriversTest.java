package dev.steadygain.emulator;

import static dev.steadygain.hal.source.ReadStatus.BUS_ERROR;
import static dev.steadygain.hal.source.ReadStatus.MISO_STUCK_HIGH;
import static dev.steadygain.hal.source.ReadStatus.OK;
import static dev.steadygain.hal.source.ReadStatus.RAIL;
import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.hal.DacSettings;
import dev.steadygain.hal.chip.Chips;
import dev.steadygain.hal.source.ChannelScale;
import dev.steadygain.hal.source.SourceSettings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpiDriversTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "mcp3004, steadygain",
    "mcp3008, steadygain",
    "mcp3204, steadygain",
    "mcp3208, steadygain",
    "mcp3008, linuxfs",
    "mcp3208, linuxfs"
  })
  void eachChannelReadsAsItselfAndAsTheSimulationWould(String chip, String provider)
      throws Exception {
    double[] pins = {-0.2, 3.5, 0.4, 0.9, 1.3, 1.65, 2.213965, 3.1};
    SourceSettings settings = Chips.source(chip);
    // An earlier program left the bus in a mode that the chip cannot follow.
    Emulator bench = new Emulator().adc(chip).volts(pins).set("EMU_SPI_MODE", 1);
    String channels = settings.channels().size() == 4 ? "0,1,2,3" : "0,1,2,3,4,5,6,7";

    Run run = Run.of(bench, "adc=" + chip + " provider=" + provider, "channels=" + channels);

    for (int channel = 0; channel < settings.channels().size(); channel++) {
      assertThat(run.volts(channel)).containsExactly(settings.scale("0").quantise(pins[channel]));
      assertThat(run.outcomes(channel)).containsExactly(channel < 2 ? RAIL : OK);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"steadygain", "linuxfs"})
  void faultsGiveNoValueAndAVanishedDeviceComesBack(String provider) throws Exception {
    // Ticks 6 and 7 find the device gone, as does the first attempt to reopen it.
    Emulator bench = new Emulator().adc("mcp3008").volts(1.65).adcFaults("fail@2,stuck@4,gone@6-7");

    Run run = Run.of(bench, "adc=mcp3008 provider=" + provider, "ticks=9");

    assertThat(run.outcomes(0))
        .containsExactly(OK, BUS_ERROR, OK, MISO_STUCK_HIGH, OK, BUS_ERROR, BUS_ERROR, OK, OK);
    assertThat(run.values(0)).hasSize(5).containsOnly(1.65);
  }

  @ParameterizedTest
  @CsvSource({
    "mcp4922, 3.3, 0, 1, steadygain",
    "mcp4822, 2.048, 1, 0, steadygain",
    "mcp4822, 4.096, 0, 1, steadygain",
    "mcp4922, 3.3, 1, 0, linuxfs"
  })
  void dacBesideTheAdcDrivesBothOutputs(
      String chip, double vref, int bus, int select, String provider) throws Exception {
    Path log = folder.resolve("dac.csv");
    Emulator bench =
        new Emulator()
            .adc("mcp3208")
            .dac(chip)
            .wire(0, 2)
            .wire(1, 6)
            .dacLog(log)
            .dacFaults("fail@5")
            .set("EMU_DAC_BUS", bus)
            .set("EMU_DAC_SELECT", select);

    Run run =
        Run.of(
            bench,
            "adc=mcp3208 provider=" + provider,
            "channels=2,6",
            "ticks=3",
            "dac=%s vref=%s bus=%s chip_select=%s provider=%s"
                .formatted(chip, vref, bus, select, provider));

    assertThat(run.written()).containsExactly(true, true, false);
    assertThat(
            Files.readAllLines(log).stream().map(line -> line.substring(0, line.lastIndexOf(','))))
        .containsExactly("0,500", "1,577", "0,1500", "1,1577", "1,2577");
    ChannelScale adc = Chips.source("mcp3208").scale("0");
    assertThat(run.volts(0).get(2)).isEqualTo(adc.quantise(1500 * vref / 4096));
    assertThat(run.volts(1).get(2)).isEqualTo(adc.quantise(2577 * vref / 4096));
  }

  @Test
  void readsWritesFaultsAndReopeningAllocateNothing() throws Exception {
    String faults = "fail@100,short@200,stuck@300,gone@400-420";
    Emulator bench =
        new Emulator()
            .adc("mcp3008")
            .dac("mcp4922")
            .volts(1.65)
            .adcFaults(faults)
            .dacFaults(faults);

    Run run = Run.of(bench, "adc=mcp3008", "dac=mcp4922", "ticks=20000");

    assertThat(run.allocated()).isZero();
    assertThat(run.outcomes(0).subList(198, 201))
        .as("a short transfer")
        .containsExactly(OK, BUS_ERROR, OK);
    assertThat(run.written().subList(98, 101)).containsExactly(true, false, true);
    assertThat(run.outcomes(0).subList(420, 20000)).containsOnly(OK);
    assertThat(run.written().subList(420, 20000)).containsOnly(true);
  }

  @Test
  void playedCodesPassThroughTheStageAndAMiswiredInputSeesNoDac() throws Exception {
    Path codes = Files.write(folder.resolve("codes.csv"), List.of("a,b", "600,7", "1400,8"));
    Emulator bench =
        new Emulator()
            .adc("mcp3208")
            .dac("mcp4922")
            .playCodes(codes)
            .stage(0, 0, 4, 1.65)
            .wire(1, 5);

    Run run = Run.of(bench, "adc=mcp3208", "dac=mcp4922", "channels=0,1", "ticks=3");

    DacSettings steps = Chips.dac("mcp4922");
    assertThat(run.volts(0))
        .isEqualTo(IntStream.of(2048 + 400, 2048 - 400, 0).mapToObj(steps::volts).toList());
    assertThat(run.volts(1)).isEqualTo(IntStream.of(7, 8, 8).mapToObj(steps::volts).toList());
  }

  @Test
  void aMissingOrForbiddenBusSaysHowToEnableIt() throws Exception {
    assertThat(Run.of(new Emulator(), "adc=mcp3008").refusal())
        .contains("/dev/spidev0.0 does not exist", "raspi-config nonint do_spi 0");
    assertThat(
            Run.of(new Emulator().adc("mcp3008").noPermission(), "adc=mcp3008 provider=linuxfs")
                .refusal())
        .contains("no permission to open /dev/spidev0.0", "usermod -aG spi");
  }
}
