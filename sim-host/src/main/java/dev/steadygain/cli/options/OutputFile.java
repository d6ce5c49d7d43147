package dev.steadygain.cli.options;

import dev.steadygain.error.InputException;
import dev.steadygain.storage.Backup;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A file that takes the place of an existing one only once it is whole. */
final class OutputFile implements AutoCloseable {
  private final Path named;
  private final Path target;
  private final @Nullable Path draft;
  private final OutputStream stream;

  private OutputFile(Path named) throws IOException {
    this.named = named;
    boolean regular = Files.isRegularFile(named);
    target = regular ? named.toRealPath() : named;
    if (regular && !Files.isWritable(target)) {
      throw new IOException("read-only");
    }
    // A pipe or a device cannot be replaced, so it is written to directly.
    draft =
        regular || !Files.exists(named, java.nio.file.LinkOption.NOFOLLOW_LINKS)
            ? target.resolveSibling(".steadygain-" + UUID.randomUUID() + ".tmp")
            : null;
    if (draft != null) {
      draft.toFile().deleteOnExit(); // Before it exists, so that no Ctrl-C can come between.
    }
    stream = Files.newOutputStream(draft == null ? target : draft);
    if (draft != null
        && regular
        && target.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
    }
  }

  static void checkFolder(Path output) {
    Path folder = output.toAbsolutePath().getParent();
    if (Files.isDirectory(output) || folder == null || !Files.isDirectory(folder)) {
      throw unwritable(output, new IOException("no such folder"));
    }
  }

  static OutputFile open(Path output) {
    try {
      return new OutputFile(output);
    } catch (IOException e) {
      throw unwritable(output, e);
    }
  }

  /** Returns the stream, which is not buffered. */
  OutputStream stream() {
    return stream;
  }

  /**
   * Puts the file in place. Closing without this leaves any earlier file as it was.
   *
   * @param warnings hears of an earlier file that was kept as a backup
   */
  void commit(Consumer<String> warnings) {
    try {
      stream.close();
      if (draft != null) {
        EarlierResult.mark(draft);
        if (Files.exists(target) && !EarlierResult.isReplaceable(target, draft)) {
          warnings.accept(Backup.keepForeign(target));
        }
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
      }
    } catch (IOException e) {
      throw unwritable(named, e);
    }
  }

  @Override
  public void close() {
    try {
      stream.close();
      if (draft != null) {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      throw unwritable(named, e);
    }
  }

  static InputException unwritable(Path output, IOException cause) {
    return new InputException(
        "Cannot write "
            + output
            + ". Name a file in a folder that exists, is writable and has room.",
        cause);
  }
}
