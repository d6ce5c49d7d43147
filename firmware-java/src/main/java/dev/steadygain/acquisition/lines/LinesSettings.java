package dev.steadygain.acquisition.lines;

import dev.steadygain.hal.BusClaim;
import dev.steadygain.hal.ChipFamily;
import dev.steadygain.hal.Finding;
import dev.steadygain.hal.HardwareException;
import dev.steadygain.hal.SettingsTable;
import dev.steadygain.hal.bus.SerialPort;
import dev.steadygain.hal.source.ChannelScale;
import dev.steadygain.hal.source.Pace;
import dev.steadygain.hal.source.Source;
import dev.steadygain.hal.source.SourceRequest;
import dev.steadygain.hal.source.SourceSettings;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * The table of a sender of text. A channel is a label, a header's name or a column's number.
 *
 * @param device a serial port, a named pipe, a file, or "-" for standard input
 */
public record LinesSettings(String device, int baud) implements SourceSettings {
  public static final ChipFamily<SourceSettings> FAMILY =
      new ChipFamily<>(List.of("lines"), LinesSettings::of, LinesSettings::find);

  private static final String STANDARD_INPUT = "-";
  private static final int USUAL_BAUD = 115_200;

  private static LinesSettings of(SettingsTable table) {
    table.allowOnly("device", "baud");
    String device = table.text("device");
    if (device.isEmpty()) {
      throw SettingsTable.wrong(
          "device",
          "missing",
          "a serial port such as \"/dev/ttyACM0\", a named pipe, or \"-\" for standard input");
    }
    return new LinesSettings(
        device.equals("/dev/stdin") ? STANDARD_INPUT : device,
        table.integer("baud", USUAL_BAUD, 50, 12_000_000, ""));
  }

  /** Ports are not opened, since that resets an Arduino. */
  private static List<Finding> find() {
    return SerialPort.onThisBoard().stream()
        .map(
            port ->
                new Finding(
                    "serial",
                    "a port on USB; a channel is a label, a header's name or a number",
                    "lines",
                    Map.of("device", port, "baud", USUAL_BAUD),
                    Map.of("1", "")))
        .toList();
  }

  @Override
  public String chip() {
    return "lines";
  }

  @Override
  public Pace pace() {
    return Pace.SENT;
  }

  @Override
  public ChannelScale scale(String channel) {
    if (channel.isBlank() || channel.matches("0+")) {
      throw SettingsTable.noChannel(
          chip(), channel, "a label, a header's name, or a number from 1");
    }
    return ChannelScale.ideal("");
  }

  @Override
  public List<String> channels() {
    return List.of("1");
  }

  /** Two readers of one port would each get part of every line. */
  @Override
  public BusClaim claim() {
    return new BusClaim(
        device,
        "device",
        '"' + device + '"',
        "another, or take these channels from that source",
        false);
  }

  @Override
  public Source open(SourceRequest request) {
    if (device.equals(STANDARD_INPUT)) {
      return LineSender.ofStream("standard input", System.in, request);
    }
    // A shell's <(command) is a pipe to which no second writer can come.
    if (Files.isRegularFile(Path.of(device)) || device.startsWith("/dev/fd/")) {
      try {
        return LineSender.ofStream(device, new FileInputStream(device), request);
      } catch (IOException e) {
        throw new HardwareException(
            "cannot read " + e.getMessage() + ": check device, and the file's permissions", e);
      }
    }
    return LineSender.ofPort(device, baud, request);
  }
}
