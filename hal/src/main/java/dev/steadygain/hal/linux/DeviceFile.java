package dev.steadygain.hal.linux;

import java.nio.charset.StandardCharsets;

/** A file descriptor that can be closed and opened again without allocating or throwing. */
public final class DeviceFile {
  private static final int O_RDONLY = 0;
  private static final int O_RDWR = 2;
  private static final int O_NOCTTY = 0x100;
  private static final int O_NONBLOCK = 0x800;
  private static final short POLLIN = 1;
  private static final int O_CLOEXEC = 0x80000;

  private final String path;
  private final NativeBuffer nativePath;
  private final int flags;

  /** A struct pollfd. */
  private final NativeBuffer polled = new NativeBuffer(8);

  /** While closed this is -1, on which every call fails cleanly. */
  private int descriptor = -1;

  private DeviceFile(String path, int access) {
    byte[] encoded = path.getBytes(StandardCharsets.UTF_8);
    this.path = path;
    this.flags = access | O_CLOEXEC;
    this.nativePath = new NativeBuffer(encoded.length + 1);
    nativePath.bytes().put(0, encoded);
  }

  /** Names a file to read and write, without opening it. */
  public static DeviceFile readWrite(String path) {
    return new DeviceFile(path, O_RDWR);
  }

  /** Names a file to read, without opening it. */
  public static DeviceFile readOnly(String path) {
    return new DeviceFile(path, O_RDONLY);
  }

  /** Names a port or a pipe to read, for whose other end neither opening nor reading waits. */
  public static DeviceFile withoutWaiting(String path) {
    return new DeviceFile(path, O_RDONLY | O_NONBLOCK | O_NOCTTY);
  }

  public String path() {
    return path;
  }

  public boolean isOpen() {
    return descriptor >= 0;
  }

  /** Opens the file afresh, and returns 0 or the error number. */
  public int open() {
    close();
    descriptor = Libc.open(nativePath.address(), flags);
    return descriptor < 0 ? Libc.errno() : 0;
  }

  /** Returns the request's result, which is negative on failure. */
  public int ioctl(int request, long argument) {
    return Libc.ioctl(descriptor, request, argument);
  }

  /** Returns the number of bytes read, which is negative on failure. */
  public int read(NativeBuffer buffer, int length) {
    return Libc.read(descriptor, buffer.address(), length);
  }

  /**
   * Waits until a read would find bytes, the end or an error. Returns false if none came in time.
   */
  public boolean awaitInput(int millis) {
    polled.bytes().putInt(0, descriptor).putShort(Integer.BYTES, POLLIN);
    return Libc.poll(polled.address(), millis) > 0;
  }

  public void close() {
    if (descriptor >= 0) {
      Libc.close(descriptor);
      descriptor = -1;
    }
  }
}
