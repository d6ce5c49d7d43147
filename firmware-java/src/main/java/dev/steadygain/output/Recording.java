package dev.steadygain.output;

import dev.steadygain.error.InputException;
import dev.steadygain.storage.LockedFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A file or a pipe that takes each batch of rows whole or not at all. */
public sealed interface Recording extends Closeable permits FileRecording, StreamRecording {
  static Recording standardOutput() {
    return StreamRecording.standardOutput();
  }

  static Recording nowhere() {
    return open(ProcessBuilder.Redirect.DISCARD.file().toPath(), null, unused -> {});
  }

  /**
   * Opens a file, and leaves it as it was until the first rows come. With rotation they join an
   * earlier recording of the same columns; without, they replace it.
   *
   * @param warnings hears, from any thread, of each file that was moved aside or lost
   */
  static Recording open(Path file, @Nullable Rotation rotation, Consumer<String> warnings) {
    boolean exists = Files.exists(file, LinkOption.NOFOLLOW_LINKS);
    if (rotation != null && exists && !Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
      throw new InputException(
          file
              + " is not a plain file, so it cannot be rotated. Name one, or leave out"
              + " --max-size.");
    }
    try {
      return exists && !Files.isRegularFile(file)
          ? StreamRecording.open(file)
          : new FileRecording(LockedFile.behindLink(file), rotation, warnings);
    } catch (IOException e) {
      throw LockedFile.refusal(e);
    }
  }

  /** Returns what to call this in a message. */
  String name();

  /** Tells whether rows of so many bytes can go where the last ones went. */
  default boolean fits(int bytes, RowFormat format) {
    return true;
  }

  /** Writes all of a buffer's rows, after the format's header where that is due. */
  void append(ByteBuffer rows, RowFormat format) throws IOException;

  default boolean isPipe() {
    return false;
  }
}
