package dev.steadygain.log.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.regex.Pattern;

/**
 * ESPHome's log, in which a reading is {@code [09:00:00][D][sensor:094]: 'Depth': Sending state 1.2
 * m with 2 decimals of accuracy} or {@code [09:00:00.000][S][sensor]: 'Depth' >> 1.20 m}.
 */
final class EsphomeFormat implements LineFormat {
  private static final Pattern READING =
      Pattern.compile(".{0,40}\\[sensor(?::\\d+)?\\]: '.{0,200}'(?:: Sending state| >>) ");
  private static final byte[] SENSOR = "sensor".getBytes(UTF_8);
  private static final byte[] TAG = "][sensor".getBytes(UTF_8);
  private static final byte[] NAME = "]: '".getBytes(UTF_8);
  private static final byte[] SENDING = "': Sending state ".getBytes(UTF_8);
  private static final byte[] ARROWS = "' >> ".getBytes(UTF_8);
  private static final byte[] ACCURACY = " with ".getBytes(UTF_8);

  @Override
  public boolean suits(List<String> lines) {
    return LineFormat.count(lines, READING) > 0;
  }

  @Override
  public Scan scan(TextLine line, NamedFields fields) {
    int tag = line.find(TAG, line.start);
    int name = line.find(NAME, tag) + NAME.length;
    int sending = line.find(SENDING, name);
    int nameEnd = Math.min(sending, line.find(ARROWS, name));
    if (nameEnd == line.end) {
      return Scan.TEXT;
    }
    int time = line.bytes[line.start] == '[' ? line.start + 1 : line.start;
    if (Cells.isDigit(line.bytes[time])) {
      int end = time;
      while (line.bytes[end] != ']' && line.bytes[end] != '[' && line.bytes[end + 1] != '>') {
        end++;
      }
      fields.put(NamedFields.LINE_TIME, line.bytes, time, end);
    }
    fields.put(SENSOR, line.bytes, name, nameEnd);
    int value = nameEnd + (nameEnd == sending ? SENDING : ARROWS).length;
    fields.put(NamedFields.VALUE, line.bytes, value, line.find(ACCURACY, value));
    return Scan.ROW;
  }

  @Override
  public String describe() {
    return "ESPHome's log";
  }
}
