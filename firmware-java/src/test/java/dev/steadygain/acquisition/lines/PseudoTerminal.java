package dev.steadygain.acquisition.lines;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The sender's end of a serial port, which is known by a link as under /dev/serial/by-id. */
final class PseudoTerminal implements AutoCloseable {
  /** The C library's calls for pseudo-terminals. */
  public interface Calls extends Library {
    int posix_openpt(int flags);

    int unlockpt(int descriptor);

    String ptsname(int descriptor);

    NativeLong write(int descriptor, byte[] bytes, NativeLong length);

    int close(int descriptor);
  }

  private static final Calls LIBC = Native.load("c", Calls.class);
  private static final int O_RDWR_NOCTTY_CLOEXEC = 0x80102;

  private final Path link;
  private int descriptor = -1;

  PseudoTerminal(Path link) {
    this.link = link;
  }

  void plugIn() throws IOException {
    descriptor = LIBC.posix_openpt(O_RDWR_NOCTTY_CLOEXEC);
    assertThat(LIBC.unlockpt(descriptor)).isZero();
    Files.createSymbolicLink(link, Path.of(LIBC.ptsname(descriptor)));
  }

  void send(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    assertThat(LIBC.write(descriptor, bytes, new NativeLong(bytes.length)).intValue())
        .isEqualTo(bytes.length);
  }

  void unplug() throws IOException {
    if (Files.deleteIfExists(link)) {
      LIBC.close(descriptor);
    }
  }

  @Override
  public void close() throws IOException {
    unplug();
  }
}
