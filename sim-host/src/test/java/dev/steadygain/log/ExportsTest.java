package dev.steadygain.log;

import static dev.steadygain.log.Reading.assertRefused;
import static dev.steadygain.log.Reading.rows;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What other programs export. Each log holds the same 40 readings, ten seconds apart. */
class ExportsTest {
  private static final int ROWS = 40;
  private static final long START = 1_931_245_200;

  private static double value(int row) {
    return (2000 + row * 37 % 23) / 100.0;
  }

  private static String date(long seconds) {
    return Instant.ofEpochSecond(seconds).toString();
  }

  /**
   * V is the reading, and W that with a comma. D is its date, C its clock time, M the minute and
   * second, U Unix time, S a spreadsheet's day and N the row's number. ~ ends a line.
   */
  private static String fill(String template, int row) {
    String date = date(START + 10L * row);
    return template
        .replace("~", "\n")
        .replace("$V", String.format(Locale.ROOT, "%.2f", value(row)))
        .replace("$W", String.format(Locale.GERMANY, "%.3f", value(row)).replaceAll("0$", ""))
        .replace("$S", Double.toString(47_921.375 + row / 8640.0))
        .replace("$D", date)
        .replace("$C", date.substring(11, 19))
        .replace("$M", date.substring(14, 19).replace(':', ' '))
        .replace("$U", Long.toString(START + 10L * row))
        .replace("$N", Integer.toString(row));
  }

  private static String log(String header, String template) {
    return fill(header, 0) + rows(ROWS, row -> fill(template, row));
  }

  private static void assertWhole(Reading reading) {
    assertThat(reading.values())
        .isEqualTo(IntStream.range(0, ROWS).mapToObj(ExportsTest::value).toList());
    assertThat(reading.ticks()).isEqualTo(Reading.upTo(ROWS));
    assertThat(reading.reader().time()).isCloseTo(10 * (ROWS - 1), within(0.01));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          state@sensor.b | entity_id,state,last_changed~ | switch.a,on,$D~sensor.b,$V,$D~sensor.c,7,$D
          state@8 | state_id,state,last_updated_ts,metadata_id~ | $N,1.5,$U,7~1$N,$V,$U,8
          temp | #group,false,false~,result,table,_start,_time,_value,_field~ | ,,0,2031-01-01T00:00:00Z,$D,60,hum~,,1,2031-01-01T00:00:00Z,$D,$V,temp
          value | name: air~time value~---- -----~ | $U000000000 $V
          temp@b | `` | air,room=a temp=3,n=1i $U000000000~air,room=b temp=$V,n=2i $U000000000
          field1 | created_at,entry_id,field1,field2~ | $D,$N,$V,
          range | `` | header:~  stamp:~    sec: $U~    nanosec: 5~range: $V~---
          range | `` | [ INFO] [$U.000100] [sonar]: range: $V
          3 | `` | $U,250,$V
          Alt@1 | time,I,Alt~ | $U.001,0,20.1~$U.002,1,$V
          Tank | `` | [$C][D][sensor:094]: 'Tank': Sending state $V m with 2 decimals of accuracy
          Tank | `` | $C\t[D]\t[sensor:094]\t'Tank' >> $V m
          Scale | `` | [$C][D][hx711:031]: 'Scale': Got value $V
          t@z/Living room | `` | $U z/Living room {"t":$V}~$U z/Living loft {"t":3}
          a/Living room/t | `` | $U a/Living room/t $V~$U a/Living room/h 60
          payload.t | `` | {"tst":$U,"topic":"a/b","payload":"{\\"t\\":$V}"}
          2.v | `` | [{"v":3},{"v":$V,"time":$U}]
          ENERGY.Power | `` | $C.150 MQT: tele/p/SENSOR = {"ENERGY":{"Power":[$V,3]}}
          WSPD | #YY MM DD hh mm ss WSPD~ | 2031 03 14 09 $M $V
          CH1 | Time,CH1~ | $D,+ $V
          level | time;level~ | $U.000;$W
          level | Time,level~ | $S,$V
          value | time,unit,value~ | $U,W,$V
          """)
  void readsOneSeriesWhole(String column, String header, String template) {
    assertWhole(Reading.of(log(header, template), 0, "--column", column));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[[%s]]",
        "{\"channel\":{\"v\":\"a},{b\"},\"feeds\":[%s]}\n",
        "{\n \"feeds\": [%s]\n}\n"
      })
  void readsTheListInOneJsonDocument(String document) {
    String records = log("", "{\"at\":\"$D\",\"v\":\"$V\",\"tags\":[{\"a\":\"]\"}]}").strip();
    assertWhole(Reading.of(document.formatted(records.replace('\n', ',')), 0, "--column", "v"));
  }

  @Test
  void aJsonDocumentMayBeLongerThanALine() {
    String records = rows(20_000, row -> fill("{\"time\":$U,\"level\":$V}", row)).strip();
    assertThat(Reading.of("[" + records.replace('\n', ',') + "]", 0).ticks()).hasSize(20_000);
  }

  @Test
  void jsonPastALimitIsRefusedWithoutReadingOn() {
    assertRefused(
        () -> Reading.of(log("", "{\"a\":".repeat(33) + "1" + "}".repeat(33)), 0), "32 levels");
    assertRefused(() -> Reading.of(log("", "{\"a\":[" + "1,".repeat(4096) + "1]}"), 0), "4096");
    for (String start : List.of("{\"a\":\"", "[{\"a\":1},{\"a\":2},{\"a\":")) {
      InputStream endless =
          new InputStream() {
            @Override
            public int read() {
              return '[';
            }
          };
      InputStream log =
          new SequenceInputStream(new ByteArrayInputStream(start.getBytes(UTF_8)), endless);
      assertRefused(() -> Reading.of(LogReader.open(log, "log", Reading.request(0))), "256 KiB");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          40   | time,entity_id,level~ | $D,@,$V | --where entity_id=
          2500 | time,entity_id,level~ | $D,s@,$V | from line 2502
          2500 | time,place,level~     | $D,s@,$V | --where place=
          40   | time,k,level~         | $U,@,$V | --where k=
          2500 | time,k,level~         | $U,@,$V | --where k=
          40   | time,node,level~      | $N,@,$V | --where node=
          """)
  void seriesListedOneAfterAnotherAreRefused(int count, String header, String row, String words) {
    String log =
        fill(header, 0)
            + rows(2 * count, i -> fill(row.replace("@", "" + (1 + i / count)), i % count));
    assertRefused(() -> Reading.of(log, 0), words);
  }

