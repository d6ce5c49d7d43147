package dev.steadygain.hal.chip.sysfs;

import dev.steadygain.hal.HardwareException;
import dev.steadygain.hal.linux.DeviceFile;
import dev.steadygain.hal.linux.Libc;
import dev.steadygain.hal.linux.NativeBuffer;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A file that holds one decimal number, read again and again without allocating. */
final class SysfsNumber {
  private final DeviceFile file;
  private final NativeBuffer text = new NativeBuffer(64);

  /** Throws {@link HardwareException} if this user may not read the file. */
  SysfsNumber(Path path) {
    file = DeviceFile.readOnly(path.toString());
    // Only opening tells for sure, but a pipe would wait for its writer.
    int errno = Files.isRegularFile(path) ? file.open() : 0;
    file.close();
    if (errno == Libc.EACCES || errno == Libc.EPERM) {
      throw new HardwareException(
          "no permission to read "
              + path
              + ": let this user read it, as with `sudo chmod a+r`, or with a udev rule to last");
    }
  }

  /** Returns a file's number, or NaN if there is no file or no number. */
  static double in(@Nullable Path path) {
    return path == null ? Double.NaN : new SysfsNumber(path).read();
  }

  /**
   * Returns the number, or NaN if the read fails or finds anything else. The file is opened each
   * time, so that a device that has come back is found.
   */
  double read() {
    ByteBuffer bytes = text.bytes();
    int end = file.open() == 0 ? file.read(text, bytes.capacity()) : -1;
    file.close();
    if (end == bytes.capacity()) {
      return Double.NaN;
    }
    while (end > 0 && bytes.get(end - 1) <= ' ') {
      end--;
    }
    boolean negative = end > 0 && bytes.get(0) == '-';
    boolean anyDigit = false;
    boolean fraction = false;
    double digits = 0;
    double divisor = 1;
    for (int i = negative ? 1 : 0; i < end; i++) {
      int character = bytes.get(i);
      if (character >= '0' && character <= '9') {
        digits = digits * 10 + (character - '0');
        divisor *= fraction ? 10 : 1;
        anyDigit = true;
      } else if (character == '.' && !fraction) {
        fraction = true;
      } else {
        return Double.NaN;
      }
    }
    return anyDigit ? (negative ? -digits : digits) / divisor : Double.NaN;
  }
}
