package dev.steadygain.replay;

import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.theory.Experiment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A clipped signal is predicted perfectly, so the innovations alone would call it a good fit. */
class ClippingTest {
  private static final String CLIPPED = "of the samples are clipped at a rail";
  private static final String HELD = "level: the estimate was held at an end of its range";
  private static final String MODEL =
      """
      rate = 100
      [state.level]
      noise = 0.001
      range = [0, %s]
      [sensor.probe]
      reads = "%s"
      noise_sd = 0.01
      channel = 0
      [adc]
      chip = "mcp3008"
      vref = 3.3
      """;

  @TempDir Path folder;

  private static Experiment model(double top, String reads) {
    return Experiment.of(MODEL.formatted(top, reads));
  }

  private Path steadyLog(double volts) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    StringBuilder rows = new StringBuilder("probe\n");
    for (int i = 0; i < 500; i++) {
      rows.append(Math.max(0, volts + 0.01 * random.nextGaussian())).append('\n');
    }
    return Files.writeString(folder.resolve("log.csv"), rows);
  }

  private static String prose(Invocation result) {
    assertThat(result.status()).as(result.err()).isZero();
    return (result.out() + result.err()).replaceAll("\\s+", " ");
  }

  private String replay(Experiment model, Path log) {
    return prose(model.run("replay", log, "-o", folder.resolve("rows.csv")));
  }

  @Test
  void aSoundLogDrawsNeitherFinding() throws IOException {
    assertThat(replay(model(3.3, "level"), steadyLog(1.5)))
        .contains("The model fits")
        .doesNotContain(CLIPPED, HELD);
  }

  @Test
  void samplesAtARailSpoilAReplayAndAFitOfItsRecording() throws IOException {
    assertThat(replay(model(3.3, "level"), steadyLog(0)))
        .contains(CLIPPED)
        .doesNotContain("The model fits");
    assertThat(
            prose(
                Invocation.of(
                    "fit", folder.resolve("rows.csv"), "--column", "probe", "--shape", "level")))
        .contains(CLIPPED)
        .doesNotContain("The model fits");
  }

  @Test
  void aRangeThatIsTooNarrowIsNamedInReplay() throws IOException {
    assertThat(replay(model(1, "level"), steadyLog(1.5)))
        .contains(HELD + " in 100% of the rows", "widen range in [state.level]");
  }

  @Test
  void aRunWarnsOfIt() {
    // The range is far narrower than one step of the ADC, so the samples lie outside it.
    Object[] flags = {"--adc", "sim", "--duration", 0.5, "-o", folder.resolve("run.csv")};
    assertThat(prose(model(1e-6, "level + 1").run("run", flags))).contains("warning: " + HELD);
    assertThat(prose(model(3.3, "level").run("run", flags))).doesNotContain(HELD);
  }
}