  @Test
  void runsOfAnExperimentFollowOn() {
    String log = "time,run,level\n" + rows(80, i -> fill("$N," + (1 + i / 40) + ",$V", i % 40));
    assertThat(Reading.of(log, 0).ticks()).isEqualTo(Reading.upTo(80));
  }

  @Test
  void tablesOfInfluxsShellAreNotJoined() {
    String table = log("name: air~tags: room=a~time level~---- -----~", "$U000000000 $V");
    assertRefused(() -> Reading.of(table + "\n" + table.replace("=a", "=b"), 0), "-format csv");
  }

  @Test
  void seriesFarApartInTheFileAreFusedByTime() {
    String log =
        "entity_id,state,last_changed\n"
            + rows(3000, row -> fill("sensor.a,$N,$D", row))
            + rows(3000, row -> fill("sensor.b,-$N,$D", row));
    LogOptions flags = LogOptions.of("--column", "a=state@sensor.a", "--column", "b=sensor.b");
    LogRequest request = new LogRequest(List.of("a", "b"), OptionalDouble.of(0.1), flags);
    try (LogReader reader =
        LogReader.open(new ByteArrayInputStream(log.getBytes(UTF_8)), "log", request)) {
      for (double row = 0; reader.next(); row++) {
        assertThat(reader.values()).containsExactly(row, -row);
      }
      assertThat(reader.tick()).isEqualTo(2999);
    }
  }

  private static Reading timed(IntFunction<String> time) {
    return Reading.of("time,level\n" + rows(ROWS, row -> time.apply(row) + fill(",$V", row)), 0);
  }

