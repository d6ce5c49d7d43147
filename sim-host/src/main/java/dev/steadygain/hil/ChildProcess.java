package dev.steadygain.hil;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.steadygain.cli.device.DeviceMain;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;

/** A command as the peer. It and all that it started are killed on closing, or when we are. */
final class ChildProcess implements Peer {
  private static final int TAIL_BYTES = 2000;
  private static final int TAIL_LINES = 8;
  private static final long GRACE_MILLIS = 2000;

  private final Process process;
  private final StringBuilder tail = new StringBuilder();
  private final Thread listener = new Thread(this::listen, "steadygain-stderr");
  private final Thread hook = new Thread(this::kill, "steadygain-kill");

  /** Remembered as we go, since nothing links a process to us once its parent has died. */
  private final Set<ProcessHandle> family = ConcurrentHashMap.newKeySet();

  private ChildProcess(Process process) {
    this.process = process;
  }

  static ChildProcess start(List<String> command) throws IOException {
    ChildProcess child = new ChildProcess(new ProcessBuilder(command).start());
    Runtime.getRuntime().addShutdownHook(child.hook);
    child.listener.setDaemon(true);
    child.listener.start();
    Thread watcher = new Thread(child::watchStart, "steadygain-family");
    watcher.setDaemon(true);
    watcher.start();
    return child;
  }

  static List<String> shell(String command) {
    return List.of("sh", "-c", command);
  }

  /** Returns the command for a device made of this program's own classes. */
  static List<String> localDevice() {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    // As in the steadygain-device script, which an installed host need not have.
    if (!(System.getenv("JAVA_TOOL_OPTIONS") + " " + System.getenv("JDK_JAVA_OPTIONS"))
        .contains("GC")) {
      command.add("-XX:+UseSerialGC");
    }
    command.addAll(
        List.of(
            "-XX:TieredStopAtLevel=1",
            "-XX:-UsePerfData",
            "-Xlog:disable",
            "-XX:+DisplayVMOutputToStderr",
            "--enable-native-access=ALL-UNNAMED",
            "-cp",
            System.getProperty("java.class.path"),
            DeviceMain.class.getName(),
            "link"));
    return command;
  }

  @Override
  public InputStream output() {
    return process.getInputStream();
  }

  @Override
  public OutputStream input() {
    return process.getOutputStream();
  }

  private void listen() {
    byte[] bytes = new byte[TAIL_BYTES];
    try (InputStream err = process.getErrorStream()) {
      for (int count = err.read(bytes); count >= 0; count = err.read(bytes)) {
        synchronized (tail) {
          tail.append(new String(bytes, 0, count, ISO_8859_1));
          tail.delete(0, Math.max(0, tail.length() - TAIL_BYTES));
        }
      }
    } catch (IOException e) {
      // The process has gone, and what it said so far is kept.
    }
  }

  /** A command starts its helpers early, so the looks grow rarer. */
  private void watchStart() {
    for (long pause = 1_000_000; process.isAlive(); pause = Math.min(2 * pause, 1_000_000_000)) {
      noteFamily();
      LockSupport.parkNanos(pause);
    }
  }

  private void noteFamily() {
    process.descendants().forEach(family::add);
  }

  @Override
  public String lastWords() {
    String ending =
        process.isAlive() ? "" : " The command ended with status " + process.exitValue() + ".";
    List<String> lines;
    synchronized (tail) {
      lines =
          new String(tail.toString().getBytes(ISO_8859_1), UTF_8)
              .lines()
              .filter(line -> !line.isBlank())
              .toList();
    }
    return lines.isEmpty()
        ? ending
        : lines.stream()
            .skip(Math.max(0, lines.size() - TAIL_LINES))
            .map(line -> "\n  " + VerdictText.printable(line))
            .collect(Collectors.joining("", ending + " Its standard error ends:", ""));
  }

  @Override
  public void awaitEnd() throws InterruptedException {
    noteFamily();
    if (process.waitFor(GRACE_MILLIS, TimeUnit.MILLISECONDS)) {
      listener.join(GRACE_MILLIS);
    }
  }

  /** Asks first, so that ssh can put the terminal back as it found it. */
  private void kill() {
    noteFamily();
    // Through handles, since Process.destroy would wait for a writer that is blocked.
    process.toHandle().destroy();
    family.forEach(ProcessHandle::destroy);
    awaitDeath(300);
    family.stream().flatMap(ProcessHandle::descendants).toList().forEach(family::add);
    noteFamily();
    process.toHandle().destroyForcibly();
    family.forEach(ProcessHandle::destroyForcibly);
    awaitDeath(300);
  }

  private void awaitDeath(int millis) {
    for (int i = 0;
        i < millis / 5 && (process.isAlive() || family.stream().anyMatch(ProcessHandle::isAlive));
        i++) {
      LockSupport.parkNanos(5_000_000);
    }
  }

  @Override
  public void close() {
    kill();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException e) {
      // A signal has come, and the hook is at the same work.
    }
  }
}
