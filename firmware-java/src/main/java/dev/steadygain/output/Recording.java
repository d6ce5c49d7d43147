package dev.steadygain.output;

import dev.steadygain.error.InputException;
import java.io.Closeable;
import java.io.FileDescriptor;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A file or a pipe that takes each piece whole or not at all. An existing file is left as it was
 * until the first piece comes, so that a run that fails to start destroys nothing.
 */
public final class Recording implements Closeable {
  private static final Path STANDARD_OUTPUT = Path.of("/dev/stdout");
  private static final int TYPE_BITS = 0xF000;
  private static final int PIPE = 0x1000;
  private static final int SOCKET = 0xC000;

  private final String name;
  private final Path path;
  private final @Nullable Rotation rotation;
  private final boolean created;
  private final boolean borrowed;
  private FileChannel channel;
  private boolean begun;
  private long size;

  private Recording(
      String name, Path path, FileChannel channel, @Nullable Rotation rotation, boolean created) {
    this.name = name;
    this.path = path;
    this.channel = channel;
    this.rotation = rotation;
    this.created = created;
    borrowed = path.equals(STANDARD_OUTPUT);
    begun = borrowed || !Files.isRegularFile(path);
  }

  public static Recording standardOutput() {
    FileChannel channel = new FileOutputStream(FileDescriptor.out).getChannel();
    return new Recording("Standard output", STANDARD_OUTPUT, channel, null, false);
  }

  public static Recording nowhere() {
    return open(ProcessBuilder.Redirect.DISCARD.file().toPath(), null);
  }

  /** Opens a file. With rotation an earlier recording moves aside; without, it is replaced. */
  public static Recording open(Path file, @Nullable Rotation rotation) {
    boolean created = !Files.exists(file, LinkOption.NOFOLLOW_LINKS);
    if (rotation != null && !created && !Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
      throw new InputException(
          file
              + " is not a plain file, so it cannot be rotated. Name one, or leave out"
              + " --max-size.");
    }
    try {
      return new Recording(file.toString(), file, appendTo(file), rotation, created);
    } catch (FileNotFoundException e) {
      throw new InputException(
          "Cannot write to "
              + e.getMessage()
              + ". Name a file in a folder that this user may write to.",
          e);
    }
  }

  private static FileChannel appendTo(Path file) throws FileNotFoundException {
    return new FileOutputStream(file.toFile(), true).getChannel();
  }

  String name() {
    return name;
  }

  boolean isEmpty() {
    return size == 0;
  }

  boolean fits(int bytes) {
    return rotation == null || size + bytes <= rotation.maxBytes();
  }

  /** Starts an empty file if these are the first bytes, or too many for the present one. */
  void makeRoom(int bytes) throws IOException {
    if (begun && (isEmpty() || fits(bytes))) {
      return;
    }
    if (rotation == null) {
      channel.truncate(0);
    } else if (channel.size() > 0) {
      // The file is gone if someone removed it, or if the last attempt got halfway.
      if (Files.exists(path)) {
        rotation.shift(path);
      }
      FileChannel full = channel;
      channel = appendTo(path);
      size = 0;
      full.close();
    }
    begun = true;
  }

  /** Writes all of a buffer, from its start. If the disk fills midway, that part is taken back. */
  void append(ByteBuffer bytes) throws IOException {
    try {
      while (bytes.hasRemaining()) {
        if (channel.write(bytes) == 0) {
          LockSupport.parkNanos(1_000_000); // A full pipe that another process made non-blocking.
        }
      }
      size += bytes.limit();
    } catch (IOException e) {
      if (isPipe()) {
        throw new RowOutput.ReaderGoneException(e);
      }
      if (bytes.position() > 0 && Files.isRegularFile(path)) {
        channel.truncate(channel.size() - bytes.position());
      }
      throw e;
    }
  }

  /** Goes by the kind of file, since the text of an error depends on the language. */
  public boolean isPipe() {
    try {
      int type = (Integer) Files.getAttribute(path, "unix:mode") & TYPE_BITS;
      return type == PIPE || type == SOCKET;
    } catch (IOException | UnsupportedOperationException e) {
      return borrowed;
    }
  }

  @Override
  public void close() throws IOException {
    if (!borrowed) {
      channel.close();
    }
    if (created && !begun) {
      Files.deleteIfExists(path);
    }
  }
}
