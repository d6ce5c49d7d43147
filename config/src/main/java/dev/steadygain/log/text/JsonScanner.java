package dev.steadygain.log.text;

import dev.steadygain.error.InputException;
import org.jspecify.annotations.Nullable;

/** Walks a JSON value, and names each number or text in it by its path, as in AM2301.Humidity. */
final class JsonScanner {
  static final int MAX_DEPTH = 32;

  private byte[] bytes = new byte[0];
  private int at;
  private int end;
  private @Nullable JsonScanner quoted;

  /** Returns the place after the value, or -1 if it is broken or cut short. */
  int scan(byte[] text, int from, int to, NamedFields fields) {
    bytes = text;
    at = from;
    end = to;
    return value(fields, 0) ? at : -1;
  }

  private boolean value(NamedFields fields, int depth) {
    int first = peek();
    if (first == '{' || first == '[') {
      if (depth == MAX_DEPTH) {
        throw new InputException(
            "the JSON is nested deeper than the limit of " + MAX_DEPTH + " levels; flatten it");
      }
      at++;
      return members(fields, depth + 1, first == '{');
    }
    int from = at;
    if (first == '"') {
      boolean closed = skipString();
      if (closed && !holdsObject(from + 1, at - 1, fields, depth)) {
        fields.put(bytes, from + 1, at - 1);
      }
      return closed;
    }
    while (at < end && bytes[at] != ',' && bytes[at] != '}' && bytes[at] != ']') {
      if (bytes[at] == '"' || bytes[at] == '{' || bytes[at] == ':') {
        return false;
      }
      at++;
    }
    fields.put(bytes, from, at);
    return true;
  }

  /** Reads a text that is itself an object, as the payload of {@code mosquitto_sub -F %j} is. */
  private boolean holdsObject(int from, int to, NamedFields fields, int depth) {
    if (to - from < 3 || bytes[from] != '{' || bytes[from + 1] != '\\') {
      return false;
    }
    JsonScanner inner = quoted == null ? new JsonScanner() : quoted;
    quoted = inner;
    inner.bytes = inner.bytes.length < to - from ? new byte[2 * (to - from)] : inner.bytes;
    inner.at = 0;
    inner.end = 0;
    for (int i = from; i < to; i++) {
      inner.bytes[inner.end++] = bytes[bytes[i] == '\\' ? ++i : i];
    }
    int name = fields.nameLength();
    boolean whole = inner.value(fields, depth);
    fields.cutName(name);
    return whole;
  }

  private boolean members(NamedFields fields, int depth, boolean object) {
    int parent = fields.nameLength();
    for (int place = 1; !take(object ? '}' : ']'); place++) {
      if (place > 1 && !take(',')) {
        return false;
      }
      if (!object) {
        fields.number(place);
      } else if (!key(fields)) {
        return false;
      }
      if (!value(fields, depth)) {
        return false;
      }
      fields.cutName(parent);
    }
    return true;
  }

  private boolean key(NamedFields fields) {
    if (peek() != '"') {
      return false;
    }
    int from = at + 1;
    if (!skipString()) {
      return false;
    }
    fields.descend(bytes, from, at - 1);
    return take(':');
  }

  private boolean skipString() {
    at++;
    while (at < end && bytes[at] != '"') {
      at += bytes[at] == '\\' ? 2 : 1;
    }
    return at++ < end;
  }

  private boolean take(char wanted) {
    boolean found = peek() == wanted;
    at += found ? 1 : 0;
    return found;
  }

  private int peek() {
    while (at < end && Cells.isSpace(bytes[at])) {
      at++;
    }
    return at < end ? bytes[at] : 0;
  }
}
