package dev.steadygain.hal.linux;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Zeroed memory at a fixed address, for the kernel to read and write. */
public final class NativeBuffer {
  private final ByteBuffer bytes;
  private final long address;

  /** Allocates the memory, and loads the C library if need be. */
  public NativeBuffer(int size) {
    Libc.load();
    bytes = ByteBuffer.allocateDirect(size).order(ByteOrder.nativeOrder());
    long peer = Pointer.nativeValue(Native.getDirectBufferPointer(bytes));
    // A 32-bit address must not be sign-extended: spidev takes it in a 64-bit field.
    address = Libc.POINTER_BYTES == 8 ? peer : peer & 0xFFFF_FFFFL;
  }

  /** Returns the memory, in the machine's byte order. */
  public ByteBuffer bytes() {
    return bytes;
  }

  public long address() {
    return address;
  }

  /** Stores at {@code index} a pointer to this buffer's byte at {@code target}. */
  public void putPointer(int index, int target) {
    if (Libc.POINTER_BYTES == 8) {
      bytes.putLong(index, address + target);
    } else {
      bytes.putInt(index, (int) (address + target));
    }
  }
}
