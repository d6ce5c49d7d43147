package dev.steadygain.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeTest {
  private static String timed(String heading, int count, IntFunction<Object> time) {
    return heading + ",level\n" + Reading.rows(count, i -> time.apply(i) + "," + (i % 7 + 0.5));
  }

  private static Reading at(double... times) {
    return Reading.of(timed("time", times.length, i -> times[i]), 1);
  }

  private static String clock(long millis) {
    return String.format(
        Locale.ROOT,
        "%02d:%02d:%02d.%03d",
        millis / 3_600_000 % 24,
        millis / 60_000 % 60,
        millis / 1000 % 60,
        millis % 1000);
  }

  @ParameterizedTest
  @CsvSource({
    "time,0,10,milliseconds",
    "time,0,10000,microseconds",
    "time,1700000000000000000,10000000,nanoseconds",
    "millis,4294967000,10,wrap-around",
    "sample,1,1,index"
  })
  void findsTheUnit(String heading, long start, long step, String said) {
    long modulus = heading.equals("millis") ? 1L << 32 : Long.MAX_VALUE;
    Reading reading = Reading.of(timed(heading, 60, i -> (start + i * step) % modulus), 100);
    assertThat(reading.ticks()).isEqualTo(Reading.upTo(60));
    assertThat(reading.text()).contains(said).doesNotContain("reset");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.985, 0.9994, 1.0006, 1.015})
  void followsAClockThatRunsALittleOff(double period) {
    Random random = new Random(1);
    String log = timed("time", 3000, i -> period * i + 0.5 * (random.nextDouble() - 0.5));
    Reading reading = Reading.of(log, 1);
    assertThat(reading.ticks()).isEqualTo(Reading.upTo(3000));
    // The first and last times are each off by at most 0.25.
    assertThat(1 / reading.reader().measuredRate()).isCloseTo(period, within(0.5 / 2999));
    assertThat(1 / Reading.of(log, 0).reader().rate()).isCloseTo(period, within(0.5 / 1998));
  }

  @ParameterizedTest
  @CsvSource({"1000,100", "47,10", "16,10", "16,20", "33,50", "1,2.5", "10,8.547", "10,9.6"})
  void spreadsRowsWhoseStampsAreCoarse(int resolution, double period) {
    String log =
        Reading.rows(
            3000,
            i -> clock(((long) (i * period / resolution)) * resolution) + " -> " + i % 5 + ".5");
    assertThat(Reading.of(log, 1000 / period).ticks()).isEqualTo(Reading.upTo(3000));
    Reading.assertRefused(() -> Reading.of(log, 1300 / period), "Set rate");
  }

  @ParameterizedTest
  @ValueSource(doubles = {50, 90, 110, 200, 300})
  void refusesAnotherRate(double rate) {
    String log = timed("time (s)", 100, i -> i / 100.0);
    Reading.assertRefused(
        () -> Reading.of(log, rate), "rate 100)", "rate " + (int) rate, "--time-unit");
    assertThat(Reading.of(log, rate, "--time", "none").ticks()).isEqualTo(Reading.upTo(100));
  }

  @Test
  void doesNotMistakeJitterInWholeMillisecondsForAFasterGrid() {
    Random random = new Random(1);
    String log = timed("millis", 500, i -> 10 * i + random.nextInt(3));
    Reading.assertRefused(() -> Reading.of(log, 1000), "rate 1000");
  }

  @ParameterizedTest
  @CsvSource({"0.5,0", "0.8,0", "1.2,0", "2,0", "10,0", "0.5,0.2", "1.3,0.3", "2,0.4"})
  void aRateThatChangesFitsNoGrid(double later, double jitter) {
    Random random = new Random(1);
    String log =
        timed(
            "time",
            2500,
            i -> (i < 2200 ? i : 2200 + (i - 2200) * later) + jitter * random.nextDouble());
    Reading.assertRefused(
        () -> Reading.of(log, 1, "--timing", "grid"),
        "near line 2",
        "rate changes",
        "--timing stamps");
    Reading stamped = Reading.of(log, 1);
    assertThat(stamped.reader().isStamped()).isTrue();
    assertThat(stamped.ticks()).hasSize(2500);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.01, 10})
  void reportsALogWithMostSamplesMissing(double step) {
    Random jitter = new Random(2);
    long[] ticks = new Random(1).longs(300, 1, 6000).sorted().distinct().toArray();
    Reading reading =
        Reading.of(
            timed("time", ticks.length, i -> (ticks[i] + 0.15 * jitter.nextDouble()) * step), 100);
    assertThat(reading.ticks())
        .isEqualTo(LongStream.of(ticks).map(t -> t - ticks[0]).boxed().toList());
    assertThat(reading.text()).contains("most samples are missing");
  }

  @Test
  void jumpsOverAGapOfYears() {
    assertThat(at(0, 1, 2, 3, 1e9, 1e9 + 1).ticks()).endsWith(3L, 1_000_000_000L, 1_000_000_001L);
  }

  @Test
  void keepsALateRowOnItsTick() {
    assertThat(at(0, 1, 2, 3, 4, 5.8, 6.05, 7, 8, 9, 10, 11).ticks()).isEqualTo(Reading.upTo(12));
  }

  @Test
  void skipsRepeatedBackwardAndGarbledTimes() {
    Reading reading = at(0, 1, 2, 2, 3, 4, 1, 5, 6, 7777, 8, 9, 10, 11, 12);
    assertThat(reading.ticks()).containsExactly(0L, 1L, 2L, 3L, 4L, 5L, 6L, 8L, 9L, 10L, 11L, 12L);
    assertThat(reading.text())
        .contains(
            "12 rows used, 3 skipped",
            "repeated time (line 5)",
            "backward (line 8)",
            "sequence (line 11)");
  }

  @Test
  void followsOnAfterAReset() {
    String part = timed("millis", 5, i -> 500 + 10 * i);
    Reading reading = Reading.of(part + "boot\n" + part, 100);
    assertThat(reading.ticks()).isEqualTo(Reading.upTo(10));
    assertThat(reading.text()).contains("1 reset", "repeating the header");
  }

  @Test
  void passesMidnight() {
    assertThat(Reading.of(timed("time", 50, i -> clock(86_398_000 + 100L * i)), 10).ticks())
        .isEqualTo(Reading.upTo(50));
  }

  @ParameterizedTest
  @CsvSource({
    "03/04/2024,04/04/2024",
    "03/04/2024,03/05/2024",
    "12/31/2023,1/1/2024",
    "28 Feb 2023,1 Mar 2023"
  })
  void passesToTheNextDate(String day, String next) {
    String log =
        timed("time", 8, i -> i < 4 ? day + " 23:59:5" + (6 + i) : next + " 00:00:0" + (i - 4));
    assertThat(Reading.of(log, 1).ticks()).isEqualTo(Reading.upTo(8));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Mon Mar  4 10:00:0# 2024",
        "Mon Mar  4 10:00:0# UTC 2024",
        "2024-03-04T11:00:0#+01:00"
      })
  void givesTheUnixTimeOfADate(String stamp) {
    Reading reading = Reading.of(timed("when", 5, i -> stamp.replace("#", "" + i)), 1);
    assertThat(reading.ticks()).isEqualTo(Reading.upTo(5));
    assertThat(reading.reader().startTime()).isEqualTo(1_709_546_400);
  }

  @Test
  void asksForTheDateOrderWhereItMatters() {
    String log = timed("time", 8, i -> (i < 4 ? "03/04/2024" : "05/04/2024") + " 10:00:0" + i);
    Reading.assertRefused(() -> Reading.of(log, 1), "--date-order");
    assertThat(Reading.of(log, 1, "--date-order", "dmy").ticks()).endsWith(2 * 86_400L + 7);
  }

  @Test
  void saysWhenThereIsNoPeriod() {
    Reading reading = Reading.of("1.5\n2.5\n1.5\n", 0);
    assertThat(reading.reader().rate()).isEqualTo(1);
    assertThat(reading.reader().isTimed()).isFalse();
    assertThat(reading.text()).contains("--rate");
  }

  @Test
  void takesTheGivenUnit() {
    assertThat(Reading.of(timed("time", 9, i -> 5 * i), 0, "--time-unit", "ms").reader().rate())
        .isEqualTo(200);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "20240304T10%s%s",
        "20240304_10%s%s",
        "2024030410%s%s",
        "2024-03-04_10-%s-%s",
        "2024-03-04 10:%s:%s CET",
        "1 days 10:%s:%s"
      })
  void readsTheStampsThatFileNamesAndProgramsUse(String form) {
    String log =
        "time,level,flow\n"
            + Reading.rows(
                30,
                i ->
                    form.formatted("0" + (i + 45) / 60, "%02d".formatted((i + 45) % 60))
                        + ",1.5,2.5");
    assertThat(Reading.of(log, 1).ticks()).isEqualTo(Reading.upTo(30));
    Reading.assertRefused(() -> Reading.of(log, 10), "rate 1)");
  }

  @Test
  void aTimeThatCannotBeReadIsNotPassedOver() {
    String log = "time,level\n" + Reading.rows(30, i -> "W10-1T" + i + "h,1." + i);
    Reading.assertRefused(() -> Reading.of(log, 1), "W10-1T0h", "--time none");
    assertThat(Reading.of(log, 1, "--time", "none").ticks()).hasSize(30);
  }

  @Test
  void aClockIsPreferredToTheMillisecondsBesideIt() {
    String log =
        "time,ms,level\n"
            + Reading.rows(101, i -> "10:00:%02d,%d,1.5".formatted(i / 10, i % 10 * 100));
    assertThat(Reading.of(log, 10).ticks()).isEqualTo(Reading.upTo(101));
  }

  @Test
  void aLogWithItsNewestRowFirstIsRefused() {
    String log = "time,level\n" + Reading.rows(30, i -> (30 - i) + ",1.5");
    Reading.assertRefused(() -> Reading.of(log, 1), "runs backward", "oldest is first");
  }
}
