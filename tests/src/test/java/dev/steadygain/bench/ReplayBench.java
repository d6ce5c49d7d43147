package dev.steadygain.bench;

import dev.steadygain.cli.HostMain;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.lang.ProcessBuilder.Redirect;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;

/** Times {@code replay}, start-up and its check of the model included, beside awk. */
public final class ReplayBench {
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

  public static void main(String[] arguments) {
    run(System.out);
  }

  /** Prints a Markdown table. */
  public static void run(PrintStream out) {
    try {
      Path folder = Files.createTempDirectory("replay-bench");
      try {
        measure(folder, out);
      } finally {
        for (String name : List.of("model.toml", "short.csv", "long.csv", "ours.csv", "peer.csv")) {
          Files.deleteIfExists(folder.resolve(name));
        }
        Files.delete(folder);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static void measure(Path folder, PrintStream out)
      throws IOException, InterruptedException {
    Path model = Files.writeString(folder.resolve("model.toml"), MODEL);
    Path shortLog = writeLog(folder.resolve("short.csv"), ROWS / 10);
    Path longLog = writeLog(folder.resolve("long.csv"), ROWS);
    Path ours = folder.resolve("ours.csv");
    Path peer = folder.resolve("peer.csv");
    seconds(replay(model, shortLog), Redirect.to(ours.toFile()));
    double whole = best(replay(model, longLog));
    out.println("| replay, ten million rows, 64 MB heap | us | peer | us / peer | target |");
    out.println("|---|---|---|---|---|");
    for (String awk : List.of("mawk", "gawk")) {
      seconds(awk(awk, shortLog), Redirect.to(peer.toFile()));
      requireAgreement(ours, peer);
      row(out, "beside " + awk, whole, best(awk(awk, longLog)), "below 1");
    }
    row(
        out,
        "beside ten replays of a million rows",
        whole,
        10 * best(replay(model, shortLog)),
        "at most 1");
  }

  private static void row(PrintStream out, String name, double ours, double peer, String target) {
    out.printf(
        Locale.ROOT,
        "| %s | %.2f s | %.2f s | %.2f | %s |%n",
        name,
        ours,
        peer,
        ours / peer,
        target);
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

  private static List<String> replay(Path model, Path log) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    return List.of(
        java,
        "-Xmx64m",
        "-cp",
        System.getProperty("java.class.path"),
        HostMain.class.getName(),
        "replay",
        model.toString(),
        log.toString());
  }

  private static List<String> awk(String name, Path log) {
    return List.of(
        name,
        "-F,",
        "-v",
        "x=20",
        "-v",
        "k=" + GAIN,
        "-v",
        "sd=" + Math.sqrt(GAIN * SENSOR_VARIANCE),
        AWK,
        log.toString());
  }

  private static double best(List<String> command) throws IOException, InterruptedException {
    double best = Double.POSITIVE_INFINITY;
    for (int run = 0; run < RUNS; run++) {
      best = Math.min(best, seconds(command, Redirect.DISCARD));
    }
    return best;
  }

  private static double seconds(List<String> command, Redirect output)
      throws IOException, InterruptedException {
    ProcessBuilder builder = new ProcessBuilder(command).redirectOutput(output);
    // awk is at its fastest in this locale, and reads decimal points.
    builder.environment().put("LC_ALL", "C");
    long start = System.nanoTime();
    Process process = builder.start();
    String complaints = new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.waitFor() != 0) {
      throw new IllegalStateException(command.get(0) + " failed: " + complaints);
    }
    return (double) (System.nanoTime() - start) / 1e9;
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
