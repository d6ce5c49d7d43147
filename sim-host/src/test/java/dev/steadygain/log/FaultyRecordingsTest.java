package dev.steadygain.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.steadygain.replay.Invocation;
import dev.steadygain.replay.Replayed;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Small recordings in the shape of real ones, each with one kind of fault. */
class FaultyRecordingsTest {
  @TempDir Path folder;

  private static Path file(String name) {
    try {
      return Path.of(
          Objects.requireNonNull(FaultyRecordingsTest.class.getResource(name), name).toURI());
    } catch (URISyntaxException e) {
      throw new AssertionError(e);
    }
  }

  private static Reading read(String name, String... flags) {
    return Reading.of(LogReader.open(file(name), Reading.request(0, flags)));
  }

  private Replayed replay(String model, String log, String... flags) throws IOException {
    return Replayed.of(folder, Files.readString(file(model)), Files.readString(file(log)), flags);
  }

  private Replayed replayWith(String model, String key, String log) throws IOException {
    return Replayed.of(
        folder,
        Files.readString(file(model)).replace("reads =", key + "\nreads ="),
        Files.readString(file(log)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          two-entities.csv        | state@sensor.shed_temperature | 30  | 1740   | 12.00   | other series
          two-sensors-long.csv    | value@inside       | 30  | 58     | 20.96   | other series
          two-sensors-long.csv    | value@outside      | 30  | 58     | 3.95    | other series
          two-topics.txt          | shed/temperature   | 30  | 29     | 12.01   | other series
          nested.jsonl            | AM2301.Temperature | 30  | 290    | 19.1    | JSON
          esphome.txt             | Tank Depth         | 30  | 145    | 1.20504 | in m
          merged-topics.csv       | /a/x               | 90  | 8.9    | 0.960   | (rate 10)
          event-row.csv           | Temp               | 30  | 104400 | 10.991  | 1 row with nothing
          sparse-second-clock.csv | accelX             | 100 | 9.9    | 0.0082  | "loggingTime"
          packed-clock.csv        | ax                 | 300 | 5.98   | -0.0304 | "millis"
          px4-micros.csv          | gyro_rad[0]        | 100 | 0.396  | -0.00485 | (rate 250)
          whole-seconds.csv       | probe              | 200 | 19.9   | 21.02   | (rate 10)
          wrong-year.csv          | v                  | 100 | 99     | 19.96   | (lines 42, 43, 44)
          unpadded-fraction.csv   | v                  | 300 | 5.98   | 19.98   | milliseconds
          garbled-dates.csv       | v                  | 100 | 99     | 20.12   | 50 rows with a bad date
          kilo-units.csv          | Power              | 40  | 390    | 812     | 10 values with another prefix
          header-short.txt        | Temp               | 40  | 4.68   | 17.99   | column 2
          """)
  void everyRowHasItsTick(
      String log, String column, int rows, double end, double first, String words) {
    Reading reading = read(log, "--column", column);
    assertThat(reading.ticks()).isEqualTo(Reading.upTo(rows));
    assertThat(reading.values()).startsWith(first).doesNotContain(Double.NaN);
    assertThat(reading.reader().time()).isCloseTo(end, within(1e-5));
    assertThat(reading.text()).contains(words, " 0 skipped");
  }

  @ParameterizedTest
  @CsvSource({
    "two-entities.csv, state, --where entity_id=, sensor.shed_temperature, sensor.shed_humidity",
    "two-sensors-long.csv, value, --where sensor=, inside, outside",
    "two-topics.txt, 2, --where topic=, shed/temperature, shed/humidity",
    "nested.jsonl, Temperature, ambiguous, DS18B20.Temperature, AM2301.Temperature"
  })
  void severalSeriesAreRefused(String log, String column, String cure, String one, String other) {
    Reading.assertRefused(() -> read(log, "--column", column), cure, one, other);
  }

  @Test
  void whereTakesOneSeries() {
    Reading reading = read("two-entities.csv", "--where", "entity_id=sensor.shed_temperature");
    assertThat(reading.values()).hasSize(30).startsWith(12.00).endsWith(12.01);
  }

  @ParameterizedTest
  @CsvSource({
    "two-sensors-long.csv, value@inside",
    "two-sensors-long.csv, value@outside",
    "two-topics.txt, shed/temperature"
  })
  void oneSeriesHasItsOwnNoise(String log, String column) {
    Invocation fit =
        Invocation.succeeding("fit", file(log), "--column", column, "--shape", "level", "--json");
    assertThat(fit.number("parameters", "noise_sd"))
        .isCloseTo(0.1, within(3 * 0.1 / Math.sqrt(2 * 30)));
  }

  @Test
  void valuesKeepTheirPlaceAndTheirUnit() {
    assertThat(read("event-row.csv", "--column", "3").values().get(72_000 / 3600)).isEqualTo(14.5);
    assertThat(read("kilo-units.csv").values().subList(20, 30))
        .allSatisfy(watts -> assertThat(watts).isBetween(1400.0, 1600.0));
  }

  @Test
  void aBufferedUploadKeepsItsRowsAndIsNamed() {
    Reading reading = read("buffered-upload.csv");
    assertThat(reading.values()).hasSize(150);
    assertThat(reading.text()).contains("40 rows stamped in a burst");
  }

  @Test
  void aBriefChangeIsNeverDropped() {
    Reading plain = read("on-change-step.csv");
    assertThat(plain.values()).hasSize(32).contains(2000.0);
    assertThat(plain.text()).contains("--on-change");
    List<Double> held = read("on-change-step.csv", "--on-change").values();
    assertThat(held.subList(101, 150)).containsOnly(2000.0);
    assertThat(List.of(held.get(100), held.get(150))).allMatch(watts -> watts < 5);
  }

  @Test
  void aLastReadingHoldsInALogWrittenOnChange() throws IOException {
    assertThat(replay("pump.toml", "on-change.csv").said())
        .contains("give --on-change", "remark on the log's times");
    assertThat(replay("pump.toml", "on-change.csv", "--on-change").at(60, "level")).isLessThan(1);
  }

  @Test
  void heldValuesAreNamedAndCountedOnce() throws IOException {
    assertThat(replay("baro.toml", "baro-held.csv").said()).contains("set every = 10");
    assertThat(replayWith("baro.toml", "every = 10", "baro-held.csv").at(9.99, "h_sd"))
        .isCloseTo(0.098, within(0.001));
  }

  @Test
  void aSlowerSensorIsOkOnceItHasStartedTheFilter() throws IOException {
    List<String> statuses =
        replayWith("baro.toml", "every = 10", "baro-sparse.csv").texts("status");
    assertThat(statuses).hasSize(1000).containsOnly("ok");
  }

  @Test
  void aClockThatRunsOffIsNamedWithItsCure() throws IOException {
    assertThat(replay("counter.toml", "rate-off.csv").said())
        .contains("1.8% off", "--timing stamps");
    assertThat(replay("counter.toml", "rate-off.csv", "--timing", "stamps").numbers("speed")[199])
        .isCloseTo(100, within(1e-6));
  }

  @Test
  void anErrorCodeFarOutsideTheRangeRestartsNothing() throws IOException {
    Replayed replay = replay("ds18b20.toml", "ds18b20.csv");
    for (int second = 1; second < 60; second++) {
      assertThat(replay.at(second, "level")).isCloseTo(19, within(0.1));
    }
    assertThat(replay.said())
        .contains("set missing = [-127, 85]")
        .doesNotContain("restarted", "does not fit");
  }

  @Test
  void aStuckSensorIsNamed() throws IOException {
    assertThat(replay("level.toml", "stuck.csv").said())
        .contains("stuck at 20.1 from 10.0 s", "set stuck = 1")
        .doesNotContain("too cautious");
    assertThat(replayWith("level.toml", "stuck = 1", "stuck.csv").texts("status").subList(112, 300))
        .allMatch(status -> status.contains("stuck"));
  }

  @Test
  void oneStepIsOneRestart() throws IOException {
    assertThat(replay("level-gate.toml", "one-step.csv").said())
        .contains("The model fits", "one restart, at 20.4 s", "fits on both sides");
  }

  @Test
  void theFirstSamplesNoiseIsSoonForgotten() throws IOException {
    Replayed replay = replay("slow.toml", "first-sample.csv");
    assertThat(replay.at(10, "level")).isCloseTo(19.959, within(0.0005));
    assertThat(replay.at(10, "level_sd")).isCloseTo(0.051, within(0.0005));
  }
}
