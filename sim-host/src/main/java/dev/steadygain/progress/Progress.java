package dev.steadygain.progress;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One line on a terminal that names the stage of the work and the time left in it, once the work
 * has taken two seconds. In a pipe it prints nothing.
 *
 * <p>A thread of its own draws the line, so the work only stores numbers, from any thread and as
 * often as it likes.
 */
public final class Progress implements AutoCloseable {
  private static final long QUIET_NANOS = 2_000_000_000L;
  private static final long REDRAW_MILLIS = 200;

  /** A line that wraps cannot be rewritten. */
  private static final int MAX_COLUMNS = 72;

  private final @Nullable PrintWriter terminal;
  private final LongSupplier nanos;
  private final long began;
  private volatile double done = Double.NaN;
  private String stage = "Working";
  private volatile int part;
  private volatile int parts = 1;
  private long stageBegan;
  private int columnsShown;
  private boolean closed;

  Progress(@Nullable PrintWriter terminal, LongSupplier nanos) {
    this.terminal = terminal;
    this.nanos = nanos;
    began = nanos.getAsLong();
    stageBegan = began;
  }

  /** Draws on {@code err} if the process's standard error is a terminal. */
  public static Progress on(PrintWriter err) {
    if (!isTerminal(2)) {
      return silent();
    }
    Progress progress = new Progress(err, System::nanoTime);
    Thread drawing = new Thread(progress::drawUntilClosed, "progress");
    drawing.setDaemon(true);
    drawing.start();
    return progress;
  }

  /** For work that prints rows as it goes: silent if they would land on the terminal too. */
  public static Progress besideStandardOutput(PrintWriter err) {
    return isTerminal(1) ? silent() : on(err);
  }

  public static Progress silent() {
    return new Progress(null, System::nanoTime);
  }

  /** Starts a stage, such as "Simulating". Until it has a share, the line gives the time spent. */
  public synchronized void stage(String name) {
    stage = name;
    if (parts == 1) {
      stageBegan = nanos.getAsLong();
      done = Double.NaN;
    }
  }

  /**
   * Says that the stages from here on make up one of so many like parts, which are timed as one.
   */
  public synchronized void part(int index, int count) {
    part = index;
    parts = count;
    stageBegan = index == 0 ? nanos.getAsLong() : stageBegan;
    share(0);
  }

  /** Says how much of the stage is done, from 0 to 1. */
  public void share(double done) {
    this.done = (part + done) / parts;
  }

  /** Runs something that prints, with the line out of its way. */
  public synchronized void aside(Runnable printing) {
    erase();
    printing.run();
  }

  @Override
  public synchronized void close() {
    erase();
    closed = true;
    notifyAll();
  }

  private synchronized void drawUntilClosed() {
    try {
      Runtime.getRuntime().addShutdownHook(new Thread(this::close));
      while (!closed) {
        draw();
        wait(REDRAW_MILLIS);
      }
    } catch (InterruptedException | IllegalStateException ending) {
      erase();
    }
  }

  synchronized void draw() {
    long now = nanos.getAsLong();
    if (terminal == null || closed || now - began < QUIET_NANOS) {
      return;
    }
    String figures = figures(done, (now - stageBegan) / 1e9);
    String name = stage.replaceAll("\\p{Cntrl}", " ");
    String line = name.substring(0, Math.min(name.length(), MAX_COLUMNS - figures.length()));
    line += figures;
    terminal.print("\r" + line + " ".repeat(Math.max(0, columnsShown - line.length())));
    terminal.flush();
    columnsShown = line.length();
  }

  private static String figures(double done, double seconds) {
    // The pace of the first moments says little about the rest.
    if (!(done > 0) || seconds < 0.5) {
      return ": " + duration(seconds) + " so far";
    }
    double share = Math.min(done, 1);
    double left = Math.ceil(seconds * (1 - share) / share);
    return ": " + (int) (100 * share) + "%, " + duration(left) + " left";
  }

  private static String duration(double seconds) {
    long whole = (long) seconds;
    if (whole < 60) {
      return whole + " s";
    }
    return whole < 3600
        ? String.format(Locale.ROOT, "%d min %02d s", whole / 60, whole % 60)
        : String.format(Locale.ROOT, "%d h %02d min", whole / 3600, whole / 60 % 60);
  }

  private void erase() {
    if (terminal != null && columnsShown > 0) {
      terminal.print("\r" + " ".repeat(columnsShown) + "\r");
      terminal.flush();
      columnsShown = 0;
    }
  }

  private static boolean isTerminal(int descriptor) {
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor)).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException notLinux) {
      return false;
    }
  }
}
