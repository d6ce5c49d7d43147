package dev.steadygain.storage;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Puts a growing file on the disk every few seconds. It has a thread of its own, since a card may
 * take seconds over that, and the rows must go on being written meanwhile.
 */
public final class DiskSync implements Closeable {
  private static final long INTERVAL_NANOS = 3_000_000_000L;

  private final Path path;
  private final Consumer<String> warnings;
  private final Thread thread = new Thread(this::keepSyncing, "steadygain-sync");
  private final AtomicReference<@Nullable LockedFile> retired = new AtomicReference<>();
  private volatile LockedFile file;
  private volatile boolean grown;
  private volatile boolean closed;
  private volatile boolean warned;
  private @Nullable LockedFile named;

  /** Takes over the closing of the file, and of those that later take its place. */
  public DiskSync(Path path, LockedFile file, Consumer<String> warnings) {
    this.path = path;
    this.file = file;
    this.warnings = warnings;
    thread.setDaemon(true);
    thread.start();
  }

  public LockedFile file() {
    return file;
  }

  public void noteGrowth() {
    grown = true;
  }

  /** Goes on with another file at the same path. The old one is synced and closed. */
  public void replace(LockedFile next) {
    LockedFile old = file;
    file = next;
    finish(retired.getAndSet(old));
    LockSupport.unpark(thread);
  }

  private void keepSyncing() {
    while (!closed) {
      LockSupport.parkNanos(INTERVAL_NANOS);
      sync();
    }
  }

  private synchronized void sync() {
    finish(retired.getAndSet(null));
    if (grown) {
      grown = false;
      LockedFile current = file;
      force(current);
      if (!current.equals(named)) {
        named = current;
        LockedFile.syncFolderOf(path);
      }
    }
  }

  private void force(LockedFile written) {
    try {
      written.channel().force(false);
    } catch (ClosedChannelException e) {
      // Whoever closed it has synced it.
    } catch (IOException e) {
      warn(e);
    }
  }

  private void finish(@Nullable LockedFile old) {
    if (old != null) {
      try (old) {
        force(old);
      } catch (IOException e) {
        warn(e);
      }
    }
  }

  private void warn(IOException e) {
    if (!warned) {
      warned = true;
      warnings.accept(
          path
              + " cannot be synced ("
              + e.getMessage()
              + "), so rows may be lost. Check the disk.");
    }
  }

  @Override
  public void close() throws IOException {
    closed = true;
    sync();
    LockSupport.unpark(thread);
    file.close();
  }
}
