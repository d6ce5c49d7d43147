package dev.steadygain.replay;

import dev.steadygain.error.InputException;
import dev.steadygain.options.OutputFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Checks, before any work is done, where a command that reads a log is to write. */
public final class Destinations {
  private static final Path STANDARD_INPUT = Path.of("/dev/stdin");

  private Destinations() {}

  /** Refuses an output or a report that would replace the log, the model, or each other. */
  public static void check(
      @Nullable Path output, @Nullable Path report, Path log, @Nullable Path model) {
    // A shell may have opened the log for us, with "- < log".
    Path source =
        log.toString().equals("-") && Files.isRegularFile(STANDARD_INPUT) ? STANDARD_INPUT : log;
    for (Path written : new @Nullable Path[] {output, report}) {
      if (written != null) {
        OutputFile.check(written, source, model == null ? source : model);
      }
    }
    if (output != null && report != null && resolved(output).equals(resolved(report))) {
      throw new InputException(
          "-o and --report both name " + report + ". Give each a file of its own.");
    }
  }

  private static Path resolved(Path file) {
    Path whole = file.toAbsolutePath();
    Path folder = whole.getParent();
    try {
      return Files.exists(whole) || folder == null
          ? whole.toRealPath()
          : folder.toRealPath().resolve(whole.getFileName());
    } catch (IOException e) {
      throw new InputException(
          "Cannot write to " + file + ". Name a file in a folder that exists.", e);
    }
  }
}
