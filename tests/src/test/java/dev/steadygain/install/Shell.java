package dev.steadygain.install;

import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.emulator.Emulator;
import dev.steadygain.emulator.Prerequisite;
import dev.steadygain.run.Device;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** A user's shell in a scratch folder, with the Java that runs the tests. */
public final class Shell {
  private final Path folder;
  private final Map<String, String> variables = new HashMap<>();

  public Shell(Path folder) {
    this.folder = folder;
    set("JAVA_HOME", System.getProperty("java.home"));
    set("PATH", System.getenv("PATH") + ":/usr/local/sbin:/usr/sbin:/sbin");
  }

  public Shell set(String variable, Object value) {
    variables.put(variable, value.toString());
    return this;
  }

  /** Puts all later commands on an emulated bench. */
  Shell on(Emulator bench) {
    ProcessBuilder attached = new ProcessBuilder();
    attached.environment().clear();
    variables.putAll(bench.attach(attached).environment());
    return this;
  }

  public Shell needs(String tools) throws Exception {
    String missing = run("for t in " + tools + "; do command -v $t >/dev/null || echo $t; done");
    Prerequisite.require(missing.isEmpty(), "not installed: " + missing);
    return this;
  }

  public ProcessBuilder prepare(String script) {
    ProcessBuilder builder = new ProcessBuilder("bash", "-e", "-o", "pipefail", "-c", script);
    builder.environment().remove("JAVA_TOOL_OPTIONS");
    builder.environment().putAll(variables);
    return builder.directory(folder.toFile());
  }

  /** Runs a script that must succeed, and returns all that it printed, to either stream. */
  public String run(String script) throws IOException, InterruptedException {
    Path log = Files.createTempFile(folder, "shell", ".log");
    try (Device shell =
        Device.start(prepare("exec 2>&1\n" + script).redirectOutput(log.toFile()))) {
      int status = shell.exit();
      String output = Files.readString(log);
      assertThat(status).as("%s%n%s", script, output).isZero();
      return output;
    }
  }
}
