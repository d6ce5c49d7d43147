package dev.steadygain.bench;

import dev.steadygain.emulator.Machine;
import dev.steadygain.run.Device;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** The device program's memory, garbage, start-up and size, on the emulated MCP3008. */
final class FootprintBench {
  private static final String BOTH_COMPILERS = "-XX:TieredStopAtLevel=4";
  private static final String EMPTY = "an empty JVM";
  private static final int LAUNCHES = 5;

  private FootprintBench() {}

  /** The peer: a JVM with default options that says it has started, and waits. */
  public static final class Empty {
    private Empty() {}

    public static void main(String[] arguments) throws InterruptedException {
      System.out.println("started");
      Thread.sleep(60_000);
    }
  }

  static void run(PrintStream out) {
    Bench.run(
        out,
        bench -> {
          memory(bench);
          step(bench);
          bench.row(
              "launch to first estimate, s",
              secondsToLine(bench.command(1000, "--adc real"), 2),
              EMPTY,
              secondsToLine(emptyJvm(), 1),
              "under 1");
          bench.row(
              "device jar, MB", (double) Files.size(Device.JAR) / 1e6, "", Double.NaN, "under 4");
          garbage(bench);
        });
  }

  private static ProcessBuilder emptyJvm() throws Exception {
    Path classes = Path.of(Empty.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    return new ProcessBuilder(Machine.HOST.java("-cp", classes.toString(), Empty.class.getName()));
  }

  private static void memory(Bench bench) throws Exception {
    double empty = peakMegabytes(emptyJvm());
    for (int rate : new int[] {1000, 100_000}) {
      bench.row(
          "peak resident memory at " + rate / 1000 + " kHz, MB",
          peakMegabytes(bench.command(rate, "-o run.csv")),
          EMPTY,
          empty,
          "ratio ≤ 1.6");
    }
    bench.row(
        "the same at 1 kHz with `" + BOTH_COMPILERS + "`, MB",
        peakMegabytes(Bench.with(BOTH_COMPILERS, bench.command(1000, "-o run.csv"))),
        EMPTY,
        empty,
        "");
  }

  private static double peakMegabytes(ProcessBuilder command) throws Exception {
    try (Device device = Device.start(command)) {
      Thread.sleep(4000);
      String status = Files.readString(Path.of("/proc/" + device.process().pid() + "/status"));
      return Bench.figure(status, "VmHWM") * 1024 / 1e6;
    }
  }

  /** What the launcher's choice of the quick compiler alone costs. */
  private static void step(Bench bench) throws Exception {
    Device.design(bench.folder(), Device.level(1000));
    ProcessBuilder command =
        Device.command(bench.folder(), Device.levelBench(), "bench model.gains --json");
    String quick = Bench.outputOf(command);
    String both = Bench.outputOf(Bench.with(BOTH_COMPILERS, command));
    for (String part : new String[] {"step", "tick"}) {
      bench.row(
          "one-state " + part + " under the launcher, ns",
          Bench.figure(quick, part + "_ns"),
          "with `" + BOTH_COMPILERS + "`",
          Bench.figure(both, part + "_ns"),
          "");
    }
  }

  /** Returns the median time from a launch until so many lines have come. */
  private static double secondsToLine(ProcessBuilder command, int lines) throws IOException {
    double[] seconds = new double[LAUNCHES];
    for (int launch = 0; launch < LAUNCHES; launch++) {
      long start = System.nanoTime();
      try (Device device = Device.start(command);
          BufferedReader output = device.process().inputReader()) {
        for (int line = 0; line < lines; line++) {
          if (output.readLine() == null) {
            throw new IOException(device.errors());
          }
        }
        seconds[launch] = (double) (System.nanoTime() - start) / 1e9;
      }
    }
    Arrays.sort(seconds);
    return seconds[LAUNCHES / 2];
  }

  /** Epsilon never collects, so a single small object a tick would end this run early. */
  private static void garbage(Bench bench) throws Exception {
    String epsilon = "-XX:+UnlockExperimentalVMOptions -XX:+UseEpsilonGC -Xmx32m";
    String options = "-o run.csv --max-size 100M --keep 1 --json --duration 100";
    String summary = Bench.outputOf(Bench.with(epsilon, bench.command(100_000, options)));
    bench.row(
        "rows of CSV with a 32 MB heap and no collector, millions",
        (Bench.figure(summary, "ticks") - Bench.figure(summary, "dropped")) / 1e6,
        "",
        Double.NaN,
        "10");
  }
}
