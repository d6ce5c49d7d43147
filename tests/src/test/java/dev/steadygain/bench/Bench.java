package dev.steadygain.bench;

import dev.steadygain.expression.NumberText;
import dev.steadygain.run.Device;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A scratch folder in which to run programs, and a table of what was measured. */
record Bench(Path folder, PrintStream out) {
  /** The work that fills a table. */
  interface Measurements {
    void take(Bench bench) throws Exception;
  }

  static void run(PrintStream out, Measurements measurements) {
    out.println("| measure | Steadygain | peer | peer's figure | ratio | target |");
    out.println("|---|--:|---|--:|--:|---|");
    try {
      Path folder = Files.createTempDirectory("steadygain-bench");
      try {
        measurements.take(new Bench(folder, out));
      } finally {
        try (Stream<Path> files = Files.walk(folder)) {
          for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
            Files.delete(file);
          }
        }
      }
    } catch (Exception e) {
      throw new IllegalStateException("The benchmark failed", e);
    }
  }

  static Path root() {
    return Path.of(System.getProperty("steadygain.root"));
  }

  static Path example(String name) {
    return root().resolve("config/examples/" + name + ".toml");
  }

  /** Copies a peer's source into the folder. */
  Path resource(String name) throws IOException {
    try (InputStream source = Bench.class.getResourceAsStream(name)) {
      return Files.write(folder.resolve(name), source.readAllBytes());
    }
  }

  /** Prepares the host's launcher. */
  static ProcessBuilder host(String... arguments) {
    Path module = root().resolve("sim-host");
    ProcessBuilder command =
        new ProcessBuilder("sh", module.resolve("src/main/sh/steadygain").toString());
    command.command().addAll(List.of(arguments));
    command.environment().put("STEADYGAIN_JAR", module.resolve("target/steadygain.jar").toString());
    return command;
  }

  /** Gives a launcher a cache of its own, and waits for the archive that its first launch makes. */
  void withClassArchive(ProcessBuilder command, Callable<?> launch) throws Exception {
    Path cache = folder.resolve("cache");
    command.environment().put("CACHE_DIRECTORY", cache.toString());
    launch.call();
    for (int tenths = 0; tenths < 600; tenths++) {
      try (Stream<Path> files = Files.list(cache)) {
        List<String> names = files.map(file -> file.getFileName().toString()).toList();
        // The list of classes is named after the archive, and is the last to go.
        if (names.stream().noneMatch(name -> name.contains(".jsa."))) {
          return;
        }
      }
      Thread.sleep(100);
    }
    throw new IOException("No class-data archive was made in " + cache);
  }

  /** Adds to the options that a launcher gives its JVM. */
  static ProcessBuilder with(String javaOptions, ProcessBuilder command) {
    command.environment().put("STEADYGAIN_JAVA_OPTS", javaOptions);
    return command;
  }

  /** The peer's figure is NaN where there is no peer. */
  void row(String what, double ours, String peer, double theirs, String target) {
    out.printf(
        "| %s | %s | %s | %s | %s | %s |%n",
        what, text(ours), peer, text(theirs), text(ours / theirs), target);
  }

  void skip(String what, String reason) {
    row(what, Double.NaN, reason, Double.NaN, "");
  }

  private static String text(double value) {
    return Double.isFinite(value) ? NumberText.rounded(value, 3, RoundingMode.HALF_EVEN) : "";
  }

  /** Prepares a run of a one-state filter on the emulated MCP3008. */
  ProcessBuilder command(int rate, String options) throws IOException {
    Files.deleteIfExists(recording());
    Device.design(folder, Device.level(rate));
    return Device.command(folder, Device.levelBench(), "run model.gains " + options);
  }

  Path recording() {
    return folder.resolve("run.csv");
  }

  void awaitRecording(Device device) throws Exception {
    device.await(() -> recording().toFile().length() > 0);
  }

  /** Runs to the end, and returns the summary's JSON. Each option has a space before it. */
  String summary(int rate, int seconds, String options) throws Exception {
    return outputOf(command(rate, "-o run.csv --json --duration " + seconds + options));
  }

  static String outputOf(ProcessBuilder command) throws Exception {
    try (Device device = Device.start(command)) {
      String output = device.output();
      if (device.exit() != 0) {
        throw new IOException(device.errors());
      }
      return output;
    }
  }

  /** Returns the first number that follows a key, in JSON or in a file of /proc. */
  static double figure(String text, String key) {
    Matcher figure = Pattern.compile(key + "\"?:[\\s\\[]*([0-9.e-]+)").matcher(text);
    if (!figure.find()) {
      throw new IllegalStateException("No " + key + " in " + text);
    }
    return Double.parseDouble(figure.group(1));
  }
}
