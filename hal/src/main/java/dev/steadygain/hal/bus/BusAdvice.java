package dev.steadygain.hal.bus;

import dev.steadygain.hal.HardwareException;
import dev.steadygain.hal.SettingsTable;
import dev.steadygain.hal.linux.Libc;
import java.util.List;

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
              + ": remove its dtoverlay from /boot/firmware/config.txt, or read the chip through it"
              + " with chip = \"iio\" or \"hwmon\"");
    }
    String enable = "enable I2C with `sudo raspi-config nonint do_i2c 0`";
    return explain(path, errno, "i2c", enable, "`ls /dev/i2c-*` shows what bus can be");
  }

  static HardwareException serial(String path, int baud, int errno, List<String> ports) {
    return new HardwareException(
        switch (errno) {
          case Libc.ENOENT, Libc.ENODEV, Libc.ENXIO ->
              path
                  + " does not exist: plug the device in, or set device to "
                  + (ports.isEmpty()
                      ? "a port that `ls /dev/serial/by-id` then shows"
                      : SettingsTable.list(ports, "or"));
          case Libc.EACCES, Libc.EPERM ->
              "no permission to open "
                  + path
                  + ". For a serial port, run `sudo usermod -aG dialout $USER` and log in again";
          case Libc.EBUSY -> "another program has " + path + ": close the serial monitor";
          case Libc.ENOTTY ->
              path
                  + " is neither a serial port nor a named pipe: set device to one, or to \"-\" for"
                  + " standard input";
          default ->
              "cannot set "
                  + path
                  + " to "
                  + baud
                  + " baud ("
                  + Libc.describe(errno)
                  + "): check baud";
        });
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
