package dev.steadygain.storage;

import dev.steadygain.error.InputException;
import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * An open file that no other run may write. The lock dies with its process, so none is left stale.
 * Linux also drops it when the process closes any other descriptor of the file, so the file must be
 * read through this one.
 */
public final class LockedFile implements Closeable {
  /** Beyond any content, since on Windows a lock also keeps readers out. */
  private static final long LOCKED_BYTE = Long.MAX_VALUE - 1;

  private final RandomAccessFile file;

  /** Another run holds the file. */
  public static final class InUseException extends IOException {
    public InUseException(Path path) {
      super(path + " is being written by another run");
    }
  }

  private LockedFile(RandomAccessFile file) {
    this.file = file;
  }

  /** Opens a file as it is, or makes an empty one. */
  public static LockedFile open(Path path) throws IOException {
    RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw");
    if (!lock(file.getChannel(), false)) {
      file.close();
      throw new InUseException(path);
    }
    return new LockedFile(file);
  }

  public static boolean isInUse(Path path) {
    try (FileChannel channel = FileChannel.open(path)) {
      return !lock(channel, true);
    } catch (IOException e) {
      return false; // Opening it for writing will say what is wrong.
    }
  }

  private static boolean lock(FileChannel channel, boolean shared) {
    try {
      return channel.tryLock(LOCKED_BYTE, 1, shared) != null;
    } catch (OverlappingFileLockException e) {
      return false;
    } catch (IOException e) {
      return true; // A file system with no locks is still fit to write to.
    }
  }

  /** Returns the refusal of a file that could not be opened. */
  public static InputException refusal(IOException e) {
    return new InputException(
        e instanceof InUseException
            ? e.getMessage() + ". Stop that run, or name another file."
            : "Cannot write to "
                + e.getMessage()
                + ". Name a file in a folder that this user may write to.",
        e);
  }

  /** Returns the file that a link leads to, so that renaming it leaves the link alone. */
  public static Path behindLink(Path path) throws IOException {
    return Files.isSymbolicLink(path) && Files.exists(path) ? path.toRealPath() : path;
  }

  /** Puts a file's name on the disk, which syncing its content does not. */
  public static void syncFolderOf(Path path) {
    try (FileChannel folder = FileChannel.open(path.toAbsolutePath().getParent())) {
      folder.force(true);
    } catch (IOException e) {
      // Not every system can sync a folder.
    }
  }

  public FileChannel channel() {
    return file.getChannel();
  }

  /** Returns so many bytes from a position, or as many as there are. */
  public byte[] read(long position, int count) throws IOException {
    byte[] bytes = new byte[(int) Math.min(count, file.length() - position)];
    file.seek(position);
    file.readFully(bytes);
    return bytes;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
