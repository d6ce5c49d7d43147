package dev.steadygain.cli;

import static java.util.Objects.requireNonNull;

import dev.steadygain.document.Spelling;
import dev.steadygain.error.InputException;
import dev.steadygain.model.ModelFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Iterator;
import java.util.List;

/** The example models, which travel in the jar. */
final class Examples implements Iterable<String> {
  static final List<String> NAMES =
      List.of(
          "level",
          "thermistor",
          "load-cell",
          "pendulum",
          "feedback",
          "weakly-nonlinear",
          "low-noise",
          "two-wells");

  @Override
  public Iterator<String> iterator() {
    return NAMES.iterator();
  }

  static String text(String name) {
    if (!NAMES.contains(name)) {
      throw new InputException(
          "There is no example called "
              + Spelling.shown(name)
              + ". "
              + Spelling.advice(name, NAMES));
    }
    try (InputStream in = ModelFile.class.getResourceAsStream("examples/" + name + ".toml")) {
      return new String(requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
