package dev.steadygain.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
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

  /** Moves the file to FILE.1, and others along as far as needed. Only the oldest is ever lost. */
  void shift(Path file) throws IOException {
    List<Path> parts = earlierParts(file);
    int free = 0;
    while (free < keep - 1 && Files.exists(parts.get(free))) {
      free++;
    }
    for (int i = free; i >= 0; i--) {
      Files.move(i == 0 ? file : parts.get(i - 1), parts.get(i), StandardCopyOption.ATOMIC_MOVE);
    }
  }
}
