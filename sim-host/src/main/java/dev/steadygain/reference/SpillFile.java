package dev.steadygain.reference;

import dev.steadygain.error.InputException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * Chunks of numbers that wait in a temporary file, which goes when this is closed or the program
 * ends.
 */
final class SpillFile implements AutoCloseable {
  private final ByteBuffer bytes;
  private @Nullable FileChannel file;

  SpillFile(int chunkLength) {
    bytes = ByteBuffer.allocate(chunkLength * Double.BYTES).order(ByteOrder.nativeOrder());
  }

  void write(int index, double[] chunk) {
    bytes.clear().asDoubleBuffer().put(chunk);
    try {
      while (bytes.hasRemaining()) {
        file().write(bytes, (long) index * bytes.capacity() + bytes.position());
      }
    } catch (IOException e) {
      throw failed(e);
    }
  }

  void read(int index, double[] chunk) {
    bytes.clear();
    try {
      while (bytes.hasRemaining()) {
        if (file().read(bytes, (long) index * bytes.capacity() + bytes.position()) < 0) {
          throw new EOFException("it was cut short");
        }
      }
    } catch (IOException e) {
      throw failed(e);
    }
    bytes.flip().asDoubleBuffer().get(chunk);
  }

  private FileChannel file() throws IOException {
    if (file == null) {
      file =
          FileChannel.open(
              Files.createTempFile("steadygain", ".rows"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    }
    return file;
  }

  private static InputException failed(IOException e) {
    return new InputException(
        "Smoothing keeps the log's samples in "
            + System.getProperty("java.io.tmpdir")
            + ", and cannot: "
            + e.getMessage()
            + ". Free some space there, or name another folder with"
            + " STEADYGAIN_JAVA_OPTS=-Djava.io.tmpdir=FOLDER.");
  }

  @Override
  public void close() {
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      throw failed(e);
    }
  }
}
