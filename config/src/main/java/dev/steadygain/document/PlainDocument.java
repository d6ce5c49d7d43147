package dev.steadygain.document;

import dev.steadygain.error.InputException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/**
 * Reads the one-value-a-line subset of TOML that {@link DocumentWriter} writes, so that a board
 * needs no TOML parser and starts quickly.
 */
public final class PlainDocument {
  private final String line;
  private int position;

  private PlainDocument(String line, int position) {
    this.line = line;
    this.position = position;
  }

  public static Section parse(String file, String text) {
    Section root = new Section(file);
    Section current = root;
    Iterator<String> lines = text.lines().iterator();
    for (int number = 1; lines.hasNext(); number++) {
      String line = content(lines.next());
      try {
        if (line.startsWith("[") && line.endsWith("]")) {
          current = root;
          for (String part : line.substring(1, line.length() - 1).split("\\.", 4)) {
            current = current.open(unquoted(part), number);
          }
        } else if (!line.isEmpty()) {
          int equals = line.indexOf(" = ");
          current.put(
              unquoted(line.substring(0, equals)),
              new PlainDocument(line, equals + 3).value(),
              number);
        }
      } catch (IndexOutOfBoundsException | NumberFormatException e) {
        throw new InputException(
            file
                + ":"
                + number
                + ": cannot read `"
                + Spelling.shown(line)
                + "`. Make the file again with steadygain design.",
            e);
      }
    }
    return root;
  }

  /** Returns a line without its comment and the spaces around it. */
  public static String content(String line) {
    int end = line.indexOf('#') < 0 ? line.length() : 0;
    boolean quoted = false;
    while (end < line.length() && (quoted || line.charAt(end) != '#')) {
      quoted ^= line.charAt(end) == '"';
      end += line.charAt(end) == '\\' ? 2 : 1;
    }
    return line.substring(0, Math.min(end, line.length())).strip();
  }

  private static String unquoted(String key) {
    return key.startsWith("\"") ? key.substring(1, key.length() - 1) : key;
  }

  private Object value() {
    if (line.charAt(position) != '[') {
      return scalar();
    }
    List<Object> items = new ArrayList<>();
    position++;
    while (line.charAt(position) != ']') {
      items.add(scalar());
      position += line.startsWith(", ", position) ? 2 : 0;
    }
    double[] numbers = new double[items.size()];
    for (int i = 0; i < numbers.length; i++) {
      if (!(items.get(i) instanceof Double number)) {
        return items;
      }
      numbers[i] = number;
    }
    return numbers;
  }

  private Object scalar() {
    if (line.charAt(position) == '"') {
      StringBuilder text = new StringBuilder();
      for (position++; line.charAt(position) != '"'; position++) {
        position += line.charAt(position) == '\\' ? 1 : 0;
        text.append(line.charAt(position));
      }
      position++;
      return text.toString();
    }
    int start = position;
    while (position < line.length()
        && line.charAt(position) != ','
        && line.charAt(position) != ']') {
      position++;
    }
    String word = line.substring(start, position);
    return switch (word) {
      case "true", "false" -> Boolean.valueOf(word);
      case "nan" -> Double.valueOf(Double.NaN);
      case "inf" -> Double.valueOf(Double.POSITIVE_INFINITY);
      case "-inf" -> Double.valueOf(Double.NEGATIVE_INFINITY);
      default -> Double.valueOf(word);
    };
  }
}
