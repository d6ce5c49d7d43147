package dev.steadygain.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** Reads a bundled stylesheet. */
final class Stylesheet {
  private Stylesheet() {}

  static String named(String name) {
    try (InputStream in = requireNonNull(Stylesheet.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
