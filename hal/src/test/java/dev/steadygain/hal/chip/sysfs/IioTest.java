package dev.steadygain.hal.chip.sysfs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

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
