package dev.steadygain.hal.linux;

import java.nio.charset.StandardCharsets;

/** A fixed message for a Unix datagram socket, which Java lacks. Sending it never allocates. */
public final class UnixDatagram {
  private static final int AF_UNIX = 1;
  private static final int SOCK_DGRAM = 2;
  private static final int SOCK_NONBLOCK = 0x800;
  private static final int SOCK_CLOEXEC = 0x80000;
  private static final int MAX_PATH = 108;

  private final NativeBuffer address;
  private final NativeBuffer message;

  /** The socket must pass {@link #isAddress}. */
  public UnixDatagram(String socket, String text) {
    byte[] path = socket.getBytes(StandardCharsets.UTF_8);
    if (path[0] == '@') {
      path[0] = 0;
    }
    address = new NativeBuffer(Short.BYTES + path.length);
    address.bytes().putShort(0, (short) AF_UNIX).put(Short.BYTES, path);
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    message = new NativeBuffer(bytes.length);
    message.bytes().put(0, bytes);
  }

  /** Tells whether this is an absolute path or, after {@code @}, an abstract name, and fits. */
  public static boolean isAddress(String socket) {
    return (socket.startsWith("/") || socket.startsWith("@"))
        && socket.getBytes(StandardCharsets.UTF_8).length <= MAX_PATH;
  }

  /** Sends without waiting, and returns 0 or the error number. */
  public int send() {
    int descriptor = Libc.socket(AF_UNIX, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (descriptor < 0) {
      return Libc.errno();
    }
    int errno = Libc.sendTo(descriptor, message, address) < 0 ? Libc.errno() : 0;
    Libc.close(descriptor);
    return errno;
  }
}
