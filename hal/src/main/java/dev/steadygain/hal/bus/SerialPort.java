package dev.steadygain.hal.bus;

import dev.steadygain.hal.linux.DeviceFile;
import dev.steadygain.hal.linux.Libc;
import dev.steadygain.hal.linux.NativeBuffer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A serial port or a named pipe, for reading. A port is put in raw mode, with 8 bits and no parity.
 */
public final class SerialPort implements AutoCloseable {
  /** What {@link #read} returns when the port has gone, or the pipe has no writer. */
  public static final int HUNG_UP = -1;

  private static final int TCSETS = 0x5402;
  private static final int TCSETS2 = 0x402C_542B;

  // The kernel's struct termios2, which is the same on x86 and ARM. A struct termios is its start.
  private static final int C_CFLAG = 8;
  private static final int C_VMIN = 23;
  private static final int C_ISPEED = 36;
  private static final int C_OSPEED = 40;
  private static final int TERMIOS2_BYTES = 44;
  private static final int CS8_CREAD_HUPCL_CLOCAL = 0xCB0;
  private static final int BOTHER = 0x1000;

  /** The speeds that have a code, for which every driver is prepared. */
  private static final Map<Integer, Integer> SPEED_CODES =
      Map.of(
          2400, 11, 4800, 12, 9600, 13, 19_200, 14, 38_400, 15, 57_600, 0x1001, 115_200, 0x1002,
          230_400, 0x1003, 460_800, 0x1004, 921_600, 0x1007);

  private static final int FILE_TYPE = 0xF000;
  private static final int FIFO = 0x1000;

  private final DeviceFile file;
  private final boolean pipe;
  private final int request;
  private final NativeBuffer settings = new NativeBuffer(TERMIOS2_BYTES);
  private final NativeBuffer received = new NativeBuffer(4096);

  private SerialPort(String path, int baud) {
    file = DeviceFile.withoutWaiting(path);
    pipe = isPipe(Path.of(path));
    request = SPEED_CODES.containsKey(baud) ? TCSETS : TCSETS2;
    settings
        .bytes()
        .putInt(C_CFLAG, CS8_CREAD_HUPCL_CLOCAL | SPEED_CODES.getOrDefault(baud, BOTHER))
        .put(C_VMIN, (byte) 1)
        .putInt(C_ISPEED, baud)
        .putInt(C_OSPEED, baud);
  }

  /** Opens a port, or throws {@link HardwareException} with advice. */
  public static SerialPort open(String path, int baud) {
    SerialPort port = new SerialPort(path, baud);
    int errno = port.connect();
    if (errno != 0) {
      throw BusAdvice.serial(path, baud, errno, onThisBoard());
    }
    return port;
  }

  /** Returns the ports on USB, by names that stay the same where they have such. */
  public static List<String> onThisBoard() {
    List<String> stable = list("/dev/serial/by-id", ".*");
    return stable.isEmpty() ? list("/dev", "tty(ACM|USB)\\d+") : stable;
  }

  private static List<String> list(String folder, String pattern) {
    String[] names = Path.of(folder).toFile().list((unused, name) -> name.matches(pattern));
    return names == null
        ? List.of()
        : Stream.of(names).sorted().map(name -> folder + "/" + name).toList();
  }

  private static boolean isPipe(Path path) {
    try {
      return ((int) Files.getAttribute(path, "unix:mode") & FILE_TYPE) == FIFO;
    } catch (IOException e) {
      return false;
    }
  }

  public boolean isPipe() {
    return pipe;
  }

  /** Opens a port that has hung up. A pipe stays open for its next writer. */
  public boolean reopen() {
    return pipe || connect() == 0;
  }

  private int connect() {
    int errno = file.open();
    if (errno == 0 && !pipe && file.ioctl(request, settings.address()) < 0) {
      errno = Libc.errno();
      file.close();
    }
    return errno;
  }

  /** Waits for bytes, and returns their number: 0 if none came in time, or {@link #HUNG_UP}. */
  public int read(byte[] into, int offset, int length, int patienceMillis) {
    if (!file.awaitInput(patienceMillis)) {
      return 0;
    }
    int count = file.read(received, Math.min(length, received.bytes().capacity()));
    if (count > 0) {
      received.bytes().get(0, into, offset, count);
      return count;
    }
    if (count < 0 && (Libc.errno() == Libc.EAGAIN || Libc.errno() == Libc.EINTR)) {
      return 0;
    }
    if (!pipe) {
      // While it is held open, a port that is plugged in again gets another number.
      file.close();
    }
    return HUNG_UP;
  }

  @Override
  public void close() {
    file.close();
  }
}
