package dev.steadygain.fit;

import static dev.steadygain.fit.Fitted.column;
import static dev.steadygain.fit.Fitted.error;
import static dev.steadygain.fit.Fitted.series;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonObject;
import dev.steadygain.replay.Invocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReferenceFitTest {
  private static final int ROWS = 1500;

  @TempDir Path folder;
  private final Random random = new Random(1);
  private final double[] truth = series(ROWS, k -> Math.sin(k / 150.0));

  /** A ripple makes the likeliest level follow the samples, and so the worst filter. */
  private final double[] readings =
      series(ROWS, k -> truth[k] + 0.5 * Math.sin(k / 2.0) + 0.02 * random.nextGaussian());

  private static JsonObject reference(Fitted fit) {
    return fit.run().json().getAsJsonArray("references").get(0).getAsJsonObject();
  }

  @Test
  void makesTheErrorLeastAndReportsItOnTheLastThirdWithAnHonestSd() throws IOException {
    Path log = Fitted.log(folder, 10, "z,truth", readings, truth);
    Fitted fit =
        Fitted.of(folder, log, "--column", "z", "--shape", "level", "--reference", "level=truth");
    JsonObject reference = reference(fit);
    assertThat(reference.get("rows").getAsInt()).isEqualTo(ROWS / 3);
    assertThat(reference.get("untuned_rms").getAsDouble()).isGreaterThan(0.3);
    Path rows = fit.replay(log);
    double error = error(column(rows, "level"), truth, 2 * ROWS / 3);
    assertThat(reference.get("rms").getAsDouble())
        .isCloseTo(error, withinPercentage(1))
        .isLessThan(0.1);
    assertThat(column(rows, "level_sd")[ROWS - 1]).isCloseTo(error, withinPercentage(25));
  }

  @Test
  void whatIsHeldBackHasNoSayInTheValues() throws IOException {
    Object[] flags = {"--column", "z", "--shape", "level", "--reference", "level=truth"};
    Fitted fit = Fitted.of(folder, Fitted.log(folder, 10, "z,truth", readings, truth), flags);
    double[] spoilt = series(ROWS, k -> truth[k] + (k < 2 * ROWS / 3 ? 0 : 10));
    Fitted other = Fitted.of(folder, Fitted.log(folder, 10, "z,truth", readings, spoilt), flags);
    assertThat(other.run().json().get("parameters")).isEqualTo(fit.run().json().get("parameters"));
    assertThat(reference(other).get("rms").getAsDouble()).isCloseTo(10, within(0.2));
  }

  @Test
  void tunesAnOutputOfAModelWithNoSensorToASparseReference() throws IOException {
    Path model =
        Files.writeString(
            folder.resolve("meter.toml"),
            """
            rate = 10
            [parameters]
            gain = 1
            [input.flow]
            [state.volume]
            drift = "gain*flow"
            initial = 0
            [output.litres]
            value = "1000*volume"
            """);
    Path log =
        Fitted.log(
            folder,
            10,
            "flow,weighed",
            series(300, k -> 2),
            series(300, k -> k % 10 == 0 ? 1.07 * 200 * k : Double.NaN));
    Invocation.of("fit", log, "--model", model, "--free", "gain")
        .assertRefused("no sensor", "--reference litres=");
    Fitted fit =
        Fitted.of(folder, log, "--model", model, "--free", "gain", "--reference", "litres=weighed");
    assertThat(fit.value("gain")).isCloseTo(1.07, within(1e-4));
    assertThat(Files.readString(fit.file())).contains("is tuned to the reference");
  }

  @Test
  void takesTheErrorOfAWrappingOutputTheShortWayRound() throws IOException {
    Path model =
        Files.writeString(
            folder.resolve("turn.toml"),
            """
            rate = 10
            parameters = { gain = 1 }
            input.gyro = {}
            state.turned = { drift = "gain*gyro", initial = 0 }
            output.bearing = { value = "turned", period = 360 }
            """);
    Path log =
        Fitted.log(
            folder,
            10,
            "gyro,compass",
            series(300, k -> 30),
            series(300, k -> Math.IEEEremainder(1.02 * 3 * k, 360)));
    Fitted fit =
        Fitted.of(
            folder, log, "--model", model, "--free", "gain", "--reference", "bearing=compass");
    assertThat(fit.value("gain")).isCloseTo(1.02, within(1e-4));
    assertThat(reference(fit).get("rms").getAsDouble()).isLessThan(0.1);
  }

  @Test
  void refusesAReferenceForNoStateOrWithTooFewValues() throws IOException {
    Path log =
        Fitted.log(folder, 10, "z,truth", readings, series(ROWS, k -> k < 5 ? 1 : Double.NaN));
    Invocation.of("fit", log, "--column", "z", "--shape", "level", "--reference", "speed=truth")
        .assertRefused("no state speed", "level");
    Invocation.of("fit", log, "--column", "z", "--shape", "level", "--reference", "level=truth")
        .assertRefused("has 5 values");
  }
}
