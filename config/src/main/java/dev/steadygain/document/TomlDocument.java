package dev.steadygain.document;

import dev.steadygain.error.InputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** Reads any TOML. Only the host has the parser that this needs. */
public final class TomlDocument {
  private static final int MAX_NESTING = 64;
  private static final int MAX_LINE = 10_000;
  private static final Pattern DECIMAL_COMMA = Pattern.compile("=\\s*[-+]?\\d+,\\d");
  private static final Pattern BARE_POINT =
      Pattern.compile("[=\\[,]\\s*[-+]?(\\.\\d|\\d+\\.(\\D|$))");
  private static final Pattern UNQUOTED =
      Pattern.compile("=\\s*[^\\s\"'\\[{][^#]*[A-Za-z*/^(]|=\\s*[A-Za-z]");

  private TomlDocument() {}

  public static Section parse(String file, String text) {
    List<String> lines = text.lines().toList();
    checkSize(file, lines);
    TomlParseResult result = Toml.parse(text);
    if (result.hasErrors()) {
      TomlParseError first = result.errors().get(0);
      int line = first.position().line();
      String source = line <= lines.size() ? lines.get(line - 1).strip() : "";
      throw new InputException(
          file
              + ":"
              + line
              + ": cannot read `"
              + Spelling.shown(source)
              + "`. "
              + cure(source, String.valueOf(first.getMessage())));
    }
    Section root = new Section(file);
    copy(result, root);
    return root;
  }

  /** The parser recurses, so depth is checked before it runs. */
  private static void checkSize(String file, List<String> lines) {
    int depth = 0;
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      if (line.length() > MAX_LINE) {
        throw new InputException(
            file
                + ":"
                + (i + 1)
                + ": the line is longer than "
                + MAX_LINE
                + " characters. Shorten it.");
      }
      String code = line.replaceAll("\"(?:[^\"\\\\]++|\\\\.)*+\"|'[^']*+'|#.*", "");
      long dots =
          code.contains("=")
              ? count(code.substring(0, code.indexOf('=')), '.')
              : code.startsWith("[") ? count(code, '.') : 0;
      depth += (int) (count(code, '[') + count(code, '{'));
      if (depth + dots > MAX_NESTING) {
        throw new InputException(
            file
                + ":"
                + (i + 1)
                + ": tables or lists are nested more than "
                + MAX_NESTING
                + " deep. A model needs three levels.");
      }
      depth = Math.max(0, depth - (int) (count(code, ']') + count(code, '}')));
    }
  }

  private static long count(String text, char wanted) {
    return text.chars().filter(c -> c == wanted).count();
  }

  private static String cure(String source, String parserMessage) {
    if (parserMessage.contains("previously defined")) {
      return "It is given twice (" + parserMessage + "). Remove one.";
    }
    if (source.chars().anyMatch(c -> c >= '\u2018' && c <= '\u201f')) {
      return "Use straight quotes (\"), not curly ones.";
    }
    if (source
        .chars()
        .anyMatch(c -> c == '\u00a0' || c == '\u2212' || c == '\u2013' || c == '\u200b')) {
      return "It holds a typographic space or dash. Type the line again with plain ones.";
    }
    if (DECIMAL_COMMA.matcher(source).find()) {
      return "Write decimals with a point, as in 0.5.";
    }
    if (BARE_POINT.matcher(source).find()) {
      return "A decimal point needs a digit on each side, as in 0.5 or 2.0.";
    }
    if (UNQUOTED.matcher(source).find()) {
      return "Put text and expressions in quotes, as in drift = \"-x\".";
    }
    return "A model file is TOML: lines of key = value under [table] headings. ("
        + Spelling.shown(parserMessage)
        + ")";
  }

  private static void copy(TomlTable table, Section section) {
    List<String> keys = new ArrayList<>(table.keySet());
    keys.sort(Comparator.comparingInt(key -> lineOf(table, key)));
    for (String key : keys) {
      Object value = table.get(List.of(key));
      if (value instanceof TomlTable inner) {
        copy(inner, section.open(key, lineOf(table, key)));
      } else if (value != null) {
        section.put(key, plain(value), lineOf(table, key));
      }
    }
  }

  private static int lineOf(TomlTable table, String key) {
    TomlPosition position = table.inputPositionOf(List.of(key));
    return position == null ? 1 : position.line();
  }

  private static Object plain(Object value) {
    if (value instanceof TomlArray array) {
      return array.toList().stream().map(TomlDocument::plain).toList();
    }
    return value instanceof Number number ? (Object) number.doubleValue() : value;
  }
}
