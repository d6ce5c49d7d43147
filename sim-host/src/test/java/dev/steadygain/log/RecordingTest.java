package dev.steadygain.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The output of {@code run}, read back from a file and from a live pipe. */
class RecordingTest {
  private static final String HEADER = "time,level_raw,level,level_sd,status\n";

  @ParameterizedTest
  @CsvSource({"resumed,false", "ok,true"})
  void theTimeBeforeARunResumedIsNoLossOfSamples(String status, boolean lost) {
    String log =
        HEADER
            + Reading.rows(10, i -> i + ",1,1,0.1,ok")
            + Reading.rows(10, i -> (500 + i) + ",1,1,0.1," + (i == 0 ? status : "ok"));
    Reading reading = Reading.of(log, 1);
    assertThat(reading.ticks()).containsSequence(9L, 500L);
    assertThat(reading.text().contains("most samples are missing")).isEqualTo(lost);
  }

  @ParameterizedTest
  @CsvSource({"117,0,1", "1000,123456789,1", "0.3,7,1", "100000,5,50"})
  void givesBackTicksAndDoublesExactly(double rate, long first, long every) {
    Random random = new Random(1);
    List<Long> ticks = new ArrayList<>();
    List<Double> values = new ArrayList<>();
    StringBuilder log = new StringBuilder(HEADER);
    for (long tick = 0;
        ticks.size() < 3000;
        tick += every * (random.nextInt(20) == 0 ? 1 + random.nextInt(99) : 1)) {
      double value =
          switch (random.nextInt(4)) {
            case 0 -> Double.NaN;
            case 1 -> random.nextInt() / 1e4;
            default -> Math.scalb(random.nextGaussian(), random.nextInt(80) - 40);
          };
      ticks.add(tick);
      values.add(value);
      log.append((first + tick) / rate)
          .append(',')
          .append(Double.isNaN(value) ? "" : value)
          .append(",1.0,,ok\n");
    }
    Reading reading = Reading.of(log.toString(), rate);
    assertThat(reading.ticks()).isEqualTo(ticks);
    assertThat(reading.values()).isEqualTo(values);
    assertThat(reading.reader().firstTick()).isEqualTo(first);
  }

  @Test
  void neverUsesACutRow() {
    String whole = HEADER + Reading.rows(3, i -> i + ".0,1.5,1.0,0.1,ok");
    String last = "3.0,2.625,1.0,0.1,stale";
    for (int length = 0; length <= last.length(); length++) {
      assertThat(Reading.of(whole + last.substring(0, length), 1).ticks()).hasSize(3);
    }
  }

  @Test
  void readsARecordingOfOneRow() {
    assertThat(Reading.of(HEADER + "0.0,1.5,1.0,0.1,ok\n0.005,1", 200).values())
        .containsExactly(1.5);
  }

  @Test
  @Timeout(60)
  void handsOnRowsOfALivePipeBeforeItCloses() throws IOException {
    PipedOutputStream pipe = new PipedOutputStream();
    InputStream in = new PipedInputStream(pipe, 4096);
    pipe.write((HEADER + Reading.rows(20, i -> i + ",1.5,1,1,ok")).getBytes(UTF_8));
    try (pipe;
        LogReader reader = LogReader.open(in, "pipe", Reading.request(1))) {
      for (int i = 0; i < 20; i++) {
        assertThat(reader.next()).isTrue();
        assertThat(reader.status()).isSameAs("ok");
      }
      pipe.write("25,,1,1,stale\r".getBytes(UTF_8));
      pipe.flush();
      assertThat(reader.next()).isTrue();
      assertThat(reader.tick()).isEqualTo(25);
      assertThat(reader.status()).isEqualTo("stale");
    }
  }

  @Test
  void makesNoGarbageForARow(@TempDir Path folder) throws IOException {
    Random random = new Random(1);
    int rows = 50_000;
    Path file = folder.resolve("run.csv");
    Files.writeString(
        file,
        HEADER
            + Reading.rows(
                rows,
                i ->
                    i / 1e3
                        + (i % 9 == 0
                            ? ",,1,1,missing"
                            : "," + random.nextGaussian() + ",1,1,ok")));
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    try (LogReader reader = LogReader.open(file, Reading.request(1000))) {
      while (reader.tick() < 5000) {
        reader.next();
      }
      long before = threads.getCurrentThreadAllocatedBytes();
      while (reader.tick() < rows - 1) {
        reader.next();
      }
      assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(rows);
    }
  }
}
