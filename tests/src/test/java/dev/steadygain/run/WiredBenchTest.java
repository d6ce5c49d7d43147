package dev.steadygain.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.steadygain.emulator.Emulator;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Channels, DACs and the commands that check them. */
class WiredBenchTest {
  @TempDir Path folder;

  private Csv run(Emulator bench, int samples) throws Exception {
    Path file = folder.resolve("run.csv");
    try (Device device = Device.start(folder, bench, "run model.gains -o run.csv")) {
      device.await(() -> Csv.read(file).taken().rows() >= samples);
      device.terminate();
    }
    return Csv.read(file).taken();
  }

  private String output(int status, Emulator bench, String arguments) throws Exception {
    try (Device device = Device.start(folder, bench, arguments)) {
      assertThat(device.exit()).as(device.errors()).isEqualTo(status);
      assertThat(device.errors()).isEmpty();
      return device.output();
    }
  }

  @Test
  void channels4To7AreEachReadAsThemselvesAndEstimatesGoOutOnTheDac() throws Exception {
    StringBuilder model =
        new StringBuilder(
            """
            rate = 200
            adc = {chip = "mcp3208", vref = 4}
            dac = {chip = "mcp4922", vref = 4, writes = ["x7", "2*x4"]}
            """);
    for (int pin : new int[] {6, 4, 7, 5}) {
      model.append(
          """
          state.xN = {noise = 1}
          sensor.pinN = {reads = "xN", noise_sd = 0.01, channel = N}
          """
              .replace("N", Integer.toString(pin)));
    }
    Device.design(folder, model.toString());
    Path dacLog = folder.resolve("dac.log");
    Emulator bench = new Emulator().adc("mcp3208").dac("mcp4922").dacLog(dacLog);
    bench.set("EMU_ADC_VREF", 4).set("EMU_DAC_VREF", 4).volts(3, 3, 3, 3, 1, 1.25, 1.5, 1.75);

    Csv rows = run(bench, 5);

    for (int pin = 4; pin <= 7; pin++) {
      assertThat(rows.numbers("pin" + pin)).containsOnly(pin / 4.0);
      assertThat(rows.numbers("x" + pin)).containsOnly(pin / 4.0);
    }
    assertThat(Files.readAllLines(dacLog)).containsOnly("0,1792,1.75", "1,2048,2");
  }

  @Test
  void feedbackFollowsASignalThatWouldSaturateItsAmplifier() throws Exception {
    Path example = Path.of(System.getProperty("steadygain.root"), "config/examples/feedback.toml");
    Device.design(folder, Files.readString(example));
    // Amplified 50 times, this ramp spans more than the ADC's whole range.
    List<Double> signal = IntStream.range(0, 400).mapToObj(n -> 1.65 + n * 2e-4).toList();
    Path played =
        Files.write(folder.resolve("signal"), signal.stream().map(String::valueOf).toList());
    Emulator bench = new Emulator().adc("mcp3008").dac("mcp4922").playVolts(played);

    Csv rows = run(bench.stage(0, 0, 50, 1.65).noise(0.01, 1), signal.size());

    List<Double> estimates = rows.numbers("signal");
    List<Double> sds = rows.numbers("signal_sd");
    assertThat(rows.column("status")).containsOnly("ok");
    for (int n = 0; n < signal.size(); n++) {
      assertThat(estimates.get(n)).isCloseTo(signal.get(n), within(5 * sds.get(n)));
    }
    assertThat(Collections.min(sds)).as("once settled").isLessThan(3.3 / 1024 / 10);
  }