  @Test
  void aClockThatIsSetOrPutBackRunsOn() {
    assertWhole(timed(row -> date((row < 5 ? 0 : START) + 10L * row)));
    long hour = START - 8 * 3600;
    Reading autumn = timed(row -> date(hour + 600L * (row < 12 ? row : row - 6)));
    assertThat(autumn.ticks()).isEqualTo(Reading.upTo(ROWS));
    assertThat(autumn.text()).contains("summer time");
    IntFunction<String> twelveHours =
        row -> {
          int half = 18 + row;
          return String.format(
              Locale.ROOT,
              "2031-03-%d %02d:%02d",
              14 + half / 48,
              (half / 2 + 11) % 12 + 1,
              half % 2 * 30);
        };
    assertThat(timed(twelveHours).ticks()).isEqualTo(Reading.upTo(ROWS));
  }

  @Test
  void theStampOfSamplingIsPreferredToAnUnevenOneOfArrival() {
    IntFunction<String> row = i -> (START + 10L * i + i * i * 5 % 9) + fill(",$U,$V", i);
    assertWhole(Reading.of("%time,field.header.stamp,level\n" + rows(ROWS, row), 0));
  }

  @Test
  void aFractionOfASecondMayStandAnywhere() {
    String log =
        "tv_usec,level,tv_sec\n"
            + rows(ROWS, i -> (i % 4 * 250_000 + i % 3 * 20_000) + ",1.5," + (START + i / 4));
    assertThat(Reading.of(log, 0, "--timing", "stamps").text()).contains("tv_sec", "tv_usec");
  }

  @Test
  void prefixesChangeAfterAnySpaceOrInAColumnOfUnits() {
    assertThat(Reading.of("time,level\n0,800 W\n1,1.5\u00a0kW\n2,900\u202fW\n", 1).values())
        .containsExactly(800.0, 1500.0, 900.0);
    assertThat(Reading.of("time,unit,value\n0,W,800\n1,kW,1.5\n2,W,900\n", 1).values())
        .containsExactly(800.0, 1500.0, 900.0);
  }

  @Test
  void aLongStepWithNoUnitIsNotTakenForDays() {
    assertRefused(() -> timed(row -> "" + (8_341_290 + 300_000 * row)), "--time-unit");
  }

  @Test
  void copiesOfAReadingCountOnce() {
    assertWhole(Reading.of(log("time,level~", "$D,$V~$D,$V~$D,$V"), 0));
  }

  @Test
  void aFirstRowWithOneMoreCellIsARow() {
    assertWhole(
        Reading.of(log("time,level,serial~", "$D,$V").replaceFirst("20.00", "20.00,123"), 0));
  }

  @Test
  void aLineBrokenAnywhereCostsOnlyItsOwnRow() {
    String whole = log("time,other,level~", "$U,1.5,$V");
    String row = fill("$U,1.5,$V", 20);
    for (int cut = 1; cut < row.length(); cut++) {
      Reading reading =
          Reading.of(whole.replace(row, row.substring(0, cut) + "\n" + row.substring(cut)), 0.1);
      assertThat(reading.ticks())
          .as("cut at " + cut)
          .hasSizeGreaterThanOrEqualTo(ROWS - 1)
          .endsWith(ROWS - 1L);
      for (int i = 0; i < reading.ticks().size(); i++) {
        assertThat(reading.values().get(i))
            .as("cut at " + cut)
            .isIn(value(reading.ticks().get(i).intValue()), Double.NaN);
      }
    }
  }

  @Test
  void nulsAcrossTwoRowsJoinNothing() {
    String log = "time,level\n0,1.5\n1,1.6\n2,1.7\n3,18" + "\0".repeat(500) + "125\n6,1.8\n7,1.9\n";
    Reading reading = Reading.of(log, 1);
    assertThat(reading.values()).containsExactly(1.5, 1.6, 1.7, 1.8, 1.9);
    assertThat(reading.ticks()).containsExactly(0L, 1L, 2L, 6L, 7L);
    assertThat(reading.text()).contains("1 line torn");
  }
}
