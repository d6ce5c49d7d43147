package dev.steadygain.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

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
