package dev.steadygain.acquisition.lines;

import dev.steadygain.error.InputException;
import dev.steadygain.hal.HardwareException;
import dev.steadygain.hal.bus.SerialPort;
import dev.steadygain.hal.source.ReadStatus;
import dev.steadygain.hal.source.Sender;
import dev.steadygain.hal.source.SourceRequest;
import dev.steadygain.log.table.RowStream;
import dev.steadygain.log.text.Decoding;
import dev.steadygain.output.WordRing;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Reads rows of text on a thread of its own, and queues their values for the tick. */
final class LineSender implements Sender {
  private static final int CAPACITY = 4096;
  private static final int MAX_NOTICES = 16;
  private static final long FULL_NAP_NANOS = 200_000;
  private static final long RETRY_NANOS = 10_000_000;

  /** USB hands lines on in bursts, which a queue this long evens out. More is old news. */
  private static final double BACKLOG_SECONDS = 0.05;

  private final String name;
  private final InputStream in;
  private final Queue<String> notices;
  private final WordRing ring;
  private final long[] taken;
  private final long longestBacklog;
  private final AtomicLong skipped = new AtomicLong();
  private long used;
  private long overtaken;
  private boolean keepsAll;
  private volatile @Nullable Thread waiter;
  private volatile @Nullable RuntimeException failure;
  private volatile @Nullable String refusal;
  private volatile boolean finished;
  private volatile boolean closed;

  private LineSender(String name, InputStream in, Queue<String> notices, SourceRequest request) {
    this.name = name;
    this.in = in;
    this.notices = notices;
    ring = new WordRing(CAPACITY, request.channels().size());
    taken = new long[request.channels().size()];
    longestBacklog = (long) Math.max(2, Math.min(BACKLOG_SECONDS * request.rate(), CAPACITY / 2.0));
  }

  /** Reads a stream to its end. */
  static LineSender ofStream(String name, InputStream in, SourceRequest request) {
    return new LineSender(name, in, new ArrayBlockingQueue<>(MAX_NOTICES), request)
        .started(request, "");
  }

  /** Reads a serial port or a named pipe for good. */
  static LineSender ofPort(String device, int baud, SourceRequest request) {
    Queue<String> notices = new ArrayBlockingQueue<>(MAX_NOTICES);
    SerialPort port = SerialPort.open(device, baud);
    return new LineSender(device, new PortLines(port, device, notices::offer), notices, request)
        .started(
            request,
            port.isPipe()
                ? ""
                : ". If the text is garbled, set baud, which is " + baud + ", to the sender's");
  }

  private LineSender started(SourceRequest request, String advice) {
    Thread thread = new Thread(() -> receive(request.channels(), advice), "steadygain-lines");
    thread.setDaemon(true);
    thread.start();
    return this;
  }

  private void receive(List<String> columns, String advice) {
    double[] values = new double[columns.size()];
    long[] words = new long[values.length];
    try {
      // A board's first bytes may be noise, which must not pass for another encoding.
      InputStream text = in instanceof PortLines ? in : Decoding.open(in, null);
      RowStream rows =
          new RowStream(
              text, columns, skipped::lazySet, doubt -> notices.offer(doubt + "."), advice);
      while (!closed && next(rows, values)) {
        for (int i = 0; i < words.length; i++) {
          words[i] = Double.doubleToRawLongBits(values[i]);
        }
        while (!ring.offer(words) && !closed) {
          LockSupport.parkNanos(FULL_NAP_NANOS);
        }
        LockSupport.unpark(waiter);
      }
    } catch (InputException e) {
      failure = new InputException(name + ": " + e.getMessage() + ".", e);
    } catch (IOException e) {
      failure = new HardwareException("cannot read " + name + ": " + e.getMessage(), e);
    } catch (RuntimeException e) {
      failure = e;
    } finally {
      finished = true;
      LockSupport.unpark(waiter);
    }
  }

  /** A board that sends no readings may recover, and other sources go on meanwhile. */
  private boolean next(RowStream rows, double[] values) throws IOException {
    while (true) {
      try {
        boolean came = rows.next(values);
        refusal = null;
        return came;
      } catch (InputException e) {
        if (closed || !(in instanceof PortLines)) {
          throw e;
        }
        if (refusal == null && waiter == null) {
          notices.offer(e.getMessage() + ".");
        }
        refusal = name + ": " + e.getMessage() + ".";
        LockSupport.parkNanos(RETRY_NANOS);
      }
    }
  }

  @Override
  public void keepEveryReading() {
    keepsAll = true;
  }

  /** With nothing else to read, a port's trouble ends the run, in a way that a service retries. */
  @Override
  public boolean awaitReading() {
    keepEveryReading();
    while (backlog() == 0 && !hasEnded() && !Thread.currentThread().isInterrupted()) {
      String trouble = refusal;
      if (trouble != null) {
        throw new HardwareException(trouble);
      }
      waiter = Thread.currentThread();
      if (backlog() == 0 && !finished) {
        // The ring's count is stored lazily, so a wake-up may be missed once in a long while.
        LockSupport.parkNanos(10_000_000);
      }
      waiter = null;
    }
    return backlog() > 0 && !Thread.currentThread().isInterrupted();
  }

  @Override
  public boolean hasEnded() {
    if (!finished || backlog() > 0) {
      return false;
    }
    RuntimeException cause = failure;
    if (cause != null) {
      throw cause;
    }
    return true;
  }

  private long backlog() {
    return ring.added() - ring.taken();
  }

  /** A loop that has fallen behind its sender takes the newest value of each channel. */
  @Override
  public void read(double[] values, ReadStatus[] outcomes) {
    long backlog = backlog();
    long rows = keepsAll || backlog <= longestBacklog ? Math.min(1, backlog) : backlog;
    boolean unplugged = rows == 0 && in instanceof PortLines port && port.isUnplugged();
    Arrays.fill(values, Double.NaN);
    Arrays.fill(outcomes, unplugged ? ReadStatus.BUS_ERROR : ReadStatus.NOT_FRESH);
    for (long row = 0; row < rows && ring.poll(taken); row++) {
      for (int i = 0; i < taken.length; i++) {
        double value = Double.longBitsToDouble(taken[i]);
        if (!Double.isNaN(value)) {
          values[i] = value;
          outcomes[i] = ReadStatus.OK;
        }
      }
    }
    used += Math.min(1, rows);
    overtaken += Math.max(0, rows - 1);
  }

  @Override
  public long skipped() {
    return skipped.get() + (in instanceof PortLines port ? port.cut() : 0);
  }

  @Override
  public @Nullable String nextNotice() {
    return notices.poll();
  }

  @Override
  public String summary() {
    return String.format(
            Locale.ROOT, "%,d used, %,d skipped as chatter or half lines", used, skipped())
        + (overtaken == 0
            ? ""
            : String.format(Locale.ROOT, ", %,d overtaken by newer ones", overtaken));
  }

  /** The reading thread opens a port again by itself. */
  @Override
  public boolean reopen() {
    return true;
  }

  /** Standard input is left open, and its thread to the end of the process. */
  @Override
  public void close() {
    closed = true;
    try {
      if (!in.equals(System.in)) {
        in.close();
      }
    } catch (IOException e) {
      // It was only read, so nothing is lost.
    }
  }
}
