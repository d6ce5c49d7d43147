package dev.steadygain.cli.options;

import dev.steadygain.cli.command.FileKind;
import dev.steadygain.cli.command.OverwriteGuard;
import dev.steadygain.cli.command.StandardOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/**
 * Where a command writes: files, each claimed before any work is done, and - for standard output.
 */
public final class OutputTargets {
  private static final Path STANDARD_INPUT = Path.of("/dev/stdin");

  private final CommandLine command;
  private final OverwriteGuard guard;
  private boolean standardOutputTaken;

  /** What goes into one output. The stream is not buffered. */
  public interface Content {
    void writeTo(OutputStream stream) throws IOException;
  }

  /** No output may replace one of the inputs. */
  public OutputTargets(CommandLine command, @Nullable Path... inputs) {
    this.command = command;
    // A shell may have opened an input for us, with "- < log".
    guard =
        new OverwriteGuard(
            Arrays.stream(inputs)
                .filter(Objects::nonNull)
                .map(input -> input.toString().equals("-") ? STANDARD_INPUT : input)
                .toList());
  }

  /** Refuses an output that would destroy something, or that has nowhere to go. */
  public OutputTargets claim(String flag, @Nullable Path output, FileKind kind) {
    if (output != null) {
      guard.claim(flag, output, kind);
      if (StandardOutput.isNamedBy(output)) {
        standardOutputTaken = true;
      } else {
        OutputFile.checkFolder(output);
      }
    }
    return this;
  }

  /** Keeps standard output for {@code --json}, if that was given. Call this before any claim. */
  public OutputTargets reserveForJson(boolean json) {
    if (json) {
      guard.claim("--json", StandardOutput.NAME, FileKind.OTHER);
    }
    return this;
  }

  /** Prints a command's result: on standard output, unless one of its files goes there. */
  public void print(String result) {
    PrintWriter to = standardOutputTaken ? command.getErr() : command.getOut();
    to.println(result);
    to.flush();
  }

  public void write(Path output, String text) {
    if (StandardOutput.isNamedBy(output)) {
      command.getOut().print(text);
      command.getOut().flush();
      return;
    }
    try {
      stream(output, stream -> stream.write(text.getBytes(StandardCharsets.UTF_8)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes what may be too long to hold in memory. */
  public void stream(Path output, Content content) throws IOException {
    if (StandardOutput.isNamedBy(output)) {
      content.writeTo(StandardOutput.bytesOf(command));
      return;
    }
    try (OutputFile file = OutputFile.open(output)) {
      content.writeTo(file.stream());
      file.commit(this::warn);
    } catch (IOException | UncheckedIOException e) {
      Throwable cause = e instanceof UncheckedIOException wrapped ? wrapped.getCause() : e;
      throw new IOException(
          "Cannot write to " + output + ": " + Objects.requireNonNull(cause).getMessage(), e);
    }
  }

  private void warn(String message) {
    command.getErr().println("warning: " + message);
    command.getErr().flush();
  }
}
