package dev.steadygain.emulator;

import static dev.steadygain.hal.source.ReadStatus.CHIP_RESET;
import static dev.steadygain.hal.source.ReadStatus.NOT_FRESH;
import static dev.steadygain.hal.source.ReadStatus.OK;
import static dev.steadygain.hal.source.ReadStatus.RAIL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The MPU-6050 and the HX711, on chips that were emulated from their data sheets. */
class SensorDriversTest {
  @ParameterizedTest
  @CsvSource({"mpu6050, 2, 250, 340", "mpu6500, 16, 2000, 333.87"})
  void anImuIsWokenAndSetUpAgainAfterAResetWithNoWrongReadingOrGarbage(
      String chip, int g, int degrees, double codesPerDegree) throws Exception {
    Emulator bench =
        new Emulator()
            .imu(chip, -1.5, 200, 9.81, 0.25, 0, -3, 28.5)
            .set("EMU_IMU_FAULTS", "reset@40");
    Run run =
        Run.of(
            bench,
            "adc=mpu6050 accel_range=" + g + " gyro_range=" + degrees,
            "channels=accel_x,gyro_z,temperature,accel_y",
            "ticks=160",
            "pause=2000");

    assertThat(run.outcomes(0)).startsWith(OK).contains(CHIP_RESET).endsWith(OK);
    assertThat(run.values(0))
        .allSatisfy(value -> assertThat(value).isCloseTo(-1.5, within(g * 9.80665 / 65536)));
    assertThat(run.values(1))
        .allSatisfy(
            value -> assertThat(value).isCloseTo(-3, within(Math.toRadians(degrees) / 65536)));
    assertThat(run.values(2))
        .allSatisfy(value -> assertThat(value).isCloseTo(28.5, within(0.5 / codesPerDegree)));
    assertThat(run.outcomes(3)).contains(RAIL).doesNotContain(OK);
    assertThat(run.allocated()).isZero();
  }

  @Test
  void anHx711GivesEachSettledResultOnceWithNoGarbage() throws Exception {
    Run run =
        Run.of(
            new Emulator().cell(0, -200_000, 2),
            "adc=hx711 gain=64",
            "channels=counts",
            "ticks=100",
            "pause=2000");

    assertThat(run.values(0))
        .isSorted()
        .doesNotHaveDuplicates()
        .allMatch(counts -> counts > -100_000 && counts < -90_000);
    assertThat(run.outcomes(0)).containsOnly(OK, NOT_FRESH);
    assertThat(run.allocated()).isZero();
  }

  @Test
  void aWrongAddressOrIdentityNamesTheCure() throws Exception {
    Emulator clone = new Emulator().imu("mpu6050", 1).set("EMU_IMU_IDENTITY", "0x98");

    assertThat(Run.of(clone, "adc=mpu6050 address=105", "channels=accel_x").refusal())
        .contains("no mpu6050 answers at address 0x69", "i2cdetect -y 1", "AD0");
    assertThat(Run.of(clone, "adc=mpu6050", "channels=accel_x").refusal())
        .contains("gives the identity 0x98", "identity = 0x98");
    assertThat(Run.of(clone, "adc=mpu6050 identity=152", "channels=accel_x").outcomes(0))
        .containsExactly(OK);
  }

  @Test
  void aForbiddenFileOrPortNamesTheRightThatIsMissing(@TempDir Path folder) throws Exception {
    Path file = Files.writeString(folder.resolve("temperature"), "20000\n");
    Path port = folder.resolve("ttyACM0");

    assertThat(
            Run.of(
                    new Emulator().set("EMU_FORBIDDEN", file),
                    "adc=ds18b20 device=" + folder,
                    "channels=temperature")
                .refusal())
        .contains("no permission to read " + file, "udev rule");
    assertThat(
            Run.of(
                    new Emulator().set("EMU_FORBIDDEN", port),
                    "adc=lines device=" + port,
                    "channels=1")
                .refusal())
        .contains("no permission to open " + port, "usermod -aG dialout");
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"low@1-, DOUT stays low", "stuck@1-, DOUT stays high"})
  void anUnpluggedHx711IsRefusedAndNeverReadsAsZero(String fault, String symptom) throws Exception {
    assertThat(
            Run.of(
                    new Emulator().cell(0, 0, 0).set("EMU_CELL_FAULTS", fault),
                    "adc=hx711",
                    "channels=counts")
                .refusal())
        .contains("no hx711 answers on /dev/spidev0.0", symptom, "SCK goes to MOSI");
  }
}
