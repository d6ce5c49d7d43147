package dev.steadygain.log.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.regex.Pattern;

/**
 * JSON lines, and MQTT messages as {@code mosquitto_sub -v} or Tasmota's console prints them: a
 * time and a topic, if there are any, and then a JSON object or a plain payload.
 */
final class MqttJsonFormat implements LineFormat {
  private static final byte[] TOPIC = "topic".getBytes(UTF_8);
  private static final byte[] BRACE = {'{'};
  private static final byte[] NEXT_OBJECT = {'}', ','};
  private static final byte[] SLASH = {'/'};
  private static final String BRACKETED = "\\[[^\\]{]{1,40}\\] ?";
  private static final String CLOCK = "\\d[\\w:.+/-]{0,40}(?: \\d+:[\\w:.+-]{1,24})?";
  private static final String TIME = "(?:" + BRACKETED + "|" + CLOCK + "(?: ->| >)?[ \\t,;|]+)?";
  private static final String WORDS = "(?:[^\\d\\s\"{][^\\s\"{]{0,200}\\s+){0,6}";
  private static final String PATH = "[^\\d\\s,;\"{][^\\s,;\"{/]{0,200}/[^\\s,;\"{]{0,200}";
  private static final Pattern JSON = Pattern.compile("\\s*+" + TIME + WORDS + "\\[?\\{\\s*\"");
  private static final Pattern MESSAGE = Pattern.compile(TIME + PATH + " ");

  /** One number or word after each topic is a table like any other. */
  private static final Pattern WORDY =
      Pattern.compile(MESSAGE.pattern() + "(?:\\{|\\p{L}\\S* \\p{L}|\\w+/\\w+ -?\\d)");

  private final JsonScanner json = new JsonScanner();
  private boolean topics;

  @Override
  public boolean suits(List<String> lines) {
    topics =
        2 * LineFormat.count(lines, MESSAGE) > lines.size() && LineFormat.count(lines, WORDY) > 0;
    return topics || 3 * LineFormat.count(lines, JSON) > lines.size();
  }

  @Override
  public Scan scan(TextLine line, NamedFields fields) {
    byte[] bytes = line.bytes;
    int at = afterTime(line, fields);
    boolean topic = false;
    while (at < line.end && bytes[at] != '{') {
      int from = at;
      boolean slash = false;
      for (; at < line.end && !Cells.isSpace(bytes[at]) && bytes[at] != '{'; at++) {
        slash |= bytes[at] == '/';
      }
      if (slash && !topic) {
        topic = true;
        at = topicEnd(line, at);
        fields.put(TOPIC, bytes, from, bytes[at - 1] == ':' || bytes[at - 1] == ',' ? at - 1 : at);
        int payload = skipGap(bytes, at, line.end);
        if (payload < line.end && bytes[payload] != '{') {
          fields.put(
              NamedFields.VALUE, bytes, payload, Math.min(line.end, payload + Cells.MAX_FIELD));
          return Scan.ROW;
        }
      }
      at = skipGap(bytes, at, line.end);
    }
    if (at > line.start
        && at < line.end
        && bytes[at - 1] == '['
        && bytes[line.end - 1] == ']'
        && line.find(NEXT_OBJECT, at) < line.end) {
      at--;
    }
    int end = at < line.end ? json.scan(bytes, at, line.end, fields) : -1;
    return end >= 0 && isOnlyClosing(bytes, end, line.end) ? Scan.ROW : Scan.TEXT;
  }

  /** A topic may hold spaces, as Zigbee2MQTT's do, if what follows it is an object or a number. */
  private static int topicEnd(TextLine line, int firstSpace) {
    byte[] bytes = line.bytes;
    int payload = line.find(BRACE, firstSpace);
    if (payload == line.end) {
      while (payload > firstSpace && bytes[payload - 1] >= '-' && bytes[payload - 1] <= '9') {
        payload--;
      }
      int word = skipGap(bytes, firstSpace, line.end);
      if (payload == line.end
          || word >= payload
          || !Cells.isSpace(bytes[payload - 1])
          || line.find(SLASH, word) > payload) {
        return firstSpace;
      }
    }
    while (payload > firstSpace && isGap(bytes[payload - 1])) {
      payload--;
    }
    return payload;
  }

  private static int afterTime(TextLine line, NamedFields fields) {
    byte[] bytes = line.bytes;
    int from = skipGap(bytes, line.start, line.end);
    int end = LineStamp.end(line);
    if (end >= 0) {
      fields.put(NamedFields.LINE_TIME, bytes, from, end);
      return skipGap(bytes, LineStamp.rest(line, end), line.end);
    }
    end = from;
    for (int at = from;
        at < line.end && Cells.isDigit(bytes[at]);
        at = skipGap(bytes, end, line.end)) {
      end = at;
      while (end < line.end && !isGap(bytes[end]) && bytes[end] != '{') {
        end++;
      }
    }
    if (end > from) {
      fields.put(NamedFields.LINE_TIME, bytes, from, bytes[end - 1] == ':' ? end - 1 : end);
    }
    return skipGap(bytes, end, line.end);
  }

  /** A list with an object a line ends its lines in commas. Tasmota adds a remark in brackets. */
  private static boolean isOnlyClosing(byte[] bytes, int from, int to) {
    int at = skipGap(bytes, from, to);
    return at == to || bytes[at] == ']' || bytes[at] == '(';
  }

  private static int skipGap(byte[] bytes, int from, int to) {
    while (from < to && isGap(bytes[from])) {
      from++;
    }
    return from;
  }

  private static boolean isGap(byte b) {
    return Cells.isSpace(b) || b == ',' || b == ';' || b == '|' || b == '=';
  }

  @Override
  public String describe() {
    return topics ? "MQTT messages" : "JSON lines";
  }
}
