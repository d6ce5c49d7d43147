package dev.steadygain.install;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** Stands in for systemd at the far end of {@code NOTIFY_SOCKET}. */
final class NotifySocket implements AutoCloseable {
  private static final short AF_UNIX = 1;
  private static final int NONBLOCKING_DATAGRAMS = 0x802;

  interface C extends Library {
    int socket(int family, int type, int protocol);

    int bind(int descriptor, byte[] address, int length);

    NativeLong read(int descriptor, byte[] buffer, NativeLong length);

    int close(int descriptor);
  }

  private final C libc = Native.load("c", C.class);
  private final int descriptor = libc.socket(AF_UNIX, NONBLOCKING_DATAGRAMS, 0);
  private final List<String> messages = new ArrayList<>();

  /** The address is a path or, after {@code @}, an abstract name. */
  NotifySocket(String address) {
    byte[] name = address.replaceFirst("^@", "\0").getBytes(UTF_8);
    ByteBuffer bytes = ByteBuffer.allocate(2 + name.length).order(ByteOrder.nativeOrder());
    bytes.putShort(AF_UNIX).put(name);
    assertThat(libc.bind(descriptor, bytes.array(), bytes.capacity())).isZero();
  }

  /** Returns all the messages so far. */
  List<String> messages() {
    byte[] buffer = new byte[256];
    NativeLong room = new NativeLong(buffer.length);
    for (int n; (n = libc.read(descriptor, buffer, room).intValue()) > 0; ) {
      messages.add(new String(buffer, 0, n, UTF_8));
    }
    return List.copyOf(messages);
  }

  @Override
  public void close() {
    libc.close(descriptor);
  }
}
