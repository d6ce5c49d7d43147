package dev.steadygain.hal.bus;

import com.pi4j.io.spi.SpiBase;
import com.pi4j.io.spi.SpiConfig;
import com.pi4j.io.spi.SpiProvider;
import dev.steadygain.hal.linux.DeviceFile;
import dev.steadygain.hal.linux.Libc;
import dev.steadygain.hal.linux.NativeBuffer;
import java.nio.ByteBuffer;

/** Pi4J's {@code Spi} over {@code /dev/spidevB.C}. A failed transfer returns -1. */
final class Spidev extends SpiBase implements Reopenable {
  private static final int SPI_IOC_MESSAGE_1 = 0x4020_6B00;
  private static final int SPI_IOC_WR_MODE = 0x4001_6B01;

  // struct spi_ioc_transfer, which is the same on 32 and 64 bits; then our own fields.
  private static final int TX_BUF = 0;
  private static final int RX_BUF = 8;
  private static final int LEN = 16;
  private static final int SPEED_HZ = 20;
  private static final int BITS_PER_WORD = 26;
  private static final int MODE = 32;
  private static final int DATA = 40;

  /** The kernel's default limit on one transfer. */
  private static final int MAX_BYTES = 4096;

  private final DeviceFile file;
  private final NativeBuffer buffer = new NativeBuffer(DATA + MAX_BYTES);
  private final ByteBuffer bytes = buffer.bytes();
  private final byte[] oneByte = new byte[1];

  Spidev(SpiProvider provider, SpiConfig config) {
    super(provider, config);
    file = DeviceFile.readWrite("/dev/spidev" + config.bus().getBus() + "." + config.address());
    bytes.putLong(TX_BUF, buffer.address() + DATA);
    bytes.putLong(RX_BUF, buffer.address() + DATA);
    bytes.putInt(SPEED_HZ, config.baud());
    bytes.put(BITS_PER_WORD, (byte) 8);
    bytes.put(MODE, (byte) config.mode().getMode());
  }

  @Override
  public void open() {
    int errno = reopen();
    if (errno != 0) {
      throw BusAdvice.spi(file.path(), config.bus().getBus(), errno);
    }
  }

  @Override
  public int reopen() {
    int errno = file.open();
    if (errno == 0 && file.ioctl(SPI_IOC_WR_MODE, buffer.address() + MODE) < 0) {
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
  public int transfer(byte[] write, int writeOffset, byte[] read, int readOffset, int length) {
    bytes.put(DATA, write, writeOffset, length);
    return receive(read, readOffset, exchange(length));
  }

  @Override
  public int write(byte[] data, int offset, int length) {
    bytes.put(DATA, data, offset, length);
    return exchange(length);
  }

  @Override
  public int write(byte value) {
    bytes.put(DATA, value);
    return exchange(1);
  }

  @Override
  public int read(byte[] data, int offset, int length) {
    for (int i = 0; i < length; i++) {
      bytes.put(DATA + i, (byte) 0);
    }
    return receive(data, offset, exchange(length));
  }

  @Override
  public int read() {
    return read(oneByte, 0, 1) == 1 ? oneByte[0] & 0xFF : -1;
  }

  private int exchange(int length) {
    bytes.putInt(LEN, length);
    return file.ioctl(SPI_IOC_MESSAGE_1, buffer.address());
  }

  private int receive(byte[] data, int offset, int count) {
    if (count > 0) {
      bytes.get(DATA, data, offset, count);
    }
    return count;
  }
}
