package dev.steadygain.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.emulator.Emulator;
import dev.steadygain.gains.GainsFile;
import dev.steadygain.model.ModelFile;
import dev.steadygain.wiring.WiredDesigner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;

/** A running {@code steadygain-device}, whose standard output is a pipe. */
public record Device(Process process, Path errorFile) implements AutoCloseable {
  private static final Path MODULE =
      Path.of(System.getProperty("steadygain.root"), "firmware-java").toAbsolutePath();
  public static final Path JAR = MODULE.resolve("target/steadygain-device.jar");
  private static final long PATIENCE_SECONDS = 60;

  /** Returns a model of one voltage on an MCP3008's channel 0, at 5 V so that it may go fast. */
  public static String level(int rate) {
    return """
    rate = %d
    state.level = {noise = 1}
    sensor.probe = {reads = "level", noise_sd = 0.01}
    adc = {chip = "mcp3008", vref = 5}
    """
        .formatted(rate);
  }

  /** Returns a bench for {@link #level}. */
  public static Emulator levelBench() {
    return new Emulator().adc("mcp3008").set("EMU_ADC_VREF", 5).volts(2).noise(0.01, 1);
  }

  /** Designs a model's gains, and writes them to {@code model.gains}. */
  public static Path design(Path folder, String model) throws IOException {
    return Files.writeString(
        folder.resolve("model.gains"),
        GainsFile.format(
            WiredDesigner.of(ModelFile.parse("model.toml", model).model()).design().gains()));
  }

  /** Prepares the launcher in a folder. The arguments have spaces between them. */
  public static ProcessBuilder command(Path folder, Emulator bench, String arguments) {
    // A shell's background jobs inherit an ignored SIGINT, which the JVM would respect.
    List<String> command = new ArrayList<>(List.of("env", "--default-signal=INT", "sh"));
    command.add(MODULE.resolve("src/main/sh/steadygain-device").toString());
    command.addAll(List.of(arguments.split(" ", -1)));
    ProcessBuilder builder = bench.attach(new ProcessBuilder(command)).directory(folder.toFile());
    builder.environment().put("STEADYGAIN_DEVICE_JAR", JAR.toString());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().remove("JAVA_TOOL_OPTIONS");
    return builder;
  }

  public static Device start(Path folder, Emulator bench, String arguments) throws IOException {
    return start(command(folder, bench, arguments));
  }

  public static Device start(ProcessBuilder builder) throws IOException {
    Path errors = Files.createTempFile("device", ".err");
    return new Device(builder.redirectError(errors.toFile()).start(), errors);
  }

  /** Waits for something that must come about while the process runs. */
  public void await(Callable<Boolean> condition) throws Exception {
    long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
    for (long start = System.nanoTime(); !condition.call(); start = System.nanoTime()) {
      assertThat(process.isAlive() && System.nanoTime() - end < 0).as(errors()).isTrue();
      // Reading a long recording again and again would take the CPU from the run.
      TimeUnit.NANOSECONDS.sleep(25_000_000 + 3 * Math.min(System.nanoTime() - start, 100_000_000));
    }
  }

  void signal(String name) throws Exception {
    String kill = "kill -" + name + " " + process.pid();
    assertThat(new ProcessBuilder("sh", "-c", kill).start().waitFor()).isZero();
  }

  /** Waits for the end, and returns the exit status. */
  public int exit() throws InterruptedException {
    assertThat(process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS)).as("the run ends").isTrue();
    return process.exitValue();
  }

  /** Ends the run with SIGTERM, which must succeed. */
  void terminate() throws Exception {
    signal("TERM");
    assertThat(exit()).as(errors()).isZero();
  }

  /** Reads standard output to its end. */
  public String output() throws IOException {
    return new String(process.getInputStream().readAllBytes(), UTF_8);
  }

  public String errors() throws IOException {
    return Files.readString(errorFile);
  }

  @Override
  public void close() throws IOException {
    process.destroyForcibly().onExit().join();
    Files.delete(errorFile);
  }
}
