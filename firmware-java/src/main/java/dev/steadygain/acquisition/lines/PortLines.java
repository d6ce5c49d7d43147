package dev.steadygain.acquisition.lines;

import dev.steadygain.hal.bus.SerialPort;
import dev.steadygain.log.text.Decoding;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * The whole lines from a serial port or a named pipe, as one stream that lasts through every
 * unplugging and every change of writer. Lines that the start or the end of a connection cut are
 * left out, since the rest of a number is a number too.
 */
final class PortLines extends InputStream {
  /** A port that is quiet for so long after opening is between lines. */
  private static final int QUIET_MILLIS = 100;

  private static final int REOPEN_MILLIS = 200;
  private static final int NEXT_WRITER_MILLIS = 10;
  private static final Pattern HAS_NUMBER = Pattern.compile("(?<![\\p{Alnum}_])\\d");

  private final SerialPort port;
  private final String name;
  private final Consumer<String> notices;
  private final byte[] buffer = new byte[1 << 16];
  private final AtomicLong cut = new AtomicLong();

  // The bytes from position to whole are whole lines; those from there to limit are a line's start.
  private int position;
  private int whole;
  private int limit;

  private boolean mayBeMidLine;
  private boolean overlong;
  private volatile boolean connected = true;
  private volatile boolean closed;

  PortLines(SerialPort port, String name, Consumer<String> notices) {
    this.port = port;
    this.name = name;
    this.notices = notices;
    mayBeMidLine = !port.isPipe();
  }

  /** Tells whether a port is unplugged. A pipe is only ever quiet. */
  boolean isUnplugged() {
    return !connected && !port.isPipe();
  }

  /** Returns the number of lines left out. */
  long cut() {
    return cut.get();
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public synchronized int read(byte[] into, int offset, int length) {
    while (position == whole) {
      if (closed) {
        return -1;
      }
      System.arraycopy(buffer, whole, buffer, 0, limit - whole);
      limit -= whole;
      position = 0;
      whole = 0;
      if (connected) {
        receive();
      } else {
        reconnect();
      }
    }
    int count = Math.min(length, whole - position);
    System.arraycopy(buffer, position, into, offset, count);
    position += count;
    return count;
  }

  private void receive() {
    if (limit == buffer.length) {
      overlong = true;
      limit = 0;
    }
    int count = port.read(buffer, limit, buffer.length - limit, QUIET_MILLIS);
    if (count == SerialPort.HUNG_UP) {
      hangUp();
      return;
    }
    mayBeMidLine &= limit + count > 0;
    for (int i = limit; i < limit + count; i++) {
      if (buffer[i] == '\n' || buffer[i] == '\r') {
        // A header, which has no numbers to spoil, is kept.
        if (overlong || (mayBeMidLine && HAS_NUMBER.matcher(Decoding.text(buffer, 0, i)).find())) {
          cut.incrementAndGet();
          position = i + 1;
        }
        overlong = false;
        mayBeMidLine = false;
        whole = i + 1;
      }
    }
    limit += count;
  }

  private void hangUp() {
    cut.addAndGet(limit > 0 || overlong ? 1 : 0);
    limit = 0;
    overlong = false;
    connected = false;
    if (isUnplugged()) {
      notices.accept(name + " has gone, and is opened again when it comes back.");
    }
  }

  private void reconnect() {
    LockSupport.parkNanos(
        TimeUnit.MILLISECONDS.toNanos(port.isPipe() ? NEXT_WRITER_MILLIS : REOPEN_MILLIS));
    connected = port.reopen();
    if (connected && !port.isPipe()) {
      mayBeMidLine = true;
      notices.accept(name + " is back.");
    }
  }

  @Override
  public void close() {
    closed = true;
    synchronized (this) {
      port.close();
    }
  }
}
