package dev.steadygain.emulator;

import static dev.steadygain.hal.source.ReadStatus.BUS_ERROR;
import static dev.steadygain.hal.source.ReadStatus.OK;
import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.hal.chip.Chips;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The kernel's structures and the C library's calls differ between 32 and 64 bits. */
class ArmDriversTest {
  @ParameterizedTest
  @EnumSource(names = {"ARM64", "ARMHF"})
  void anSpiDacDrivesAnI2cAdc(Machine machine) throws Exception {
    Emulator bench =
        new Emulator().adc("ads1115").dac("mcp4922").volts(1.5).wire(1, 3).dacFaults("gone@7");

    Run run = Run.on(machine, bench, "adc=ads1115", "dac=mcp4922", "channels=0,3", "ticks=5");

    assertThat(run.outcomes(0)).containsOnly(OK);
    assertThat(run.volts(0)).containsOnly(1.5);
    assertThat(run.written()).containsExactly(true, true, true, false, true);
    assertThat(run.volts(1).get(4))
        .isEqualTo(Chips.source("ads1115").scale("0").quantise(Exercise.code(4, 1) * 3.3 / 4096));
    assertThat(run.allocated()).isZero();
  }

  @Test
  void iioReadsOn32Bits(@TempDir Path device) throws Exception {
    Files.writeString(device.resolve("in_voltage0_raw"), "3000\n");
    Files.writeString(device.resolve("in_voltage_scale"), "0.5\n");

    Run run = Run.on(Machine.ARMHF, new Emulator(), "adc=iio device=" + device, "ticks=3");

    assertThat(run.volts(0)).containsExactly(1.5, 1.5, 1.5);
  }

  /** Its native library exists only for ARM. */
  @Test
  void linuxfsReadsI2cAndSurvivesAFault() throws Exception {
    Emulator bench = new Emulator().adc("ads1115").volts(1.5).adcFaults("fail@8");

    Run run = Run.on(Machine.ARM64, bench, "adc=ads1115 provider=linuxfs", "ticks=5", "pause=2000");

    assertThat(run.outcomes(0)).containsExactly(OK, OK, BUS_ERROR, OK, OK);
    assertThat(run.values(0)).containsOnly(1.5);
  }
}
