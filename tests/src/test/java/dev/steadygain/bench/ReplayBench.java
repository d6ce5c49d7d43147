package dev.steadygain.bench;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintStream;
import java.io.Writer;
import java.lang.ProcessBuilder.Redirect;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;

/** Times {@code replay}, start-up and its check of the model included, beside awk. */
final class ReplayBench {
  private static final int ROWS = 10_000_000;
  private static final int RUNS = 3;

  // A random walk at 1 kHz, whose filter starts in its steady state.
  private static final double STEP_VARIANCE = 1e-6;
  private static final double SENSOR_VARIANCE = 1e-4;
  private static final double PREDICTED =
      (STEP_VARIANCE + Math.sqrt(STEP_VARIANCE * (STEP_VARIANCE + 4 * SENSOR_VARIANCE))) / 2;
  private static final double GAIN = PREDICTED / (PREDICTED + SENSOR_VARIANCE);
  private static final String MODEL =
      """
      rate = 1000
      [state.level]
      noise = "sqrt(1e-3)"
      initial = 20
      initial_sd = %s
      [sensor.probe]
      reads = "level"
      noise_sd = 0.01
      [filter]
      kind = "sskf"
      """
          .formatted(Math.sqrt(PREDICTED));
  private static final String AWK =
      "NR == 1 { print \"time,probe,level,level_sd,status\"; next } { x += k * ($2 - x); printf"
          + " \"%s,%s,%.17g,%s,ok\\n"
          + "\", $1, $2, x, sd }";

  private ReplayBench() {}

  static void run(PrintStream out) {
    Bench.run(out, ReplayBench::measure);
  }

  private static void measure(Bench bench) throws Exception {
    Path model = Files.writeString(bench.folder().resolve("model.toml"), MODEL);
    Path shortLog = writeLog(bench.folder().resolve("short.csv"), ROWS / 10);
    Path longLog = writeLog(bench.folder().resolve("long.csv"), ROWS);
    Path ours = bench.folder().resolve("ours.csv");
    Path peer = bench.folder().resolve("peer.csv");
    Bench.outputOf(replay(model, shortLog).redirectOutput(ours.toFile()));
    String what = "ten million rows in a 64 MB heap, s";
    double whole = fastest(replay(model, longLog));
    for (String awk : List.of("mawk", "gawk")) {
      Bench.outputOf(awk(awk, shortLog).redirectOutput(peer.toFile()));
      requireAgreement(ours, peer);
      bench.row(what, whole, awk, fastest(awk(awk, longLog)), "ratio < 1");
    }
    double tenth = fastest(replay(model, shortLog));
    bench.row(what, whole, "ten replays of a million", 10 * tenth, "ratio ≤ 1");
  }

  private static Path writeLog(Path file, int rows) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("time,probe\n");
      double level = 20;
      for (int k = 0; k < rows; k++) {
        double sample = level + Math.sqrt(SENSOR_VARIANCE) * random.nextGaussian();
        out.write(
            BigDecimal.valueOf(k, 3).toPlainString()
                + ","
                + BigDecimal.valueOf(Math.round(sample * 1e4), 4).toPlainString()
                + "\n");
        level += Math.sqrt(STEP_VARIANCE) * random.nextGaussian();
      }
    }
    return file;
  }

  private static ProcessBuilder replay(Path model, Path log) {
    return Bench.with("-Xmx64m", Bench.host("replay", model.toString(), log.toString()));
  }

  private static ProcessBuilder awk(String name, Path log) {
    String sd = "sd=" + Math.sqrt(GAIN * SENSOR_VARIANCE);
    ProcessBuilder command =
        new ProcessBuilder(name, "-F,", "-vx=20", "-vk=" + GAIN, "-v" + sd, AWK, log.toString());
    // awk is at its fastest in this locale, and reads decimal points.
    command.environment().put("LC_ALL", "C");
    return command;
  }

  private static double fastest(ProcessBuilder command) throws Exception {
    double least = Double.POSITIVE_INFINITY;
    for (int run = 0; run < RUNS; run++) {
      long start = System.nanoTime();
      Bench.outputOf(command.redirectOutput(Redirect.DISCARD));
      least = Math.min(least, (double) (System.nanoTime() - start) / 1e9);
    }
    return least;
  }

  private static void requireAgreement(Path ours, Path peer) throws IOException {
    try (BufferedReader a = Files.newBufferedReader(ours);
        BufferedReader b = Files.newBufferedReader(peer)) {
      for (int row = 0; row <= ROWS / 10; row++) {
        String one = a.readLine();
        String other = b.readLine();
        if (one == null
            || other == null
            || !(row == 0 ? one.equals(other) : agree(one.split(",", -1), other.split(",", -1)))) {
          throw new IllegalStateException("replay wrote " + one + " and awk " + other);
        }
      }
    }
  }

  private static boolean agree(String[] ours, String[] peer) {
    boolean agree = ours[4].equals(peer[4]);
    for (int i = 0; i < 4; i++) {
      agree &= Math.abs(Double.parseDouble(ours[i]) - Double.parseDouble(peer[i])) < 1e-9;
    }
    return agree;
  }
}
