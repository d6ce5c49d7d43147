package dev.steadygain.output;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;

/** Rows for standard output, a pipe or a device, none of which has a past to keep. */
final class StreamRecording implements Recording {
  private static final Path STANDARD_OUTPUT = Path.of("/dev/stdout");
  private static final int TYPE_BITS = 0xF000;
  private static final int PIPE = 0x1000;
  private static final int SOCKET = 0xC000;

  private final String name;
  private final Path path;
  private final FileChannel channel;
  private final boolean borrowed;
  private boolean begun;

  private StreamRecording(String name, Path path, FileOutputStream stream) {
    this.name = name;
    this.path = path;
    channel = stream.getChannel();
    borrowed = path.equals(STANDARD_OUTPUT);
  }

  static StreamRecording standardOutput() {
    return new StreamRecording(
        "Standard output", STANDARD_OUTPUT, new FileOutputStream(FileDescriptor.out));
  }

  static StreamRecording open(Path path) throws IOException {
    return new StreamRecording(path.toString(), path, new FileOutputStream(path.toFile(), true));
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public void append(ByteBuffer rows, RowFormat format) throws IOException {
    if (!begun) {
      write(ByteBuffer.wrap(format.header()));
      begun = true;
    }
    write(rows);
  }

  /** Standard output may be a file. If its disk fills midway, that part is taken back. */
  private void write(ByteBuffer bytes) throws IOException {
    try {
      while (bytes.hasRemaining()) {
        if (channel.write(bytes) == 0) {
          LockSupport.parkNanos(1_000_000); // A full pipe that another process made non-blocking.
        }
      }
    } catch (IOException e) {
      if (isPipe()) {
        throw new RowOutput.ReaderGoneException(e);
      }
      if (bytes.position() > 0 && Files.isRegularFile(path)) {
        channel.truncate(channel.size() - bytes.position());
      }
      throw e;
    }
  }

  /** Goes by the kind of file, since the text of an error depends on the language. */
  @Override
  public boolean isPipe() {
    try {
      int type = (Integer) Files.getAttribute(path, "unix:mode") & TYPE_BITS;
      return type == PIPE || type == SOCKET;
    } catch (IOException | UnsupportedOperationException e) {
      return borrowed;
    }
  }

  @Override
  public void close() throws IOException {
    if (!borrowed) {
      channel.close();
    }
  }
}
