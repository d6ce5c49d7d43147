package dev.steadygain.output;

import dev.steadygain.storage.Backup;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Limits the room that a recording takes. FILE is the newest part, FILE.1 the one before, and so
 * on.
 *
 * @param keep the number of earlier parts, from 1
 */
public record Rotation(long maxBytes, int keep) {
  /** Returns the names of a file's earlier parts, the newest first. */
  public List<Path> earlierParts(Path file) {
    return IntStream.rangeClosed(1, keep)
        .mapToObj(age -> file.resolveSibling(file.getFileName() + "." + age))
        .toList();
  }

  /**
   * Moves the file to FILE.1, and others along as far as needed. Only the oldest is ever lost, and
   * only if it is a recording. Returns FILE.1.
   */
  Path shift(Path file, Consumer<String> warnings) throws IOException {
    List<Path> parts = earlierParts(file);
    int free = 0;
    while (free < keep - 1 && Files.exists(parts.get(free))) {
      free++;
    }
    if (isForeign(parts.get(free))) {
      warnings.accept(Backup.keepForeign(parts.get(free)));
    }
    for (int i = free; i >= 0; i--) {
      Files.move(i == 0 ? file : parts.get(i - 1), parts.get(i), StandardCopyOption.ATOMIC_MOVE);
    }
    return parts.get(0);
  }

  private static boolean isForeign(Path part) throws IOException {
    if (!Files.isRegularFile(part)) {
      return Files.exists(part);
    }
    try (InputStream in = Files.newInputStream(part)) {
      byte[] head = in.readNBytes(RecordingHeader.MAX_BYTES);
      return head.length > 0 && RecordingHeader.columnsOf(head).isEmpty();
    }
  }
}
