package dev.steadygain.bench;

import dev.steadygain.run.Device;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.stream.LongStream;

/** The device's loop on the emulated MCP3008, writing CSV, beside {@code cyclictest}. */
final class LoopBench {
  private static final int SECONDS = 5;
  private static final int LAUNCHES = 10;
  private static final int PRIORITY = 80;
  private static final int HISTOGRAM_MICROS = 20_000;

  private LoopBench() {}

  static void run(PrintStream out) {
    Bench.run(
        out,
        bench -> {
          for (int rate : new int[] {1000, 10_000}) {
            lateness(bench, rate, 0);
            lateness(bench, rate, PRIORITY);
          }
          lowPower(bench);
          firstSecond(bench);
          fastest(bench);
        });
  }

  private static void lateness(Bench bench, int rate, int priority) throws Exception {
    String what =
        "lateness at " + rate / 1000 + " kHz" + (priority == 0 ? "" : ", priority " + priority);
    long[] peer = cyclictest(rate, priority);
    if (peer.length == 0) {
      bench.skip(what, "cyclictest is missing, or may not run at this priority");
      return;
    }
    String summary = bench.summary(rate, SECONDS, priority == 0 ? "" : " --priority " + priority);
    bench.row(
        what + ": median, µs",
        Bench.figure(summary, "p50"),
        "cyclictest",
        percentile(peer, 0.5),
        "ratio ≤ 0.1");
    bench.row(
        what + ": p99, µs",
        Bench.figure(summary, "p99"),
        "cyclictest",
        percentile(peer, 0.99),
        "ratio ≤ 1");
  }

  /** Returns a count for each microsecond, the last being for all beyond, or none on failure. */
  private static long[] cyclictest(int rate, int priority) throws InterruptedException {
    List<String> command =
        List.of(
            "cyclictest",
            "--quiet",
            "--default-system",
            "--interval=" + 1_000_000 / rate,
            "--duration=" + SECONDS,
            "--histogram=" + HISTOGRAM_MICROS,
            priority == 0 ? "--policy=other" : "--priority=" + priority);
    try (Device peer = Device.start(new ProcessBuilder(command))) {
      long[] counts = new long[HISTOGRAM_MICROS + 1];
      for (String line : peer.output().lines().toList()) {
        String[] words = line.strip().split("\\s+", -1);
        if (line.startsWith("# Histogram Overflows")) {
          counts[HISTOGRAM_MICROS] = Long.parseLong(words[words.length - 1]);
        } else if (line.matches("\\d+\\s+\\d+\\s*")) {
          counts[Integer.parseInt(words[0])] = Long.parseLong(words[1]);
        }
      }
      return peer.exit() == 0 ? counts : new long[0];
    } catch (IOException e) {
      return new long[0];
    }
  }

  private static double percentile(long[] counts, double share) {
    double wanted = share * LongStream.of(counts).sum();
    int micros = 0;
    for (long below = counts[0]; below < wanted; below += counts[micros]) {
      micros++;
    }
    return micros;
  }

  private static void lowPower(Bench bench) throws Exception {
    double usual = percentOfCore(bench, "");
    bench.row(
        "`--low-power` at 1 kHz: % of a core, whole process",
        percentOfCore(bench, " --low-power"), "the default wait", usual, "under 5");
  }

  private static double percentOfCore(Bench bench, String options) throws Exception {
    try (Device device = Device.start(bench.command(1000, "-o run.csv" + options))) {
      bench.awaitRecording(device);
      Thread.sleep(1000);
      Duration before = device.process().info().totalCpuDuration().orElseThrow();
      long start = System.nanoTime();
      Thread.sleep(SECONDS * 1000L);
      Duration used = device.process().info().totalCpuDuration().orElseThrow().minus(before);
      return 100.0 * used.toNanos() / (double) (System.nanoTime() - start);
    }
  }

  private static void firstSecond(Bench bench) throws Exception {
    int rate = 10_000;
    double first = 0;
    double later = 0;
    for (int launch = 0; launch < LAUNCHES; launch++) {
      bench.summary(rate, SECONDS, "");
      List<String> rows = Files.readAllLines(bench.recording());
      first += missed(rows.subList(1, 1 + rate));
      later += missed(rows.subList(1 + rate, rows.size())) / (SECONDS - 1);
    }
    bench.row(
        "ticks missed in the first second at 10 kHz",
        first / LAUNCHES,
        "each later second",
        later / LAUNCHES,
        "about the same");
  }

  private static double missed(List<String> rows) {
    return (double) rows.stream().filter(row -> row.contains("missed")).count();
  }

  private static void fastest(Bench bench) throws Exception {
    int rate = 100_000;
    String summary = bench.summary(rate, SECONDS, "");
    bench.row(
        "% of ticks missed at 100 kHz",
        100 * Bench.figure(summary, "missed") / Bench.figure(summary, "ticks"),
        "a loop that only reads the clock",
        percentMissedByIdleLoop(rate),
        "under 1");
  }

  /** What the machine itself takes away, through interrupts and other work. */
  private static double percentMissedByIdleLoop(int rate) {
    long period = 1_000_000_000 / rate;
    long ticks = (long) SECONDS * rate;
    long start = System.nanoTime();
    long seen = 0;
    long last = -1;
    for (long tick = 0; tick < ticks; tick = (System.nanoTime() - start) / period) {
      seen += tick == last ? 0 : 1;
      last = tick;
    }
    return 100.0 * (double) (ticks - seen) / (double) ticks;
  }
}
