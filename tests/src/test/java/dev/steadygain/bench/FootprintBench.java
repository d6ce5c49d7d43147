package dev.steadygain.bench;

import dev.steadygain.run.Device;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** The device program's memory, garbage and size, on the emulated MCP3008. */
final class FootprintBench {
  private static final String BOTH_COMPILERS = "-XX:TieredStopAtLevel=4";

  private FootprintBench() {}

  static void memory(PrintStream out) {
    Bench.run(out, FootprintBench::memory);
  }

  static void run(PrintStream out) {
    Bench.run(
        out,
        bench -> {
          step(bench);
          bench.row(
              "device jar, MB", (double) Files.size(Device.JAR) / 1e6, "", Double.NaN, "under 4");
          garbage(bench);
        });
  }

  private static void memory(Bench bench) throws Exception {
    double empty = peakMegabytes(EmptyJvm.command());
    for (int rate : new int[] {1000, 100_000}) {
      bench.row(
          "peak resident memory at " + rate / 1000 + " kHz, MB",
          peakMegabytes(bench, bench.command(rate, "-o run.csv")),
          EmptyJvm.NAME,
          empty,
          "ratio ≤ 1.6");
    }
    Device.design(bench.folder(), Files.readString(Bench.example("tilt")));
    bench.row(
        "the same for tilt, MB",
        peakMegabytes(
            bench,
            Device.command(
                bench.folder(), Device.levelBench(), "run model.gains --adc sim -o run.csv")),
        EmptyJvm.NAME,
        empty,
        "ratio ≤ 1.6");
    bench.row(
        "one state at 1 kHz with `" + BOTH_COMPILERS + "`, MB",
        peakMegabytes(bench, Bench.with(BOTH_COMPILERS, bench.command(1000, "-o run.csv"))),
        EmptyJvm.NAME,
        empty,
        "");
  }

  /** As a board has it after its first launch, with the class-data archive. */
  private static double peakMegabytes(Bench bench, ProcessBuilder command) throws Exception {
    bench.withClassArchive(command, () -> peakMegabytes(command));
    Files.deleteIfExists(bench.recording());
    return peakMegabytes(command);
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
