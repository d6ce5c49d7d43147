package dev.steadygain.log.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * A stream that can be waited on for a limited time, which tells a quiet pipe from a closed one.
 */
public final class LiveInput {
  public static final int CHUNK = 1 << 16;

  private final InputStream in;
  private final boolean live;
  private final byte[] early = new byte[CHUNK];
  private @Nullable FutureTask<Integer> pending;

  public LiveInput(InputStream in, boolean live) {
    this.in = in;
    this.live = live;
  }

  /** Whether bytes or the end arrive within the time. */
  public boolean ready(long millis) throws IOException {
    if (!live) {
      return true;
    }
    FutureTask<Integer> read = pending;
    if (read == null) {
      read = new FutureTask<>(() -> in.read(early, 0, CHUNK));
      pending = read;
      Thread thread = new Thread(read, "log input");
      thread.setDaemon(true);
      thread.start();
    }
    return finishes(read, millis);
  }

  /** Reads up to {@link #CHUNK} bytes, and returns their count, or -1 at the end. */
  public int read(byte[] to, int offset) throws IOException {
    FutureTask<Integer> read = pending;
    if (read == null) {
      return in.read(to, offset, CHUNK);
    }
    pending = null;
    try {
      int count = read.get();
      System.arraycopy(early, 0, to, offset, Math.max(count, 0));
      return count;
    } catch (ExecutionException e) {
      throw new IOException(e.getCause());
    } catch (InterruptedException e) {
      throw interrupted();
    }
  }

  private static boolean finishes(FutureTask<Integer> read, long millis) throws IOException {
    try {
      read.get(millis, TimeUnit.MILLISECONDS);
      return true;
    } catch (TimeoutException e) {
      return false;
    } catch (ExecutionException e) {
      throw new IOException(e.getCause());
    } catch (InterruptedException e) {
      throw interrupted();
    }
  }

  private static InterruptedIOException interrupted() {
    Thread.currentThread().interrupt();
    return new InterruptedIOException("interrupted");
  }
}
