package dev.steadygain.fit;

import static dev.steadygain.replay.Invocation.realLog;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.steadygain.log.LogOptions;
import dev.steadygain.log.LogReader;
import dev.steadygain.log.LogRequest;
import dev.steadygain.model.Channel;
import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import dev.steadygain.reference.KalmanPass;
import dev.steadygain.replay.Invocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RealFitsTest {
  private static final String PENDULUM =
      """
      rate = 1000
      [parameters]
      w = 30
      d = 1
      noise = 1
      noise_sd = 1
      [state.angle]
      drift = "speed"
      [state.speed]
      drift = "-w*sin(angle) - d*speed"
      noise = "noise"
      [sensor.encoder]
      reads = "angle * 180/pi"
      noise_sd = "noise_sd"
      """;

  private static final String THERMAL =
      """
      rate = 1
      [parameters]
      gain = 0.01
      leak = 0.001
      tau = 100
      lag = 10
      room = 20
      noise = 0.1
      noise_sd = 0.1
      [input.heater_1]
      [input.heater_2]
      [state.heater]
      drift = "gain*heater_1 + leak*heater_2 + (room - heater)/tau"
      noise = "noise"
      [state.probe]
      drift = "(heater - probe)/lag"
      [sensor.temperature_1]
      reads = "probe"
      noise_sd = "noise_sd"
      """;

  @TempDir Path folder;

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "nile.csv,volume,100",
    "pendulum_encoder.txt,1,5000",
    "phypidaq_pi_volts.csv,1,444",
    "ppg_adc_counts.csv,hr,15000",
    "rigol_ds2072a.csv,CH1,1400",
    "tclab_two_heater.txt,Temperature 1,599"
  })
  void eachLogFitsAndReplaysWithNoFlagButItsColumn(String name, String column, int rows)
      throws IOException {
    Path model = folder.resolve("model.toml");
    Path output = folder.resolve("out.csv");
    Invocation.succeeding("fit", realLog(name), "--column", column, "-o", model);
    Invocation.succeeding("replay", model, realLog(name), "--column", column, "-o", output);
    assertThat(Files.readAllLines(output)).hasSize(rows + 1).last().asString().endsWith(",ok");
  }

  @Test
  void nileHasThePublishedVariances() {
    Invocation fit =
        Invocation.succeeding("fit", realLog("nile.csv"), "--shape", "level", "--json");
    assertThat(Math.pow(fit.number("parameters", "noise_sd"), 2))
        .isCloseTo(15099, withinPercentage(0.5));
    assertThat(Math.pow(fit.number("parameters", "noise"), 2))
        .isCloseTo(1469.1, withinPercentage(0.5));
    assertThat(logLikelihood(fit)).isCloseTo(-632.55, within(0.01));
    assertThat(fit.err()).contains("The model fits").doesNotContain("warning");
  }

  @Test
  void thePendulumsSineBeatsTheLinearOscillator() throws IOException {
    Path log = realLog("pendulum_encoder.txt");
    Path model = Files.writeString(folder.resolve("pendulum.toml"), PENDULUM);
    Invocation sine =
        Invocation.succeeding(
            "fit", log, "--model", model, "--free", "w,d,noise,noise_sd", "--json");
    Invocation linear = Invocation.succeeding("fit", log, "--shape", "oscillator", "--json");
    assertThat(sine.number("parameters", "w"))
        .isCloseTo(113, within(2 * sine.number("standard_errors", "w")));
    assertThat(sine.number("standard_errors", "w")).isLessThan(3);
    assertThat(sine.number("parameters", "d"))
        .isCloseTo(0.6, within(sine.number("standard_errors", "d")));
    assertThat(sine.number("standard_errors", "d")).isLessThan(0.3);
    assertThat(logLikelihood(sine) - logLikelihood(linear)).isCloseTo(150, withinPercentage(10));
  }

  @Test
  void aThermalModelBeatsALevelOnTheHalfThatItHasNotSeen() throws IOException {
    Path log = realLog("tclab_two_heater.txt");
    Path half = Files.write(folder.resolve("half.txt"), Files.readAllLines(log).subList(0, 301));
    Path guess = Files.writeString(folder.resolve("guess.toml"), THERMAL);
    Path thermal = folder.resolve("thermal.toml");
    Path level = folder.resolve("level.toml");
    Invocation.succeeding(
        "fit",
        half,
        "--model",
        guess,
        "--free",
        "gain,leak,tau,lag,room,noise,noise_sd",
        "-o",
        thermal);
    Invocation.succeeding("fit", half, "--shape", "level", "--column", "4", "-o", level);
    assertThat(laterPredictionError(thermal, log)).isLessThan(laterPredictionError(level, log));
  }

  @Test
  void theScaleAloneGivesAFilterThatIsStillAtRestAndQuickWhenPoured() throws IOException {
    Path log = Invocation.sharedFile("jobs/scale.csv");
    Fitted fit = Fitted.of(folder, log, "--column", "grams", "--shape", "steps");
    double[] level = Fitted.column(fit.replay(log), "level");
    assertThat(Fitted.error(level, Fitted.column(log, "rest"), 0)).isLessThan(0.018);
    assertThat(Fitted.error(level, Fitted.column(log, "pour"), 0)).isLessThan(0.16);
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"0.5,0.5,0.5", "1.5,0.5,1.5"})
  void aBatterysConstantsComeBackFromHalfWrong(double r0, double r1, double tau)
      throws IOException {
    Path log = Invocation.sharedFile("jobs/battery.csv");
    Path model = Path.of(System.getProperty("steadygain.root"), "config/examples/battery.toml");
    Map<String, Double> right = ModelFile.read(model).parameters(Map.of());
    Fitted fit =
        Fitted.of(
            folder,
            log,
            "--model",
            model,
            "--free",
            "r0,r1,tau",
            "--set",
            "r0=" + r0 * right.get("r0"),
            "--set",
            "r1=" + r1 * right.get("r1"),
            "--set",
            "tau=" + tau * right.get("tau"));
    assertThat(
            Fitted.error(Fitted.column(fit.replay(log), "soc"), Fitted.column(log, "true_soc"), 0))
        .isLessThan(0.0035);
  }

  private static double laterPredictionError(Path file, Path log) {
    Model model = ModelFile.read(file).model();
    KalmanPass filter = new KalmanPass(model);
    LogRequest request =
        new LogRequest(
            model.channels().stream().map(Channel::name).toList(),
            OptionalDouble.of(model.rate()),
            LogOptions.of());
    double sum = 0;
    try (LogReader rows = LogReader.open(log, request)) {
      while (rows.next()) {
        filter.step(rows.values());
        sum += rows.tick() < 300 ? 0 : Math.pow(filter.innovation(0), 2);
      }
    }
    return sum;
  }

  private static double logLikelihood(Invocation fit) {
    return fit.json().get("log_likelihood").getAsDouble();
  }
}
