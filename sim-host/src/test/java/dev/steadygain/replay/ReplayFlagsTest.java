package dev.steadygain.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Smoothing, references, time stamps, and recordings of several runs. */
class ReplayFlagsTest {
  private static final String WALK =
      """
      rate = 1
      [state.level]
      noise = 1
      [sensor.probe]
      reads = "level"
      noise_sd = 1
      """;

  @TempDir Path folder;

  private static String log(String header, int rows, IntFunction<String> row) {
    return IntStream.range(0, rows)
        .mapToObj(row)
        .collect(Collectors.joining("\n", header + "\n", "\n"));
  }

  @Test
  void smoothingCountsNoInputForTheTimeThatTheDeviceWasOff() throws IOException {
    String model =
        """
        rate = 1
        input.flow = {}
        state.total = {drift = "flow", initial = 0}
        """;
    String log =
        log(
            "time,flow,total,total_sd,status",
            20,
            k -> (k < 10 ? k : k + 500) + ",2,0,0," + (k == 10 ? "resumed" : "ok"));
    Replayed forward = Replayed.of(folder, model, log);
    Replayed smoothed = Replayed.of(folder, model, log, "--smooth");
    assertThat(smoothed.texts("time")).isEqualTo(forward.texts("time"));
    assertThat(smoothed.texts("status")).isEqualTo(forward.texts("status"));
    assertThat(smoothed.at(9, "total")).isCloseTo(18, within(1e-9));
    assertThat(smoothed.at(519, "total")).isCloseTo(38, within(1e-9));
    assertThat(smoothed.at(519, "total_sd"))
        .isPositive()
        .isCloseTo(forward.at(519, "total_sd"), within(1e-6));
    Invocation stamped =
        Invocation.of(
            "replay",
            Files.writeString(folder.resolve("model.toml"), model),
            Files.writeString(folder.resolve("log.csv"), log),
            "--timing=stamps");
    assertThat(stamped.err()).contains("error: The run resumed at 510.0 s", "--timing grid");
  }

  @Test
  void smoothingWritesTheSameColumnsAndScoresBetter() throws IOException {
    Random random = new Random(1);
    double[] level = {0};
    String log =
        log(
            "time,probe,truth",
            2000,
            k ->
                k
                    + ","
                    + ((level[0] += random.nextGaussian()) + random.nextGaussian())
                    + ","
                    + level[0]);
    Replayed forward = Replayed.of(folder, WALK, log, "--reference", "level=truth");
    Replayed smoothed = Replayed.of(folder, WALK, log, "--reference", "level=truth", "--smooth");
    assertThat(smoothed.csv()).startsWith("time,probe,level,level_sd,status\n");
    assertThat(smoothed.texts("probe")).isEqualTo(forward.texts("probe"));
    assertThat(Math.pow(smoothed.at(1000, "level_sd"), 2)).isCloseTo(0.447214, within(1e-6));
    double[] truth = new Replayed(log, "").numbers("truth");
    double[] estimates = smoothed.numbers("level");
    double squares =
        IntStream.range(0, 2000).mapToDouble(k -> Math.pow(estimates[k] - truth[k], 2)).sum();
    assertThat(score(smoothed))
        .isCloseTo(Math.sqrt(squares / 2000), within(1e-4))
        .isLessThan(score(forward));
  }

  private static double score(Replayed replay) {
    return Double.parseDouble(replay.said().replaceAll(".*level: RMS error (\\S+) .*", "$1"));
  }

  @Test
  @Timeout(120)
  void atStampsTheVarianceGrowsByEachRowsOwnStep() throws IOException {
    double[] times = {0, 0.3, 0.35, 4, 4, 60, 60 + 3.2e7, 61 + 3.2e7, 3e12};
    String log = log("time (s),probe", times.length, k -> times[k] + "," + k);
    Replayed replay =
        Replayed.of(folder, WALK.replace("noise = 1", "noise = 0.001"), log, "--timing", "stamps");
    assertThat(replay.numbers("time")).containsExactly(times);
    double mean = 0;
    double variance = 1;
    for (int k = 1; k < times.length; k++) {
      double predicted = variance + 1e-6 * (times[k] - times[k - 1]);
      variance = predicted / (predicted + 1);
      mean += variance * (k - mean);
      assertThat(replay.numbers("level")[k]).isCloseTo(mean, within(1e-5));
      assertThat(replay.numbers("level_sd")[k]).isCloseTo(Math.sqrt(variance), within(1e-5));
    }
  }

  @Test
  void runsAppendedToOneRecordingReplayToTheSameBytesWithTheirDates() throws IOException {
    StringBuilder recording = new StringBuilder("time,probe,level,level_sd,wall_clock,status\n");
    Instant clock = Instant.parse("2031-03-14T09:00:00.125Z");
    for (int rows : new int[] {30, 1, 3, 50}) {
      String run =
          Replayed.of(folder, WALK, log("time,probe", rows, k -> k + "," + (rows + k % 7))).csv();
      for (String line : run.lines().skip(1).toList()) {
        clock = clock.plusSeconds(1);
        recording.append(line.replaceFirst(",(?=[^,]*$)", "," + clock + ",")).append('\n');
      }
      clock = clock.plusSeconds(5000);
    }
    Replayed replay = Replayed.of(folder, WALK, recording.toString());
    assertThat(replay.csv()).isEqualTo(recording.toString());
    assertThat(replay.said()).contains("3 restarts of the run");
    Replayed smoothed = Replayed.of(folder, WALK, recording.toString(), "--smooth");
    assertThat(smoothed.texts("wall_clock")).isEqualTo(replay.texts("wall_clock"));
    assertThat(Arrays.copyOfRange(smoothed.numbers("level"), 29, 31))
        .containsExactly(Arrays.copyOfRange(replay.numbers("level"), 29, 31), within(1e-4));
  }

  @Test
  void aLongLogsRowsComeWholeAndInOrder() throws IOException {
    Replayed replay = Replayed.of(folder, WALK, log("time,probe", 30_000, k -> k + "," + -k));
    assertThat(replay.numbers("time"))
        .isEqualTo(IntStream.range(0, 30_000).asDoubleStream().toArray());
    assertThat(replay.numbers("probe"))
        .isEqualTo(IntStream.range(0, 30_000).map(k -> -k).asDoubleStream().toArray());
  }

  @Test
  void readingsBeyondTheRangeAreNamed() throws IOException {
    Random random = new Random(1);
    String model =
        WALK.replace("noise = 1", "noise = 0.1\nrange = [-10, 10]") + "[filter]\ngate = 5\n";
    String log =
        log("time,probe", 200, k -> k + "," + ((k < 150 ? 0 : 500) + random.nextGaussian()));
    assertThat(Replayed.of(folder, model, log).said())
        .contains("beyond the state's range, and went unused")
        .doesNotContain("The model fits");
  }
}
