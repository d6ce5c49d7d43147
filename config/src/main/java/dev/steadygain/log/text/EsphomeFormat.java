package dev.steadygain.log.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.regex.Pattern;

/**
 * ESPHome's log, in which a reading is {@code [09:00:00][D][sensor:094]: 'Depth': Sending state 1.2
 * m with 2 decimals of accuracy} or {@code [09:00:00.000][S][sensor]: 'Depth' >> 1.20 m}. A log
 * with none of those is read for its drivers' own lines, such as {@code 'Scale': Got value 80123}.
 */
final class EsphomeFormat implements LineFormat {
  private static final Pattern STATE =
      Pattern.compile(".{0,40}\\[sensor(?::\\d+)?\\]:?\\s'.{0,200}'(?:: Sending state| >>) ");
  private static final Pattern RAW =
      Pattern.compile(".{0,40}\\[[DV]\\]\\s?\\[[\\w.:]{1,60}\\]:?\\s'.{0,200}'(?::| -) Got ");
  private static final byte[] SENSOR = "sensor".getBytes(UTF_8);
  private static final byte[] TAG = "[sensor".getBytes(UTF_8);
  private static final byte[] QUOTE = "'".getBytes(UTF_8);
  private static final byte[] ACCURACY = " with ".getBytes(UTF_8);

  private boolean raw;

  /** The two spellings of what follows a sensor's name. */
  private byte[] one = {};

  private byte[] other = {};

  @Override
  public boolean suits(List<String> lines) {
    raw = LineFormat.count(lines, STATE) == 0;
    one = (raw ? "': Got " : "': Sending state ").getBytes(UTF_8);
    other = (raw ? "' - Got " : "' >> ").getBytes(UTF_8);
    return !raw || LineFormat.count(lines, RAW) > 0;
  }

  @Override
  public Scan scan(TextLine line, NamedFields fields) {
    byte[] bytes = line.bytes;
    int name = line.find(QUOTE, raw ? line.start : line.find(TAG, line.start)) + 1;
    int atOne = line.find(one, name);
    int nameEnd = Math.min(atOne, line.find(other, name));
    if (nameEnd == line.end) {
      return Scan.TEXT;
    }
    int time = bytes[line.start] == '[' ? line.start + 1 : line.start;
    if (Cells.isDigit(bytes[time])) {
      int end = time;
      while (end < name && bytes[end] != ']' && bytes[end] != '[' && bytes[end + 1] != '>') {
        end++;
      }
      fields.put(NamedFields.LINE_TIME, bytes, time, end);
    }
    fields.put(SENSOR, bytes, name, nameEnd);
    int value = nameEnd + (nameEnd == atOne ? one : other).length;
    while (raw && value < line.end && !Cells.isDigit(bytes[value]) && bytes[value] != '-') {
      value++;
    }
    fields.put(NamedFields.VALUE, bytes, value, line.find(ACCURACY, value));
    return Scan.ROW;
  }

  @Override
  public String describe() {
    return "ESPHome's log";
  }
}
