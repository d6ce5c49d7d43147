package dev.steadygain.hal.driver;

import dev.steadygain.hal.linux.DeviceFile;
import dev.steadygain.hal.linux.NativeBuffer;
import java.nio.ByteBuffer;
import java.nio.file.Path;

/** A file that holds one decimal number, read again and again without allocating. */
final class SysfsNumber {
  private final DeviceFile file;
  private final NativeBuffer text = new NativeBuffer(64);

  SysfsNumber(Path path) {
    file = DeviceFile.readOnly(path.toString());
  }

  DeviceFile file() {
    return file;
  }

  /** Returns the number, or NaN if the read fails or finds anything else. */
  double read() {
    ByteBuffer bytes = text.bytes();
    int end = file.readFromStart(text);
    if (end == bytes.capacity()) {
      return Double.NaN;
    }
    while (end > 0 && bytes.get(end - 1) == '\n') {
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

  /** Opens the file, reads the number and closes it. */
  double readOnce() {
    double value = file.open() == 0 ? read() : Double.NaN;
    file.close();
    return value;
  }
}
