package dev.steadygain.bench;

import dev.steadygain.run.Device;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.Callable;

/** Whole commands, in times an empty JVM. The two take turns, and each figure is a median. */
final class LaunchBench {
  private static final int LAUNCHES = 7;

  private LaunchBench() {}

  static void device(PrintStream out) {
    Bench.run(
        out,
        bench -> {
          ProcessBuilder run = bench.command(1000, "--adc real");
          bench.withClassArchive(run, () -> secondsToLine(run, 200));
          compare(bench, "launch to first estimate, s", () -> secondsToLine(run, 2), 10);
        });
  }

  static void design(PrintStream out) {
    Bench.run(
        out,
        bench -> {
          design(bench, Bench.example("level"), 12);
          design(bench, Bench.example("pendulum"), 40);
          design(bench, Bench.example("tilt"), 150);
          design(bench, bench.resource("slow-design.toml"), 150);
        });
  }

  static void design(Bench bench, Path model, int most) throws Exception {
    ProcessBuilder command = Bench.host("design", model.toString());
    // The archive is that of the first model that a user happens to design.
    ProcessBuilder first = Bench.host("design", Bench.example("level").toString());
    bench.withClassArchive(first, () -> secondsToEnd(first));
    command.environment().putAll(first.environment());
    compare(bench, "`design " + model.getFileName() + "`, s", () -> secondsToEnd(command), most);
  }

  private static void compare(Bench bench, String what, Callable<Double> seconds, int most)
      throws Exception {

    double[] ours = new double[LAUNCHES];
    double[] empty = new double[LAUNCHES];
    for (int launch = 0; launch < LAUNCHES; launch++) {
      ours[launch] = seconds.call();
      empty[launch] = secondsToLine(EmptyJvm.command(), 1);
    }
    bench.row(what, median(ours), EmptyJvm.NAME, median(empty), "ratio ≤ " + most);
  }

  private static double median(double[] values) {
    Arrays.sort(values);
    return values[values.length / 2];
  }

  private static double secondsToEnd(ProcessBuilder command) throws Exception {
    long start = System.nanoTime();
    Bench.outputOf(command);
    return (double) (System.nanoTime() - start) / 1e9;
  }

  private static double secondsToLine(ProcessBuilder command, int lines) throws IOException {
    long start = System.nanoTime();
    try (Device device = Device.start(command);
        BufferedReader output = device.process().inputReader()) {
      for (int line = 0; line < lines; line++) {
        if (output.readLine() == null) {
          throw new IOException(device.errors());
        }
      }
      return (double) (System.nanoTime() - start) / 1e9;
    }
  }
}
