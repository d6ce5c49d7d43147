package dev.steadygain.document;

import dev.steadygain.error.InputException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads the one-value-a-line subset of TOML that {@link DocumentWriter} writes and that most people
 * type, so that a board needs no TOML library and every command starts quickly.
 */
public final class PlainDocument {
  private final Section root;
  private final Set<Section> inlineTables = new HashSet<>();
  private String line = "";
  private int number;
  private int position;

  /** Whether something was read that only a full parser can judge, such as a key given twice. */
  private boolean doubtful;

  private PlainDocument(String file) {
    root = new Section(file);
  }

  /** Reads what {@link DocumentWriter} wrote. */
  public static Section parse(String file, String text) {
    PlainDocument document = new PlainDocument(file);
    try {
      return document.read(text);
    } catch (IllegalArgumentException e) {
      throw new InputException(
          file
              + ":"
              + document.number
              + ": cannot read `"
              + Spelling.shown(document.line)
              + "`. Make the file again with steadygain design.",
          e);
    }
  }

  /** Returns what a full parser would, or null unless the text is sound and within the subset. */
  static @Nullable Section ifPlain(String file, String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      boolean unusual =
          Character.isISOControl(c) || Character.isWhitespace(c) || Character.isSurrogate(c);
      if (unusual && c != ' ' && c != '\t' && c != '\n') {
        return null;
      }
    }
    PlainDocument document = new PlainDocument(file);
    try {
      Section root = document.read(text);
      return document.doubtful ? null : root;
    } catch (IllegalArgumentException | InputException e) {
      return null;
    }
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

  private Section read(String text) {
    Section current = root;
    for (Iterator<String> lines = text.lines().iterator(); lines.hasNext(); ) {
      line = content(lines.next());
      number++;
      position = 0;
      if (accept('[')) {
        current = heading();
      } else if (!line.isEmpty()) {
        entry(current, true);
      }
      require(position == line.length());
    }
    return root;
  }

  private Section heading() {
    Section table = root;
    boolean seen;
    int depth = 0;
    do {
      String key = key();
      seen = table.has(key);
      table = table.open(key, number);
      doubtful |= inlineTables.contains(table);
    } while (++depth < 8 && accept('.'));
    require(accept(']'));
    doubtful |= seen;
    return table;
  }

  private void entry(Section table, boolean mayBeTable) {
    String key = key();
    require(accept('='));
    doubtful |= table.has(key);
    if (mayBeTable && accept('{')) {
      Section inner = table.open(key, number);
      inlineTables.add(inner);
      do {
        entry(inner, false);
      } while (accept(','));
      require(accept('}'));
    } else {
      table.put(key, accept('[') ? list() : scalar(), number);
    }
  }

  private String key() {
    if (accept('"')) {
      return text();
    }
    int start = position;
    while (isBare(at(position))) {
      position++;
    }
    require(position > start);
    return line.substring(start, position);
  }

  private Object list() {
    List<Object> items = new ArrayList<>();
    if (!accept(']')) {
      do {
        items.add(scalar());
      } while (accept(','));
      require(accept(']'));
    }
    double[] numbers = new double[items.size()];
    for (int i = 0; i < numbers.length; i++) {
      if (!(items.get(i) instanceof Double value)) {
        return items;
      }
      numbers[i] = value;
    }
    return numbers;
  }

  private Object scalar() {
    if (accept('"')) {
      return text();
    }
    int start = position;
    while (isBare(at(position)) || at(position) == '.' || at(position) == '+') {
      position++;
    }
    String word = line.substring(start, position);
    return switch (word) {
      case "true", "false" -> Boolean.valueOf(word);
      case "nan" -> Double.valueOf(Double.NaN);
      case "inf" -> Double.valueOf(Double.POSITIVE_INFINITY);
      case "-inf" -> Double.valueOf(Double.NEGATIVE_INFINITY);
      default -> Double.valueOf(decimal(word, start));
    };
  }

  /** TOML is stricter than Java: no leading zero, a digit on each side of a point, no overflow. */
  private double decimal(String word, int start) {
    int first = start + (at(start) == '-' ? 1 : 0);
    int whole = afterDigits(first);
    int fraction = at(whole) == '.' ? afterDigits(whole + 1) : whole;
    int sign = at(fraction + 1) == '-' || at(fraction + 1) == '+' ? 1 : 0;
    int end =
        at(fraction) == 'e' || at(fraction) == 'E' ? afterDigits(fraction + 1 + sign) : fraction;
    require(end == position);
    double value = Double.parseDouble(word);
    doubtful |=
        (at(first) == '0' && whole > first + 1)
            || whole - first > 15
            || Double.isInfinite(value)
            || (value == 0 && !word.equals("0") && !word.equals("0.0"));
    return value;
  }

  private int afterDigits(int start) {
    int end = start;
    while (at(end) >= '0' && at(end) <= '9') {
      end++;
    }
    require(end > start);
    return end;
  }

  private String text() {
    StringBuilder text = new StringBuilder();
    for (; at(position) != '"'; position++) {
      if (at(position) == '\\') {
        position++;
        require(at(position) == '\\' || at(position) == '"');
      }
      require(position < line.length());
      text.append(at(position));
    }
    position++;
    return text.toString();
  }

  private static boolean isBare(char c) {
    return c < 128 && (Character.isLetterOrDigit(c) || c == '_' || c == '-');
  }

  private char at(int index) {
    return index < line.length() ? line.charAt(index) : 0;
  }

  private boolean accept(char wanted) {
    while (at(position) == ' ' || at(position) == '\t') {
      position++;
    }
    boolean found = at(position) == wanted;
    position += found ? 1 : 0;
    return found;
  }

  private void require(boolean holds) {
    if (!holds) {
      throw new IllegalArgumentException("unexpected text at character " + (position + 1));
    }
  }
}
