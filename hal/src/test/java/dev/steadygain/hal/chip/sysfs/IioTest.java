package dev.steadygain.hal.chip.sysfs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import dev.steadygain.hal.HardwareException;
import dev.steadygain.hal.chip.Chips;
import dev.steadygain.hal.clock.ManualClock;
import dev.steadygain.hal.source.ReadStatus;
import dev.steadygain.hal.source.Source;
import dev.steadygain.hal.source.SourceRequest;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@EnabledOnOs(OS.LINUX)
class IioTest {
  private static final long SECOND = 1_000_000_000;

  @TempDir Path sysfs;
  private Path root;
  private final ManualClock clock = new ManualClock(SECOND);
  private final double[] volts = new double[2];
  private final ReadStatus[] outcomes = new ReadStatus[2];

  @AfterEach
  void forgetDevices() {
    System.clearProperty("steadygain.sysfs");
  }

  @BeforeEach
  void createDevices() throws IOException {
    System.setProperty("steadygain.sysfs", sysfs.toString());
    root = sysfs.resolve("bus/iio/devices");
    write("iio:device0/name", "bmp280");
    write("iio:device1/name", "ads1015");
    write("iio:device1/in_voltage_scale", "2.000000000");
    write("iio:device1/in_voltage0_raw", "825");
    write("iio:device1/scan_elements/in_voltage0_type", "le:s12/16>>4");
    write("iio:device1/in_voltage3_raw", "1100");
    write("iio:device1/in_voltage3_scale", "0.125000000");
    write("iio:device1/in_voltage3_offset", "-100");
  }

  @Test
  void aChannelsOwnScaleAndOffsetBeatTheSharedOnes() {
    try (Source adc = open("", 0, 3)) {
      adc.read(volts, outcomes);
    }

    assertThat(volts).containsExactly(1.65, 0.125);
    assertThat(outcomes).containsOnly(ReadStatus.OK);
  }

  @ParameterizedTest
  @CsvSource({
    "-5, OK, -0.01",
    "2047, RAIL, 4.094",
    "-2048, RAIL, -4.096",
    "'', BUS_ERROR, NaN",
    "-, BUS_ERROR, NaN",
    "12x, BUS_ERROR, NaN"
  })
  void eachReadStartsFromTheTopOfTheFile(String raw, ReadStatus outcome, double expected)
      throws IOException {
    try (Source adc = open("ads1015", 0, 3)) {
      adc.read(volts, outcomes);
      write("iio:device1/in_voltage0_raw", raw);
      adc.read(volts, outcomes);
    }

    assertThat(volts).containsExactly(expected, 0.125);
    assertThat(outcomes).containsExactly(outcome, ReadStatus.OK);
  }

  @Test
  void aDeviceThatReturnsIsReadWithItsNewScale() throws IOException {
    try (Source adc = open("iio:device1", 0)) {
      Files.delete(root.resolve("iio:device1/in_voltage0_raw"));
      assertThat(adc.reopen()).isFalse();
      adc.read(volts, outcomes);
      assertThat(outcomes).startsWith(ReadStatus.BUS_ERROR);

      write("iio:device1/in_voltage0_raw", "500");
      write("iio:device1/in_voltage_scale", "3");
      assertThat(adc.reopen()).isTrue();
      adc.read(volts, outcomes);
      assertThat(volts).startsWith(1.5);
    }
  }

