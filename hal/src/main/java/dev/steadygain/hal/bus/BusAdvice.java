package dev.steadygain.hal.bus;

import dev.steadygain.hal.HardwareException;
import dev.steadygain.hal.linux.Libc;

/** Why a bus did not open, and how to mend that on a Raspberry Pi. */
final class BusAdvice {
  private BusAdvice() {}

  static HardwareException spi(String path, int bus, int errno) {
    String enable =
        bus == 0
            ? "enable SPI with `sudo raspi-config nonint do_spi 0`"
            : "add `dtoverlay=spi" + bus + "-2cs` to /boot/firmware/config.txt";
    return explain(
        path, errno, "spi", enable, "`ls /dev/spidev*` shows what bus and chip_select can be");
  }

  static HardwareException i2c(String path, int address, int errno) {
    if (errno == Libc.EBUSY) {
      return new HardwareException(
          "a kernel driver owns address 0x"
              + Integer.toHexString(address)
              + " on "
              + path
              + ": remove its dtoverlay from /boot/firmware/config.txt, or read an ADC through it"
              + " with chip = \"iio\"");
    }
    String enable = "enable I2C with `sudo raspi-config nonint do_i2c 0`";
    return explain(path, errno, "i2c", enable, "`ls /dev/i2c-*` shows what bus can be");
  }

  private static HardwareException explain(
      String path, int errno, String group, String enable, String list) {
    return new HardwareException(
        switch (errno) {
          case Libc.ENOENT, Libc.ENODEV, Libc.ENXIO ->
              path + " does not exist. On a Raspberry Pi, " + enable + " and reboot; " + list;
          case Libc.EACCES, Libc.EPERM ->
              "no permission to open "
                  + path
                  + ". On a Raspberry Pi, run `sudo usermod -aG "
                  + group
                  + " $USER` and log in again";
          default -> "cannot set up " + path + " (" + Libc.describe(errno) + "); " + list;
        });
  }
}
