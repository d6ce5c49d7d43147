package dev.steadygain.hal.driver;

import dev.steadygain.hal.Adc;
import dev.steadygain.hal.HardwareException;
import dev.steadygain.hal.ReadStatus;
import dev.steadygain.hal.linux.Libc;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Any ADC with a Linux IIO driver: millivolts = (raw + offset) · scale. */
final class IioAdc implements Adc {
  private final RawFile[] inputs;
  private boolean closed;

  private IioAdc(RawFile[] inputs) {
    this.inputs = inputs;
  }

  static Adc open(IioDevice device, int[] channels) {
    RawFile[] inputs = new RawFile[channels.length];
    for (int i = 0; i < channels.length; i++) {
      inputs[i] = new RawFile(device, channels[i]);
    }
    IioAdc adc = new IioAdc(inputs);
    for (int i = 0; i < channels.length; i++) {
      int errno = inputs[i].open();
      if (errno != 0) {
        adc.close();
        throw new HardwareException(
            "cannot read the value, scale or offset of channel "
                + channels[i]
                + " in "
                + device.folder()
                + " ("
                + Libc.describe(errno)
                + "): check that this user may read its files, and that each holds a number");
      }
    }
    return adc;
  }

  @Override
  public void read(double[] volts, ReadStatus[] outcomes) {
    for (int i = 0; i < inputs.length; i++) {
      RawFile input = inputs[i];
      double code = input.raw.read();
      volts[i] = (code + input.offset) * input.scale / 1000;
      if (Double.isNaN(volts[i])) {
        outcomes[i] = ReadStatus.BUS_ERROR;
      } else {
        boolean rail = code <= input.rails.lowest() || code >= input.rails.highest();
        outcomes[i] = rail ? ReadStatus.RAIL : ReadStatus.OK;
      }
    }
  }

  @Override
  public boolean reopen() {
    boolean opened = !closed;
    for (int i = 0; i < inputs.length && !closed; i++) {
      opened &= inputs[i].open() == 0;
    }
    return opened;
  }

  @Override
  public void close() {
    closed = true;
    for (RawFile input : inputs) {
      input.raw.file().close();
    }
  }

  private static final class RawFile {
    final SysfsNumber raw;
    final IioDevice.CodeLimits rails;
    private final SysfsNumber scaleFile;
    private final @Nullable SysfsNumber offsetFile;
    double scale;
    double offset;

    RawFile(IioDevice device, int channel) {
      if (!Files.exists(device.raw(channel))) {
        throw new HardwareException(
            device.folder()
                + " has no channel "
                + channel
                + ": its voltage inputs are "
                + device.channels());
      }
      Path scalePath = device.attribute(channel, "scale");
      if (scalePath == null) {
        throw new HardwareException(
            device.folder()
                + " gives no scale for channel "
                + channel
                + ": give its driver a reference voltage (vref-supply) in the device tree");
      }
      Path offsetPath = device.attribute(channel, "offset");
      raw = new SysfsNumber(device.raw(channel));
      rails = device.rails(channel);
      scaleFile = new SysfsNumber(scalePath);
      offsetFile = offsetPath == null ? null : new SysfsNumber(offsetPath);
    }

    /** Returns 0 or an error number. A driver that was bound again may have another scale. */
    int open() {
      scale = scaleFile.readOnce();
      offset = offsetFile == null ? 0 : offsetFile.readOnce();
      int errno = raw.file().open();
      return errno == 0 && Double.isNaN(scale + offset) ? Libc.EINVAL : errno;
    }
  }
}