  @Test
  void inTheTickReadingAndReopeningAllocateNothing() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    try (Source adc = open(root.resolve("iio:device1").toString(), true, "0", "3")) {
      // Loading and compiling allocate once, in whichever round they fall; a leak would in all.
      long[] allocated = new long[10];
      for (int round = 0; round < allocated.length; round++) {
        long before = threads.getCurrentThreadAllocatedBytes();
        tick(adc, 100);
        allocated[round] = threads.getCurrentThreadAllocatedBytes() - before;
      }
      assertThat(allocated).contains(0);
    }
  }

  @Test
  void mistakesNameWhatThereIs() throws IOException {
    assertThatThrownBy(() -> open("mcp3008", 0))
        .isInstanceOf(HardwareException.class)
        .hasMessageContaining("iio:device1 (ads1015)");
    assertThatThrownBy(() -> open("", 2))
        .hasMessageContainingAll("no channel 2", "voltage0 or voltage3");
    assertThatThrownBy(() -> open("", false, "pressure")).hasMessageContaining("dtoverlay");
    write("iio:device0/in_voltage0_raw", "1");
    assertThatThrownBy(() -> open("", 0)).hasMessageContaining("several");
    assertThatThrownBy(() -> open("bmp280", 0)).hasMessageContaining("no scale");
  }

  @ParameterizedTest
  @CsvSource({
    "temp, in_temp_input=23450, 23.45",
    "pressure, in_pressure_input=101.325000000, 101325",
    "humidityrelative, in_humidityrelative_input=45250, 45.25",
    "temp, in_temp_raw=-1000 in_temp_offset=12420 in_temp_scale=2.5, 28.55",
    "temp_object, in_temp_object_raw=15000 in_temp_offset=-13657.5 in_temp_scale=20, 26.85",
    "accel_x, in_accel_x_raw=-1000 in_accel_scale=0.000598, -0.598",
    "anglvel_z, in_anglvel_z_raw=100 in_anglvel_scale=0.001064724, 0.1064724",
    "magn_y, in_magn_y_raw=100 in_magn_scale=1 in_magn_y_scale=0.005, 0.00005",
    "current3, in_current3_raw=400 in_current3_scale=2.5, 1",
    "voltage0-voltage1, in_voltage0-voltage1_raw=-8 in_voltage-voltage_scale=2 in_voltage_scale=9,"
        + " -0.016",
    "0-1, in_voltage0-voltage1_raw=-8 in_voltage0-voltage1_scale=2, -0.016",
    "illuminance, in_illuminance_input=320.5 in_illuminance_raw=7, 320.5",
    "proximity, in_proximity_raw=77, 77",
    "voltage0, name=mcp3008 in_voltage0_raw=512 in_voltage_scale=, 1.65",
    "voltage0, name=mcp3208 in_voltage0_raw=1024, 0.825",
    "voltage0, name=hx711 in_voltage0_raw=8387608 in_voltage0_scale=0.001, -0.001"
  })
  void eachKindOfChannelComesInItsUnit(String channel, String files, double expected)
      throws IOException {
    for (String file : files.split(" ", -1)) {
      write(
          "iio:device2/" + file.substring(0, file.indexOf('=')),
          file.substring(file.indexOf('=') + 1));
    }
    try (Source sensor = open("iio:device2", false, channel)) {
      sensor.read(volts, outcomes);
    }

    assertThat(volts[0]).isCloseTo(expected, within(1e-12 * Math.abs(expected)));
    assertThat(outcomes).startsWith(ReadStatus.OK);
  }

  @Test
  void anMcp3422IsKnownByItsDriverAndGivesVolts() throws IOException {
    Path chip = Files.createDirectories(sysfs.resolve("devices/i2c-1/1-0068"));
    Files.createSymbolicLink(chip.resolve("driver"), Path.of("../../../bus/i2c/drivers/mcp3422"));
    Files.createSymbolicLink(
        root.resolve("iio:device2"), Files.createDirectory(chip.resolve("iio:device2")));
    write("iio:device2/name", "1-0068");
    write("iio:device2/in_voltage0_raw", "1500");
    write("iio:device2/in_voltage1_raw", "2047");
    write("iio:device2/in_voltage_scale", "0.001000000");
    write("iio:device2/in_voltage_sampling_frequency", "240");
    try (Source adc = open("mcp3422", 0, 1)) {
      adc.read(volts, outcomes);
    }

    assertThat(volts).containsExactly(1.5, 2.047);
    assertThat(outcomes).containsExactly(ReadStatus.OK, ReadStatus.RAIL);
  }

  @ParameterizedTest
  @CsvSource({"128, 128", "860, 860", "'', 128"})
  void noConversionIsCountedTwice(String stated, int conversions) throws IOException {
    write("iio:device1/in_voltage0_sampling_frequency", stated);
    clock.stop();
    int readings = 0;
    try (Source adc = open("ads1015", 0)) {
      for (int tick = 0; tick < 10_000; tick++) {
        adc.read(volts, outcomes);
        readings += outcomes[0].hasValue() ? 1 : 0;
        clock.advanceMillis(0.1);
      }
    }

    // In that second the slowest oscillator makes nine tenths of the stated conversions.
    assertThat(readings).isBetween(conversions * 8 / 10, conversions * 9 / 10 + 1);
  }

  @Test
  void aDeviceIsFoundAgainByNameWhenAnotherTakesItsNumber() throws IOException {
    try (Source adc = open("ads1015", 0)) {
      Files.move(root.resolve("iio:device1"), sysfs.resolve("unplugged"));
      write("iio:device1/name", "other");
      write("iio:device1/in_voltage0_raw", "1");
      assertThat(adc.reopen()).isFalse();
      adc.read(volts, outcomes);
      assertThat(outcomes).startsWith(ReadStatus.BUS_ERROR);

      Files.move(sysfs.resolve("unplugged"), root.resolve("iio:device7"));
      assertThat(adc.reopen()).isTrue();
      adc.read(volts, outcomes);
      assertThat(volts).startsWith(1.65);
    }
  }

  private void tick(Source adc, int times) {
    for (int i = 0; i < times; i++) {
      adc.read(volts, outcomes);
      adc.reopen();
    }
  }

  private Source open(String device, int... channels) {
    return open(
        device, false, IntStream.of(channels).mapToObj(Integer::toString).toArray(String[]::new));
  }

  private Source open(String device, boolean behindDac, String... channels) {
    return ((IioSettings) Chips.source(Map.of("chip", "iio", "device", device)))
        .open(new SourceRequest(List.of(channels), 100, behindDac), clock);
  }

  private void write(String file, String text) throws IOException {
    Files.createDirectories(root.resolve(file).getParent());
    Files.writeString(root.resolve(file), text + "\n");
  }
}
