package dev.steadygain.hal.chip.sysfs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.steadygain.hal.chip.Chips;
import dev.steadygain.hal.source.ReadStatus;
import dev.steadygain.hal.source.Source;
import dev.steadygain.hal.source.SourceRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@EnabledOnOs(OS.LINUX)
class HwmonAndOneWireTest {
  private static final String PROBE = "bus/w1/devices/28-0316a2794aff/temperature";

  @TempDir Path sysfs;
  private double[] values;
  private ReadStatus[] outcomes;

  @BeforeEach
  void createDevices() throws IOException {
    System.setProperty("steadygain.sysfs", sysfs.toString());
    write("class/hwmon/hwmon0/name", "cpu_thermal");
    write("class/hwmon/hwmon0/temp1_input", "51000");
    write("class/hwmon/hwmon1/name", "ina219");
    write("class/hwmon/hwmon1/in1_input", "3712");
    write("class/hwmon/hwmon1/curr1_input", "-1250");
    write("class/hwmon/hwmon1/power1_input", "4640000");
    write("class/hwmon/hwmon2/name", "aht10");
    write("class/hwmon/hwmon2/temp1_input", "-5500");
    write("class/hwmon/hwmon2/humidity1_input", "45250");
    write("class/hwmon/hwmon2/update_interval", "200000");
    write("bus/w1/devices/w1_bus_master1/name", "w1_bus_master1");
    write(PROBE, "21437");
  }

  @AfterEach
  void forgetDevices() {
    System.clearProperty("steadygain.sysfs");
  }

  @Test
  void hwmonGivesVoltsAmperesAndWatts() {
    try (Source monitor = open("hwmon", "ina219", "in1", "curr1", "power1")) {
      monitor.read(values, outcomes);
    }

    assertThat(values).containsExactly(3.712, -1.25, 4.64);
  }

  @Test
  void aReadingThatTheDriverKeepsIsGivenOnce() {
    try (Source sensor = open("hwmon", "aht10", "temp1", "humidity1")) {
      sensor.read(values, outcomes);
      assertThat(values).containsExactly(-5.5, 45.25);

      sensor.read(values, outcomes);
      assertThat(outcomes).containsOnly(ReadStatus.NOT_FRESH);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "21437, -10125, OK, -10.125",
    "21437, 85000, CHIP_RESET, NaN",
    "84500, 85000, OK, 85",
    "21437, '', BUS_ERROR, NaN",
    "21437, -127000, BUS_ERROR, NaN"
  })
  void aDs18b20sValueAtPowerUpIsNoReading(
      String before, String next, ReadStatus outcome, double degrees) throws IOException {
    write(PROBE, before);
    try (Source probe = open("ds18b20", "", "temperature")) {
      probe.read(values, outcomes);
      write(PROBE, next);
      probe.read(values, outcomes);
    }

    assertThat(outcomes).containsExactly(outcome);
    assertThat(values).containsExactly(degrees);
  }

  @Test
  void mistakesNameTheCure() throws IOException {
    assertThatThrownBy(() -> open("hwmon", "", "temp1"))
        .hasMessageContainingAll("device is missing", "probe");
    assertThatThrownBy(() -> open("hwmon", "ina226", "in1"))
        .hasMessageContainingAll("hwmon1 (ina219)", "new_device");
    assertThatThrownBy(() -> open("hwmon", "ina219", "in2"))
        .hasMessageContaining("write curr1, in1 or power1");
    assertThatThrownBy(() -> open("ds18b20", "28-1", "temperature"))
        .hasMessageContainingAll("28-0316a2794aff", "w1-gpio");

    write("bus/w1/devices/28-000005e2fdc3/temperature", "0");
    assertThatThrownBy(() -> open("ds18b20", "", "temperature"))
        .hasMessage("several devices fit: set device to one of 28-000005e2fdc3, 28-0316a2794aff");
  }

  @Test
  void twinsAreToldApartByTheirPlaceOnTheBus() throws IOException {
    write("class/hwmon/hwmon3/name", "ina219");
    write("class/hwmon/hwmon3/in1_input", "12000");
    Files.createSymbolicLink(
        sysfs.resolve("class/hwmon/hwmon3/device"),
        Files.createDirectories(sysfs.resolve("devices/1-0041")));

    assertThatThrownBy(() -> open("hwmon", "ina219", "in1"))
        .hasMessageContaining("hwmon3 (1-0041)");
    try (Source monitor = open("hwmon", "1-0041", "in1")) {
      monitor.read(values, outcomes);
    }
    assertThat(values).containsExactly(12);
  }

  private Source open(String chip, String device, String... channels) {
    values = new double[channels.length];
    outcomes = new ReadStatus[channels.length];
    return Chips.source(Map.of("chip", chip, "device", device))
        .open(new SourceRequest(List.of(channels), 1, false));
  }

  private void write(String file, String text) throws IOException {
    Files.createDirectories(sysfs.resolve(file).getParent());
    Files.writeString(sysfs.resolve(file), text + "\n");
  }
}
