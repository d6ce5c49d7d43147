package dev.steadygain.emulator;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Where a JVM runs. A missing tool skips the calling test with the reason, or fails it in CI. */
public enum Machine {
  HOST("host", "gcc", ""),
  ARM64("arm64", "aarch64-linux-gnu-gcc", "qemu-aarch64-static"),
  ARMHF("armhf", "arm-linux-gnueabihf-gcc", "qemu-arm-static");

  final String architecture;
  final String compiler;
  private final String qemu;

  Machine(String architecture, String compiler, String qemu) {
    this.architecture = architecture;
    this.compiler = compiler;
    this.qemu = qemu;
  }

  /** Returns the command that runs {@code java} with these arguments, with no emulated bus. */
  public List<String> java(String... arguments) {
    return java(List.of(), arguments);
  }

  /** As above, with variables, each NAME=VALUE, that only the JVM itself sees. */
  List<String> java(List<String> variables, String... arguments) {
    List<String> command = new ArrayList<>();
    if (this == HOST) {
      if (!variables.isEmpty()) {
        command.add("env");
        command.addAll(variables);
      }
      command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    } else {
      Path root = runtime();
      command.addAll(List.of(qemu, "-L", root.toString()));
      variables.forEach(variable -> command.addAll(List.of("-E", variable)));
      command.add(
          root.resolve("usr/lib/jvm/java-17-openjdk-" + architecture + "/bin/java").toString());
      // A Pi Zero's default. That of a large host fills the gigabyte that qemu has for 32 bits.
      command.add("-Xmx128m");
    }
    command.addAll(List.of(arguments));
    return command;
  }

  private Path runtime() {
    requireTool(qemu);
    String folder = System.getProperty("steadygain.arm", "");
    Prerequisite.require(
        !folder.isEmpty() && Files.isDirectory(Path.of(folder, architecture)),
        "no "
            + architecture
            + " Java runtime: run `.ci/arm-runtimes DIR` and pass -Dsteadygain.arm=DIR");
    return Path.of(folder, architecture).toAbsolutePath();
  }

  static void requireTool(String name) {
    Prerequisite.require(
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
            .anyMatch(folder -> Files.isExecutable(Path.of(folder, name))),
        name + " is not installed");
  }
}
