package dev.steadygain.log;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class LayoutTest {
  private static final List<Double> LEVELS = List.of(3.25, -1.5, 4.75, 2.5, 0.25, 7.5);
  private static final String CLEAN = log("time,level,flow\n", "{t},{v},0.4\n");

  /** Six rows at 10 Hz: {t} is the time, {i} the index, {v} the level; {T} and {V} have commas. */
  private static String log(String head, String row) {
    StringBuilder log = new StringBuilder(head);
    for (int i = 0; i < LEVELS.size(); i++) {
      String level = LEVELS.get(i).toString();
      log.append(
          row.replace("{t}", "0." + i)
              .replace("{T}", "0," + i)
              .replace("{i}", "" + i)
              .replace("{v}", level)
              .replace("{V}", level.replace('.', ',')));
    }
    return log.toString();
  }

  static Stream<String> spellings() {
    return Stream.of(
        CLEAN,
        "\ufeff" + CLEAN,
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\r\r\n"),
        CLEAN.replace("4.75", "4.\0\00075") + "\0\0\0",
        CLEAN.replace(",", " ,\t"),
        CLEAN.replace(',', '|'),
        CLEAN.replace("\n", ",\n") + ",,,\n",
        CLEAN.replace("-", "−"),
        CLEAN + "Total,16.75,2.4\n",
        "Tank 3, run 2\n\nOperator: A; 12.5 V\n" + CLEAN,
        "\"Notes:\n1,2,3\n4,5,6\n7,8,9\nend\"\n" + CLEAN,
        "sep=;\n" + log("Zeit;LEVEL [cm];Fluss\n", "{T};{V};0,4\n"),
        log("\"time\",\"level\"\n", "\"{T}\",\"{V}\"\n"),
        log("time,level,note\n", "{t},{v},\"two\n1,2,lines\"\n"),
        log("Time (s)   Level (cm)   Flow (l/s)\n", "  {t}   {v}  0.4\n"),
        log("# time level flow\n", "{t} {v} 0.4\n"),
        log("time\tlevel\tflow\ns\tcm\tl/s\n", "{T}\t{V}\t0,4\n"),
        log("tank,tank,pump\nflow,level,time\n", "0.4,{v},{t}\n"),
        log("time,level,flow\nStarting, please wait, ok\n", "{t},{v},0.4\n"),
        log(",level,flow\n", "{i},{v},0.4\n"),
        log("", "{t},{v}\n"),
        log("", "{v}\n"),
        log("level\n", "{V}\n"),
        log("gain, offset, count\n2, 100, 6\n", "{v}\n"),
        log("Date;Time;Level\n", "24.03.2024;10:00:0{T};{V}\n"),
        log("", "2024-03-24 10:00:0{t} {v}\n"),
        log("stamp,level\n", "2024-03-24T10:00:0{t}+01:00,{v}\n"),
        log("stamp,level\n", "3/4/2024 1:00:0{t} PM,{v}\n"),
        log("09:15:01.000 -> Ready: v1.2\n", "09:15:02.{i}17 -> Level: {v}cm, Flow: 0.4l/s\n"),
        log("09:15:01.000 -> flow,level\n", "09:15:02.{i}17 -> 0.4,{v}\n"),
        log("09:15:01.000 -> Ready\n", "09:15:02.{i}17 -> {v}\n"),
        log("20cm\n", "Level: {v}cm\n"),
        log("", "flow:0.4 level:{v}\n"),
        log("", "Temperature: 23.0°C 73.4°F  Heat index: 22.5°C 72°F  Level: {v}\n"),
        log("", "Flow = 0.4 l/s\tLevel = {v} cm\n"),
        log("", "Flow = 0.4 l/s\nLevel = {v} cm\n\n"),
        log("", "flow 0.4 level {v}\n"),
        log("", "({t}, {v})\n"),
        log("", "<{i}00,{v}>\n"),
        log("", "{t},{v};\n"),
        log("", "b'{v}\\r\\n'\n"),
        log("\"time,level,flow\"\n", "\"{t},{v},0.4\"\n"),
        log("time,level,flow;;\n", "{t},{v},0.4;;\n"),
        log("time,level\n", "\033[0;32m{t},{v}\033[0m\n"),
        log("", "[2024-03-04 10:00:0{t}] {v}\n"),
        log("", "[Mon Mar 04 10:00:0{t}00 2024] Level: {v} cm\n"),
        log("", "[00:00:0{t}00,000] <inf> app: level: {v}\n"),
        log("10:00:00.000 > flow,level\n", "10:00:0{t}00 > 0.4,{v}\n"),
        log("time\t\tlevel\n", "{t}\t{v}\n"),
        log("time\tlevel\tflow\n", "{t}\t\t{v}\t\t0.4\n"),
        log("time;level;flow\n", "{t},{v},0.4\n"),
        log("timestamp level flow\n", "2024-03-04 10:00:0{t} {v} 0.4\n"),
        log("time,level\n", "{t},{v} # pump on\n"),
        log("", "[10:00:0{t}] level={v} state=ok flow=0.4\n"),
        log("", "{\"t\": {t}, \"flow\": 0.4, \"level\": {v}}\n"));
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void readsLikeTheCleanForm(String log) {
    Reading reading = Reading.of(log, 10);
    assertThat(reading.values()).isEqualTo(LEVELS);
    assertThat(reading.ticks()).isEqualTo(Reading.upTo(6));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void emptyLastCellsMayBeLeftOffUnderAHeader(int fullOfFive) {
    String rows = Reading.rows(100, i -> i / 10.0 + "," + i + (i % 5 < fullOfFive ? ",0.4" : ""));
    Reading reading = Reading.of("time,level,flow\n" + rows, 10);
    assertThat(reading.ticks()).isEqualTo(Reading.upTo(100));
    assertThat(reading.values()).startsWith(0.0, 1.0, 2.0, 3.0, 4.0).endsWith(99.0);
    Reading flow = Reading.of("time,level,flow\n" + rows, 10, "--column", "flow");
    assertThat(flow.values().stream().filter(value -> value == 0.4)).hasSize(20 * fullOfFive);
  }

  @Test
  void anInstrumentsCodeForAnOverloadIsNoValue() {
    Reading reading = Reading.of(CLEAN.replace("4.75", "-9.9E+37").replace("2.5", "9.91E37"), 10);
    assertThat(reading.values()).containsExactly(3.25, -1.5, Double.NaN, Double.NaN, 0.25, 7.5);
  }

  @Test
  void aColumnWithNoValueAtAllIsRefused() {
    Reading.assertRefused(
        () -> Reading.of(log("time,level,flow\n", "{t},,0.4\n"), 10),
        "no row has a value in column 2");
  }

  static Stream<String> instruments() {
    return Stream.of(
        log("X,CH1,Start,Increment,\nSequence,Volt,-2.0e-01,1.0e-01,\n", "{i},{v},\n"),
        log("X,CH1,\nSecond,Volt,\n", "{t},{v},\n"),
        log("x-axis,1\nsecond,Volt\n", "+{t}E+00,{v}E+00\n"),
        log("Time [s],Channel 0\n", "{t},{v}\n"),
        log(
            "Waveform Type,ANALOG\nHorizontal Units,s\nRecord Length,6\nLabel,\nTIME,CH1\n",
            "{t},{v}\n"),
        log(
            "Probe attenuation:,10X\nTime interval  :,100.00000mS\n\nindex,CH1_Voltage(mV)\n",
            "{i},{v}\n"),
        log(
            """
            "TOA5","CR1000","1234"
            "TIMESTAMP","RECORD","depth"
            "TS","RN","m"
            "","","Smp"
            """,
            "\"2024-03-04 10:00:0{t}\",{i},{v}\n"),
        log("Time;Channel A\n(ms);(V)\n\n", "{i}00,0;{V}\n"),
        log(
            """
            Model,MSO
            Sample Interval,0.1
            Record Length,6
            Gating,0.0% to 100.0%
            ,
            Label,
            TIME,CH1
            """,
            "{t},{v}\n"),
        log(
            "Record Length,Analog:6\nSample Interval,CH1:1.0E-01\nSource,CH1\nSecond,Value\n",
            "{t},{v}\n"),
        """
        Record Length,6.0e+00,,0.0,3.25,
        Sample Interval,1.0e-01,,0.1,-1.5,
        Source,CH1,,0.2,4.75,
        ,,,0.3,2.5,
        ,,,0.4,0.25,
        ,,,0.5,7.5,
        """,
        """
        "Record Length",6,"Points",0.0,3.25
        "Sample Interval",0.1,s,0.1,-1.5
        "Trigger Point",2,"Samples",0.2,4.75
        "",,,0.3,2.5
        ,,,0.4,0.25
        ,,,0.5,7.5
        """,
        log(
            """
            LabVIEW Measurement\t
            Writer_Version\t2
            Decimal_Separator\t,
            ***End_of_Header***

            Samples\t6\t
            X0\t0,0E+0\t
            Delta_X\t0,100000\t
            ***End_of_Header***
            X_Value\tVoltage\tComment
            """,
            "\t{V}\n"),
        log("CH1V,t0 =-2.0e-01, tInc = 1.0e-01,\n", "{v},,\n"),
        log("# sample rate: 10 Hz\n", "{v}\n"),
        log("% Sampling interval (ms) = 100\n", "{v}\n"));
  }

  @ParameterizedTest
  @MethodSource("instruments")
  void findsAnInstrumentsSignalAndPeriod(String log) {
    Reading reading = Reading.of(log, 0);
    assertThat(reading.values()).isEqualTo(LEVELS);
    assertThat(reading.ticks()).isEqualTo(Reading.upTo(6));
    assertThat(reading.reader().rate()).isEqualTo(10);
    Reading.assertRefused(() -> Reading.of(log, 25), "rate 10", "rate 25", "--time none");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "UTF-8",
        "UTF-16",
        "UTF-16LE",
        "UTF-16BE",
        "x-UTF-16LE-BOM",
        "X-UTF-32LE-BOM",
        "windows-1252"
      })
  void decodes(String charset) {
    Reading reading =
        Reading.of(CLEAN.replace("level", "Level (°C)").getBytes(Charset.forName(charset)), 10);
    assertThat(reading.values()).isEqualTo(LEVELS);
    assertThat(reading.reader().columns())
        .containsExactly(new LogColumn("level", 2, "Level", "°C"));
  }

  @Test
  void takesANamedCodePage() {
    byte[] log = CLEAN.replace("level", "Уровень").getBytes(Charset.forName("windows-1251"));
    assertThat(Reading.of(log, 10, "--encoding", "windows-1251", "--column", "уровень").values())
        .isEqualTo(LEVELS);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "", "NaN", "n/a", "#N/A", "#DIV/0!", "null", "-inf", "∞", "1e999", "about 4", "4750mV"
      })
  void keepsTheRowOfAMissingValue(String word) {
    Reading reading = Reading.of(CLEAN.replace("4.75", word), 10);
    assertThat(reading.values()).containsExactly(3.25, -1.5, Double.NaN, 2.5, 0.25, 7.5);
    assertThat(reading.text()).contains("1 value", "missing (line 4)");
  }

  @Test
  void readsFurtherValuesAfterALabel() {
    assertThat(Reading.of(log("", "accel: 0.1 {v} 9.8\n"), 10, "--column", "accel 2").values())
        .isEqualTo(LEVELS);
  }

  @Test
  void reportsABlankLineThatMayBeAnEmptyCell() {
    assertThat(Reading.of("level\n1\n2\n\n3\n4\n5\n", 1).text())
        .contains("1 blank line", "(line 4)");
  }

  @Test
  void keepsMissingValuesInALogWithoutTime() {
    assertThat(Reading.of("level\nnan\n1\n2\n#N/A\n3\n4\n5\n", 1).values())
        .containsExactly(Double.NaN, 1.0, 2.0, Double.NaN, 3.0, 4.0, 5.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1,234.5", "1.234,5", "1\u00a0234,5", "1'234.5", "1.2345e3", "1234,5 mV"})
  void readsThousands(String number) {
    assertThat(Reading.of("t;level\n" + Reading.rows(4, i -> i + ";" + number), 1).values())
        .containsOnly(1234.5);
  }

  @Test
  void asksWhetherACommaSeparatesOrMarksDecimals() {
    String log = "3,25\n3,75\n2,50\n3,10\n";
    Reading.assertRefused(() -> Reading.of(log, 1), "--delimiter", "--decimal");
    assertThat(Reading.of(log, 1, "--decimal", "comma").values()).startsWith(3.25, 3.75);
    assertThat(Reading.of(log, 1, "--delimiter", ",", "--column", "1").values())
        .startsWith(3.0, 3.0);
  }

  @Test
  void listsTheColumnsWhenTheChoiceIsOpen() {
    String log = CLEAN.replace("level", "depth");
    Reading.assertRefused(
        () -> Reading.of(log, 10), "--column level=COLUMN", "2 \"depth\", 3 \"flow\"");
    Reading.assertRefused(() -> Reading.of(log, 10, "--column", "level=4"), "no column \"4\"");
    Reading.assertRefused(() -> Reading.of(log, 10, "--column", "x=2"), "one of: level");
    assertThat(Reading.of(log, 10, "--column", "level=2").values()).isEqualTo(LEVELS);
    assertThat(Reading.of(log, 10, "--column", "Depth").values()).isEqualTo(LEVELS);
  }

  @Test
  void refusesAHeaderThatMovesTheSignal() {
    Reading.assertRefused(
        () -> Reading.of(CLEAN + "time,flow,level\n0.6,0.4,1.0\n", 10), "line 8", "moves");
  }

  @Test
  void refusesWhatIsNotALog() {
    byte[] noise = new byte[5000];
    new Random(1).nextBytes(noise);
    Reading.assertRefused(() -> Reading.of(noise, 1), "binary");
    Reading.assertRefused(() -> Reading.of("PK\3\4....", 1), "xlsx", "CSV");
    Reading.assertRefused(() -> Reading.of(new byte[] {0x1f, (byte) 0x8b, 8, 0}, 1), "gzip");
    Reading.assertRefused(() -> Reading.of("", 1), "empty");
    Reading.assertRefused(() -> Reading.of("time,level\n", 1), "no rows");
    Reading.assertRefused(
        () -> LogReader.open(Path.of("absent.csv"), Reading.request(1)), "no such file");
  }

  @Test
  void readsAWideTable() {
    String log = Reading.rows(4, i -> i + ",0.123456789012".repeat(3000));
    assertThat(Reading.of(log, 1, "--column", "3001").values())
        .hasSize(4)
        .containsOnly(0.123456789012);
  }

  @Test
  void refusesInputPastTheLimits() {
    Reading.assertRefused(() -> Reading.of(CLEAN + "1".repeat(1 << 20), 10), "line 8", "256 KiB");
    Reading.assertRefused(
        () -> Reading.of(CLEAN + "0.6," + "1".repeat(40_000) + ",1\n", 10), "32 KiB");
    Reading.assertRefused(() -> Reading.of(CLEAN + "1,".repeat(5000) + "\n", 10), "4096 columns");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          t,level/0,1.25/1,1.50/2,1.75/3,2.00|4
          t,level/0,1.25/1,1.50/2,1.75/3,2.0|3
          t,level/0,1.25/1,1.50/2,1.75/3,|3
          t,level/0,1.25/1,1.50/2,1.75/3|3
          t,level/0,512/1,498/2,505/3,510|4
          t,level/0,512/1,498/2,505/3,51|3
          t,level,flow/0,1.25,1/1,1.50,1/2,1.75,1/3,2.0|3
          level/1/2/3|3
          """)
  void usesAnUnterminatedLastLineOnlyIfItLooksWhole(String log, int rows) {
    Reading reading = Reading.of(log.replace('/', '\n'), 1);
    assertThat(reading.ticks()).hasSize(rows);
    assertThat(reading.text()).contains("no line end");
  }
}
