package dev.steadygain.hal.bus;

import com.pi4j.io.i2c.I2C;
import com.pi4j.io.i2c.I2CBase;
import com.pi4j.io.i2c.I2CBusBase;
import com.pi4j.io.i2c.I2CConfig;
import com.pi4j.io.i2c.I2CProvider;
import dev.steadygain.hal.linux.DeviceFile;
import dev.steadygain.hal.linux.Libc;
import dev.steadygain.hal.linux.NativeBuffer;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.concurrent.Callable;

/**
 * Pi4J's {@code I2C} over {@code /dev/i2c-N}. A failed or short transfer returns -1. A register is
 * selected and read in one transaction, so nothing can move the chip's pointer in between.
 */
final class I2cDev extends I2CBase<I2cDev.Bus> implements Reopenable {
  private static final int I2C_SLAVE = 0x703;
  private static final int I2C_RDWR = 0x707;
  private static final short I2C_M_RD = 1;

  // struct i2c_rdwr_ioctl_data, then two of struct i2c_msg, then the bytes of each.
  private static final int MESSAGE_COUNT = Libc.POINTER_BYTES;
  private static final int MESSAGE_BYTES = 8 + Libc.POINTER_BYTES;
  private static final int WRITE_MESSAGE = 16;
  private static final int READ_MESSAGE = WRITE_MESSAGE + MESSAGE_BYTES;
  private static final int FLAGS = 2;
  private static final int LEN = 4;
  private static final int BUF = 8;
  private static final int MAX_BYTES = 1024;
  private static final int READ_DATA = 48;
  private static final int WRITE_DATA = READ_DATA + MAX_BYTES;

  private final DeviceFile file;
  private final int address;
  private final NativeBuffer buffer = new NativeBuffer(WRITE_DATA + MAX_BYTES);
  private final ByteBuffer bytes = buffer.bytes();

  I2cDev(I2CProvider provider, I2CConfig config) {
    super(provider, config, new Bus(config));
    file = DeviceFile.readWrite("/dev/i2c-" + config.bus());
    address = config.device();
    bytes.putShort(WRITE_MESSAGE, (short) address);
    buffer.putPointer(WRITE_MESSAGE + BUF, WRITE_DATA);
    bytes.putShort(READ_MESSAGE, (short) address);
    bytes.putShort(READ_MESSAGE + FLAGS, I2C_M_RD);
    buffer.putPointer(READ_MESSAGE + BUF, READ_DATA);
  }

  void open() {
    int errno = reopen();
    if (errno != 0) {
      throw BusAdvice.i2c(file.path(), address, errno);
    }
  }

  @Override
  public int reopen() {
    int errno = file.open();
    // Messages carry their own address; this only asks whether a kernel driver owns it.
    if (errno == 0 && file.ioctl(I2C_SLAVE, address) < 0) {
      errno = Libc.errno();
      file.close();
    }
    return errno;
  }

  @Override
  public boolean isOpen() {
    return file.isOpen();
  }

  @Override
  public void close() {
    file.close();
  }

  @Override
  public int write(byte value) {
    bytes.put(WRITE_DATA, value);
    return transact(1, 0) ? 1 : -1;
  }

  @Override
  public int write(byte[] data, int offset, int length) {
    return send(0, data, offset, length);
  }

  @Override
  public int writeRegister(int register, byte value) {
    bytes.put(WRITE_DATA, (byte) register).put(WRITE_DATA + 1, value);
    return transact(2, 0) ? 1 : -1;
  }

  @Override
  public int writeRegister(int register, byte[] data, int offset, int length) {
    bytes.put(WRITE_DATA, (byte) register);
    return send(1, data, offset, length);
  }

  @Override
  public int writeRegister(byte[] register, byte[] data, int offset, int length) {
    bytes.put(WRITE_DATA, register);
    return send(register.length, data, offset, length);
  }

  @Override
  public int read() {
    return transact(0, 1) ? bytes.get(READ_DATA) & 0xFF : -1;
  }

  @Override
  public int read(byte[] data, int offset, int length) {
    return receive(0, data, offset, length);
  }

  @Override
  public int readRegister(int register) {
    bytes.put(WRITE_DATA, (byte) register);
    return transact(1, 1) ? bytes.get(READ_DATA) & 0xFF : -1;
  }

  @Override
  public int readRegister(int register, byte[] data, int offset, int length) {
    bytes.put(WRITE_DATA, (byte) register);
    return receive(1, data, offset, length);
  }

  @Override
  public int readRegister(byte[] register, byte[] data, int offset, int length) {
    bytes.put(WRITE_DATA, register);
    return receive(register.length, data, offset, length);
  }

  private int send(int registerLength, byte[] data, int offset, int length) {
    bytes.put(WRITE_DATA + registerLength, data, offset, length);
    return transact(registerLength + length, 0) ? length : -1;
  }

  private int receive(int registerLength, byte[] data, int offset, int length) {
    Objects.checkFromIndexSize(0, length, MAX_BYTES);
    if (!transact(registerLength, length)) {
      return -1;
    }
    bytes.get(READ_DATA, data, offset, length);
    return length;
  }

  private boolean transact(int writeLength, int readLength) {
    int messages = writeLength > 0 && readLength > 0 ? 2 : 1;
    buffer.putPointer(0, writeLength > 0 ? WRITE_MESSAGE : READ_MESSAGE);
    bytes.putInt(MESSAGE_COUNT, messages);
    bytes.putShort(WRITE_MESSAGE + LEN, (short) writeLength);
    bytes.putShort(READ_MESSAGE + LEN, (short) readLength);
    return file.ioctl(I2C_RDWR, buffer.address()) == messages;
  }

  /** The lock behind {@link I2C#execute}. Single transactions do not need it. */
  static final class Bus extends I2CBusBase {
    Bus(I2CConfig config) {
      super(config);
    }

    @Override
    public <R> R execute(I2C i2c, Callable<R> action) {
      return _execute(i2c, action);
    }
  }
}
