package dev.steadygain.hal.linux;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import dev.steadygain.hal.HardwareException;
import java.lang.ref.Reference;

/**
 * The C library through JNA's direct mapping. Only primitives cross, since anything else allocates;
 * so pointers travel as integers of the machine's width, and each call is bound once for each.
 * Calls return a negative number on failure, and {@link #errno} then says why.
 */
public final class Libc {
  public static final int EPERM = 1;
  public static final int ENOENT = 2;
  public static final int EINTR = 4;
  public static final int ENXIO = 6;
  public static final int EAGAIN = 11;
  public static final int EACCES = 13;
  public static final int EBUSY = 16;
  public static final int ENODEV = 19;
  public static final int EINVAL = 22;
  public static final int ENOTTY = 25;

  /** The width of a pointer in bytes. */
  public static final int POINTER_BYTES =
      "32".equals(System.getProperty("sun.arch.data.model")) ? 4 : 8;

  private static final boolean WIDE = POINTER_BYTES == 8;
  private static boolean loaded;

  private Libc() {}

  /**
   * Binds the library if that is still to do. Every other method needs it.
   *
   * @throws HardwareException where that cannot be done
   */
  public static synchronized void load() {
    if (loaded) {
      return;
    }
    if (!"Linux".equals(System.getProperty("os.name"))) {
      throw new HardwareException(
          "sensors and real-time scheduling need Linux, and this is "
              + System.getProperty("os.name")
              + ": run on the board, or simulate with --adc sim");
    }
    // Unless this is set, JNA starts an ldconfig process to list folders that we never search.
    System.getProperties().putIfAbsent("jna.platform.library.path", "");
    try {
      NativeLibrary process = NativeLibrary.getProcess();
      Native.register(Common.class, process);
      Native.register(WIDE ? Wide.class : Narrow.class, process);
    } catch (LinkageError e) {
      throw new HardwareException(
          "cannot load JNA's native library ("
              + e.getMessage()
              + "): start Java with -Djna.tmpdir=FOLDER, naming a writable folder that is not"
              + " mounted noexec",
          e);
    }
    // Linking a native method allocates, so it must not wait for the first fault.
    errno();
    loaded = true;
  }

  /** Returns the error number of this thread's last call. */
  public static int errno() {
    return Native.getLastError();
  }

  /** Returns the system's words for an error number. */
  public static String describe(int errno) {
    return Common.strerror(errno);
  }

  static int open(long path, int flags) {
    return WIDE ? Wide.open(path, flags) : Narrow.open((int) path, flags);
  }

  static int close(int descriptor) {
    return Common.close(descriptor);
  }

  static int ioctl(int descriptor, int request, long argument) {
    return WIDE
        ? Wide.ioctl(descriptor, Integer.toUnsignedLong(request), argument)
        : Narrow.ioctl(descriptor, request, (int) argument);
  }

  static int read(int descriptor, long buffer, int length) {
    return WIDE
        ? (int) Wide.read(descriptor, buffer, length)
        : Narrow.read(descriptor, (int) buffer, length);
  }

  static int poll(long descriptor, int millis) {
    return WIDE ? Wide.poll(descriptor, 1, millis) : Narrow.poll((int) descriptor, 1, millis);
  }

  static int socket(int family, int type) {
    return Common.socket(family, type, 0);
  }

  static int sendTo(int descriptor, NativeBuffer message, NativeBuffer address) {
    int length = message.bytes().capacity();
    int addressLength = address.bytes().capacity();
    try {
      return WIDE
          ? (int)
              Wide.sendto(
                  descriptor, message.address(), length, 0, address.address(), addressLength)
          : Narrow.sendto(
              descriptor,
              (int) message.address(),
              length,
              0,
              (int) address.address(),
              addressLength);
    } finally {
      Reference.reachabilityFence(message);
      Reference.reachabilityFence(address);
    }
  }

  /** Calls {@code sched_setscheduler} for this thread. */
  public static int setScheduler(int policy, NativeBuffer parameters) {
    try {
      return WIDE
          ? Wide.sched_setscheduler(0, policy, parameters.address())
          : Narrow.sched_setscheduler(0, policy, (int) parameters.address());
    } finally {
      Reference.reachabilityFence(parameters);
    }
  }

  /** Calls {@code sched_setaffinity} for this thread. */
  public static int setAffinity(NativeBuffer mask) {
    int size = mask.bytes().capacity();
    try {
      return WIDE
          ? Wide.sched_setaffinity(0, size, mask.address())
          : Narrow.sched_setaffinity(0, size, (int) mask.address());
    } finally {
      Reference.reachabilityFence(mask);
    }
  }

  /** Calls {@code prctl} with one argument. */
  public static int prctl(int option, int argument) {
    return WIDE ? Wide.prctl(option, argument, 0, 0, 0) : Narrow.prctl(option, argument, 0, 0, 0);
  }

  private static final class Common {
    static native int close(int descriptor);

    static native int socket(int family, int type, int protocol);

    static native String strerror(int errno);
  }

  private static final class Wide {
    static native int open(long path, int flags);

    static native int ioctl(int descriptor, long request, long argument);

    static native long read(int descriptor, long buffer, long length);

    static native int poll(long descriptors, long count, int millis);

    static native long sendto(
        int descriptor, long buffer, long length, int flags, long address, int addressLength);

    static native int sched_setscheduler(int thread, int policy, long parameters);

    static native int sched_setaffinity(int thread, long size, long mask);

    static native int prctl(int option, long second, long third, long fourth, long fifth);
  }

  private static final class Narrow {
    static native int open(int path, int flags);

    static native int ioctl(int descriptor, int request, int argument);

    static native int read(int descriptor, int buffer, int length);

    static native int poll(int descriptors, int count, int millis);

    static native int sendto(
        int descriptor, int buffer, int length, int flags, int address, int addressLength);

    static native int sched_setscheduler(int thread, int policy, int parameters);

    static native int sched_setaffinity(int thread, int size, int mask);

    static native int prctl(int option, int second, int third, int fourth, int fifth);
  }
}