  /** Left to run freely, this chip would report conversions from before the DAC's last write. */
  @Test
  void feedbackThroughASlowAdcNeverSeesAnOldOutput() throws Exception {
    Device.design(
        folder,
        """
        rate = 80
        state.signal = {noise = 0.02, initial = 1.65, initial_sd = 0.01}
        sensor.amplifier = {reads = "1.65 + 50*signal", noise_sd = 0.01}
        filter = {kind = "feedback"}
        adc = {chip = "ads1115", data_rate = 128}
        dac = {chip = "mcp4725", writes = "signal"}
        """);
    Emulator bench = new Emulator().adc("ads1115").dac("mcp4725").volts(1.66).stage(0, 0, 50, 1.65);

    Csv rows = run(bench, 20);

    assertThat(rows.column("status")).containsOnly("ok");
    assertThat(rows.numbers("signal"))
        .allSatisfy(
            signal -> assertThat(signal).isCloseTo(1.66, within(rows.numbers("signal_sd").get(0))));
  }

  @Test
  void anIioDeviceIsReadInVoltsAndMayFallSilentAndReturn() throws Exception {
    Path iio = Files.createDirectory(folder.resolve("iio"));
    Path raw = Files.writeString(iio.resolve("in_voltage2_raw"), "3000\n");
    Files.writeString(iio.resolve("in_voltage_scale"), "0.5\n");
    Device.design(
        folder,
        """
        rate = 200
        state.level = {noise = 1}
        sensor.probe = {reads = "level", noise_sd = 0.01, channel = 2}
        adc = {chip = "iio", device = "%s"}
        """
            .formatted(iio));
    Path file = folder.resolve("run.csv");

    try (Device device = Device.start(folder, new Emulator(), "run model.gains -o run.csv")) {
      device.await(() -> Csv.read(file).taken().rows() > 0);
      Files.writeString(raw, "");
      device.await(() -> Files.readString(file).contains("stale bus-error"));
      Files.writeString(raw, "2000\n");
      device.await(() -> Csv.read(file).column("probe").contains("1"));
      device.terminate();
    }

    assertThat(Csv.read(file).column("probe")).containsOnly("1.5", "", "1");
  }

  @Test
  void probeMeasuresTheNoiseOnAPin() throws Exception {
    Emulator bench = new Emulator().adc("mcp3208").volts(1.5).noise(0.02, 1);

    String json = output(0, bench, "probe --chip mcp3208 --channel 0 --duration 0.5 --json");

    JsonObject report = JsonParser.parseString(json).getAsJsonObject();
    JsonObject pin = report.getAsJsonArray("channels").get(0).getAsJsonObject();
    // The mean's standard error, which that of the scatter does not exceed.
    double error = 0.02 / Math.sqrt(report.get("readings").getAsDouble());
    assertThat(pin.get("volts").getAsDouble()).isCloseTo(1.5, within(4 * error));
    assertThat(pin.get("noise_volts").getAsDouble()).isCloseTo(0.02, within(4 * error));
  }

  @Test
  void probeShowsEachChannelOfAChip() throws Exception {
    Emulator bench = new Emulator().adc("mcp3004").set("EMU_ADC_VREF", 4).volts(1, 0, 2.5, 4);

    assertThat(output(0, bench, "probe --chip mcp3004 --vref 4 --duration 0.02"))
        .contains(
            """
                  0    1.0000    1.0000    1.0000   0.000000  ok
                  1    0.0000    0.0000    0.0000   0.000000  rail
                  2    2.5000    2.5000    2.5000   0.000000  ok
                  3    3.9961    3.9961    3.9961   0.000000  rail
            """,
            "channel 2: noise_sd = 0.0012");
  }

  @Test
  void probeFailsWhenAModelsChipDoesNotAnswer() throws Exception {
    Device.design(folder, Device.level(100));
    Emulator unplugged = Device.levelBench().adcFaults("stuck@1-");

    assertThat(output(1, unplugged, "probe model.gains --duration 0.02 --json"))
        .contains("\"name\":\"probe\",\"volts\":null", "\"status\":[\"miso-high\"]");
  }

  @Test
  void benchClaimsNoRateForAConverterThatGivesNoSamples() throws Exception {
    Device.design(folder, Device.level(1000));

    assertThat(
            output(
                0, Device.levelBench().adcFaults("stuck@1-"), "bench model.gains --duration 0.04"))
        .contains(
            "with the converters",
            "of 40 ticks",
            "no rate was kept up",
            "miso-high",
            "limit     150,000 a second");
  }
}
