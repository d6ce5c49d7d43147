package dev.steadygain.simulate;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;

/** Says how long work is going, once it has proved to be long. Any thread may call it. */
public final class Progress implements AutoCloseable {
  private static final long QUIET_NANOS = 1_500_000_000;
  private static final int LINE_WIDTH = 60;

  private final PrintWriter err;
  private final boolean rewrites;
  private long due = System.nanoTime() + QUIET_NANOS;
  private String stage = "";
  private boolean shown;

  /** On a terminal one line is rewritten; elsewhere a line is added now and then. */
  Progress(PrintWriter err, boolean terminal) {
    this.err = err;
    rewrites = terminal;
  }

  /** Reports on standard error. */
  static Progress on(PrintWriter err) {
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return new Progress(err, device.startsWith("/dev/pts/") || device.startsWith("/dev/tty"));
    } catch (IOException notLinux) {
      return new Progress(err, false);
    }
  }

  public static Progress silent() {
    return new Progress(new PrintWriter(Writer.nullWriter()), false);
  }

  synchronized void stage(String name) {
    stage = name;
    if (System.nanoTime() - due >= 0) {
      show(name + " ...");
    }
  }

  synchronized void share(double done) {
    if (System.nanoTime() - due >= 0) {
      show(stage + ": " + (int) (100 * done) + "%");
    }
  }

  private void show(String text) {
    err.print(
        rewrites ? "\r" + text + " ".repeat(Math.max(0, LINE_WIDTH - text.length())) : text + "\n");
    err.flush();
    shown = true;
    due = System.nanoTime() + (rewrites ? 100_000_000L : 3_000_000_000L);
  }

  @Override
  public synchronized void close() {
    if (shown && rewrites) {
      err.print("\r" + " ".repeat(LINE_WIDTH) + "\r");
      err.flush();
    }
  }
}
