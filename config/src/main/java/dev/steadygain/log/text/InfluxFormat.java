package dev.steadygain.log.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.regex.Pattern;

/** InfluxDB's line protocol: {@code air,room=shed temp=12.5,count=3i 1931245200000000000}. */
final class InfluxFormat implements LineFormat {
  private static final String TAGS = "(?:,[^ ,=]{1,200}=(?:[^ \\\\]|\\\\.){1,400}+)?";
  private static final String FIELDS_AND_TIME = " [^ ,=]{1,200}=\\S.* \\d{10,19}\\s*$";
  private static final Pattern POINT =
      Pattern.compile("[\\p{L}_°%][^ ,=:]{0,200}" + TAGS + FIELDS_AND_TIME);
  private static final byte[] MEASUREMENT = "measurement".getBytes(UTF_8);

  @Override
  public boolean suits(List<String> lines) {
    return 2 * LineFormat.count(lines, POINT) > lines.size();
  }

  @Override
  public Scan scan(TextLine line, NamedFields fields) {
    byte[] bytes = line.bytes;
    int at = tokenEnd(line, line.start);
    fields.put(MEASUREMENT, bytes, line.start, at);
    boolean tags = true;
    while (at < line.end) {
      boolean field = !tags || bytes[at] == ' ';
      int from = at + 1;
      at = tokenEnd(line, from);
      if (at == line.end || bytes[at] != '=') {
        fields.put(NamedFields.LINE_TIME, bytes, from, at);
        return tags || at == from ? Scan.TEXT : Scan.ROW;
      }
      tags = !field;
      fields.descend(bytes, from, at);
      from = at + 1;
      at = tokenEnd(line, from);
      boolean whole =
          field
              && at - from > 1
              && Cells.isDigit(bytes[at - 2])
              && (bytes[at - 1] == 'i' || bytes[at - 1] == 'u');
      fields.put(bytes, from, whole ? at - 1 : at);
      fields.cutName(0);
    }
    return Scan.TEXT;
  }

  private static int tokenEnd(TextLine line, int from) {
    boolean quoted = false;
    int at = from;
    while (at < line.end) {
      byte b = line.bytes[at];
      if (!quoted && (b == ' ' || b == ',' || b == '=')) {
        return at;
      }
      quoted ^= b == '"';
      at += b == '\\' ? 2 : 1;
    }
    return line.end;
  }

  @Override
  public String describe() {
    return "InfluxDB's line protocol";
  }
}
