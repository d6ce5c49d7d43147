package dev.steadygain.acquisition.lines;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.steadygain.error.InputException;
import dev.steadygain.hal.HardwareException;
import dev.steadygain.hal.source.ReadStatus;
import dev.steadygain.hal.source.Sender;
import dev.steadygain.hal.source.SourceRequest;
import java.io.ByteArrayInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class LinesTest {
  @TempDir Path folder;

  private static SourceRequest request(String... channels) {
    return new SourceRequest(List.of(channels), 10, false);
  }

  private static Sender of(String text, String... channels) {
    return LineSender.ofStream(
        "text", new ByteArrayInputStream(text.getBytes(UTF_8)), request(channels));
  }

  private static Sender open(Path device, int baud) {
    return (Sender) new LinesSettings(device.toString(), baud).open(request("2"));
  }

  /** Takes readings of one channel as a loop does whose clock is the sender. */
  private static List<Double> take(Sender sender, int most) {
    List<Double> taken = new ArrayList<>();
    double[] value = new double[1];
    while (taken.size() < most && sender.awaitReading()) {
      sender.read(value, new ReadStatus[1]);
      taken.add(value[0]);
    }
    return taken;
  }

  private static String rows(int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(n -> "512," + n + "\r\n")
        .collect(Collectors.joining());
  }

  private static List<Double> values(int from, int to) {
    return IntStream.range(from, to).mapToObj(n -> (double) n).toList();
  }

  private static String awaitNotice(Sender sender) throws InterruptedException {
    for (String notice = sender.nextNotice(); ; notice = sender.nextNotice()) {
      if (notice != null) {
        return notice;
      }
      Thread.sleep(2);
    }
  }

  /** A slash ends a line. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          1.5/2.5/3.5/                                                        | 1     | 0
          9,1.5/9,2.5/9/9,3.5/                                                | 2     | 1
          Ready/ms;Level (cm)/1;1,5/2;2,5/ms;Level (cm)/3;3,5/                | level | 2
          a:7 Temp:1.5/a:7 Temp:2.5/WiFi lost/Temp:3.5 a:7/                   | temp  | 1
          {"t":1.5,"h":40}/{"t":2.5,"h":41}/{"t":3.5,"h":42}/                 | t     | 0
          T = 1.5 C/P = 990 hPa/T = 2.5 C/P = 991 hPa/T = 3.5 C/P = 992 hPa/  | T     | 0
          level/1,5/2,5/3,5/                                                  | level | 0
          t:1.5 h:4/heap: 9000/t:2.5 h:4/heap: 8000/t:3.5 h:4/                | t     | 2
          load:1 len:4/load:2 len:9/t:1.5/t:2.5/t:3.5/                        | t     | 2
          9 1.5/9 2.5/9 3.5/9 4.                                              | 2     | 1
          """)
  void theLayoutsOfLogsAreReadAndTheRestIsCounted(String text, String channel, int skipped) {
    try (Sender sender = of(text.replace('/', '\n'), channel)) {
      assertThat(take(sender, 10)).containsExactly(1.5, 2.5, 3.5);
      assertThat(sender.skipped()).isEqualTo(skipped);
      assertThat(sender.hasEnded()).isTrue();
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 512", "2, 100"})
  void aGreetingDoesNotTurnTwoWholeNumbersIntoOne(String column, double first) {
    assertThat(take(of("Ready\n" + rows(100, 120), column), 1)).containsExactly(first);
  }

  @Test
  void aLineIsARowIfItsLabelHasNoNumberOrIsSeldomThere() {
    double none = Double.NaN;
    assertThat(take(of("t:1\nt:nan\nt:3\nt:4\n", "t"), 9)).containsExactly(1.0, none, 3.0, 4.0);
    assertThat(take(of("t:1 h:7\nt:2\nt:3\n".repeat(2), "h"), 9))
        .containsExactly(7.0, none, none, 7.0, none, none);
  }

  @Test
  void noTextIsAnEndButTextWithoutTheColumnIsAMistake() {
    assertThat(take(of("", "1"), 1)).isEmpty();
    assertThat(take(of("7\n", "1"), 2)).containsExactly(7.0);
    assertThatThrownBy(() -> take(of("a:1 b:2\n".repeat(3), "c"), 1))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("no column \"c\"", "column 2 \"b\"");
    assertThatThrownBy(() -> take(of("hello\n".repeat(3), "1"), 1))
        .hasMessageContainingAll("no rows of numbers", "\"hello\"");
  }

  @Test
  void aTimedLoopThatIsBehindTakesTheNewestValueOfEachChannel() throws Exception {
    double[] values = new double[2];
    ReadStatus[] outcomes = new ReadStatus[2];
    try (Sender sender = of("a,b\n1,10\n2,20\n3,\n4,\nbye\n", "a", "b")) {
      while (sender.skipped() == 0) {
        Thread.sleep(1);
      }
      sender.read(values, outcomes);
      assertThat(values).containsExactly(4, 20);
      assertThat(sender.summary()).contains("1 used", "3 overtaken");

      sender.read(values, outcomes);
      assertThat(outcomes).containsOnly(ReadStatus.NOT_FRESH);
    }
  }

  @EnabledOnOs(OS.LINUX)
  @ParameterizedTest
  @ValueSource(ints = {9600, 74_880})
  void aPortThatIsUnpluggedIsOpenedAgainAndNoCutNumberIsTaken(int baud) throws Exception {
    try (PseudoTerminal port = new PseudoTerminal(folder.resolve("port"))) {
      port.plugIn();
      port.send("2,999\n");
      try (Sender sender = open(folder.resolve("port"), baud)) {
        port.send(rows(100, 120) + "512,12");
        assertThat(take(sender, 20)).isEqualTo(values(100, 120));

        port.unplug();
        assertThat(awaitNotice(sender)).contains("has gone");
        ReadStatus[] outcome = new ReadStatus[1];
        sender.read(new double[1], outcome);
        assertThat(outcome).containsExactly(ReadStatus.BUS_ERROR);

        port.plugIn();
        assertThat(awaitNotice(sender)).contains("is back");
        // Whether or not the port has been quiet for long enough, this line is no row.
        port.send("0\r\n" + rows(130, 140));
        assertThat(take(sender, 10)).isEqualTo(values(130, 140));
        assertThat(sender.skipped()).isEqualTo(3);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"'%s %d'", "'home/shed/%s %d'", "'%s;%d'"})
  void linesOfSeveralSeriesAreGatheredIntoRowsAndNeverMixed(String format) {
    String[] names = "temp hum rssi temp hum temp rssi temp hum temp".split(" ", -1);
    String text =
        IntStream.range(0, names.length)
            .mapToObj(i -> format.formatted(names[i], i) + "\n")
            .collect(Collectors.joining());
    double none = Double.NaN;

    assertThat(rowsOf(of(text, "temp", "hum")))
        .containsExactly(new double[][] {{0, 1}, {3, 4}, {5, none}, {7, 8}, {9, none}});
    assertThat(take(of(text, "hum"), 9)).containsExactly(1.0, 4.0, 8.0);
    assertThatThrownBy(() -> take(of(text, "value"), 1)).hasMessageContaining("rssi");
    assertThatThrownBy(() -> take(of("in/temp 1\nout/temp 2\n".repeat(3), "temp"), 1))
        .hasMessageContainingAll("in/temp", "out/temp");
  }

  /** Takes all the rows of two channels. */
  private static List<double[]> rowsOf(Sender sender) {
    List<double[]> rows = new ArrayList<>();
    while (sender.awaitReading()) {
      rows.add(new double[2]);
      sender.read(rows.get(rows.size() - 1), new ReadStatus[2]);
    }
    return rows;
  }

  /** Its first 2,000 lines are all that a quick sender's layout is learned from. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          t:1/        | t:2 Hum:40/        | 2
          t:1/        | hum = 40 %/        |
          {"t":1}/    | {"t":2,"hum":40}/  | 2
          """)
  void aLabelThatComesLateIsReadFromThenOn(String usual, String rare, Double beside) {
    String text = usual.repeat(2100) + "hum sensor found/" + (rare + usual).repeat(2);
    List<double[]> rows;
    try (Sender sender = of(text.replace('/', '\n'), "hum", "t")) {
      rows = rowsOf(sender);
      assertThat(sender.nextNotice()).contains("until it comes", "\"hum\"");
      assertThat(sender.skipped()).isEqualTo(1);
    }
    double[] without = {Double.NaN, 1};
    double[] with = {40, beside == null ? Double.NaN : beside};
    assertThat(rows.subList(2099, rows.size()))
        .containsExactly(without, with, without, with, without);
  }

  @Test
  void aLabelThatNeverComesIsAMistakeAtTheEnd() {
    try (Sender sender = of("t:1\n".repeat(2100), "t", "hum")) {
      assertThatThrownBy(() -> rowsOf(sender))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("no column \"hum\"");
    }
  }

  @EnabledOnOs(OS.LINUX)
  @Test
  void theNumbersInABootBannerAreNoRows() throws Exception {
    Path pipe = pipe();
    try (Sender sender = open(pipe, 9600)) {
      Files.writeString(
          pipe,
          """
          ets Jun  8 2016 00:22:57

          rst:0x1 (POWERON_RESET),boot:0x13 (SPI_FAST_FLASH_BOOT)
          configsip: 0, SPIWP:0xee
          mode:DIO, clock div:1
          load:0x3fff0018,len:4
          load:0x3fff001c,len:1044
          load:0x40078000,len:8896
          load:0x40080400,len:5816
          entry 0x400806ac
          """);
      Thread.sleep(2000); // Longer than the wait for a layout.
      Files.writeString(pipe, rows(100, 120));
      assertThat(take(sender, 20)).isEqualTo(values(100, 120));
    }
  }

  @EnabledOnOs(OS.LINUX)
  @Test
  void aPauseWithinAnEarlyRowDoesNotMakeEachOfItsLinesARow() throws Exception {
    Path pipe = pipe();
    try (Sender sender = (Sender) new LinesSettings(pipe.toString(), 9600).open(request("T"))) {
      Files.writeString(pipe, "T = 1\nP = 990\nT = 2\nP = 991\nT = 3\n");
      Thread.sleep(900); // Longer than the wait for a layout.
      Files.writeString(pipe, "P = 992\n");
      assertThat(take(sender, 3)).containsExactly(1.0, 2.0, 3.0);
    }
  }

  @EnabledOnOs(OS.LINUX)
  @Test
  void aPortWithNoReadingsEndsOnlyARunThatHasNothingElse() throws Exception {
    Path pipe = pipe();
    try (Sender sender = open(pipe, 9600)) {
      Files.writeString(pipe, "Failed to read\n".repeat(2000));
      assertThat(awaitNotice(sender)).contains("no rows of numbers", "Failed to read");
      assertThat(sender.hasEnded()).isFalse();
      assertThatThrownBy(sender::awaitReading).isInstanceOf(HardwareException.class);
      Files.writeString(pipe, rows(100, 120));
      double[] value = {Double.NaN};
      while (Double.isNaN(value[0])) {
        Thread.sleep(2);
        sender.read(value, new ReadStatus[1]);
      }
      assertThat(value).containsExactly(100);
    }
  }

  private Path pipe() throws Exception {
    Path pipe = folder.resolve("pipe");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    return pipe;
  }

  @EnabledOnOs(OS.LINUX)
  @Test
  void aNamedPipeOutlivesItsWriters() throws Exception {
    Path pipe = pipe();
    try (Sender sender = open(pipe, 9600)) {
      Files.writeString(pipe, rows(100, 120));
      assertThat(take(sender, 20)).isEqualTo(values(100, 120));

      Files.writeString(pipe, rows(120, 122));
      assertThat(take(sender, 2)).isEqualTo(values(120, 122));
      assertThat(sender.hasEnded()).isFalse();
    }
  }

  @EnabledOnOs(OS.LINUX)
  @Test
  void aMissingOrWrongDeviceNamesTheCure() {
    assertThatThrownBy(() -> open(folder.resolve("ttyACM0"), 9600))
        .isInstanceOf(HardwareException.class)
        .hasMessageContaining("does not exist: plug the device in");
    assertThatThrownBy(() -> open(folder, 9600))
        .hasMessageContaining("neither a serial port nor a named pipe");
  }
}
