package dev.steadygain.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.util.Objects.requireNonNull;

import dev.steadygain.error.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;

/** Reads the bundled stylesheets and writes finished reports. */
final class ReportFiles {
  private ReportFiles() {}

  static String stylesheet(String name) {
    try (InputStream in = requireNonNull(ReportFiles.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static void write(Path file, String text) {
    try {
      if (Files.isRegularFile(file)) {
        replace(file.toRealPath(), text);
      } else {
        Files.writeString(file, text);
      }
    } catch (IOException e) {
      throw new InputException(
          "cannot write "
              + file
              + ": name a file in a folder that exists, is writable and has room",
          e);
    }
  }

  private static void replace(Path file, String text) throws IOException {
    Path draft = file.resolveSibling("." + UUID.randomUUID() + ".tmp");
    try {
      Files.writeString(draft, text);
      Files.move(draft, file, ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }
}
