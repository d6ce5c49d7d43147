package dev.steadygain.bench;

import dev.steadygain.emulator.Machine;
import java.net.URISyntaxException;
import java.nio.file.Path;

/** The peer for time and memory: a JVM with default options that says it has started, and waits. */
public final class EmptyJvm {
  static final String NAME = "an empty JVM";

  private EmptyJvm() {}

  public static void main(String[] arguments) throws InterruptedException {
    System.out.println("started");
    Thread.sleep(60_000);
  }

  static ProcessBuilder command() throws URISyntaxException {
    Path classes =
        Path.of(EmptyJvm.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    ProcessBuilder command =
        new ProcessBuilder(Machine.HOST.java("-cp", classes.toString(), EmptyJvm.class.getName()));
    command.environment().remove("JAVA_TOOL_OPTIONS");
    return command;
  }
}
