package dev.steadygain.cli.command;

import dev.steadygain.output.Recording;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/**
 * Standard output, as UTF-8 text or as bytes. Unlike {@link System#out} it keeps the reason that a
 * write failed, for {@link Launcher} to report.
 */
public final class StandardOutput extends PrintWriter {
  /** The name that stands for it in place of a file's. */
  public static final Path NAME = Path.of("-");

  private final Bytes bytes;

  /** A write to a pipe fails only when its reader has left, which is no error. */
  public StandardOutput(OutputStream stream, BooleanSupplier isPipe) {
    this(new Bytes(stream, isPipe));
  }

  private StandardOutput(Bytes bytes) {
    super(new OutputStreamWriter(bytes, StandardCharsets.UTF_8), true);
    this.bytes = bytes;
  }

  static StandardOutput ofProcess() {
    return new StandardOutput(
        new FileOutputStream(FileDescriptor.out), () -> Recording.standardOutput().isPipe());
  }

  public static boolean isNamedBy(@Nullable Path path) {
    return NAME.equals(path);
  }

  /** Returns a command's standard output as a stream, which is not buffered and never closes. */
  public static OutputStream bytesOf(CommandLine command) {
    command.getOut().flush();
    return (command.getOut() instanceof StandardOutput own ? own : ofProcess()).bytes;
  }

  /** Returns what the last failed write threw, if one has failed. */
  @Nullable IOException failure() {
    return bytes.failure;
  }

  boolean isPipe() {
    return bytes.isPipe.getAsBoolean();
  }

  private static final class Bytes extends OutputStream {
    private final OutputStream stream;
    private final BooleanSupplier isPipe;
    private @Nullable IOException failure;

    Bytes(OutputStream stream, BooleanSupplier isPipe) {
      this.stream = stream;
      this.isPipe = isPipe;
    }

    @Override
    public void write(int value) throws IOException {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] values, int offset, int length) throws IOException {
      try {
        stream.write(values, offset, length);
      } catch (IOException e) {
        failure = e;
        throw e;
      }
    }
  }
}
