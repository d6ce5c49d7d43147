package dev.steadygain.document;

import dev.steadygain.error.InputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** Reads any TOML, or says how to mend it. Only the host has the library that this needs. */
final class TomlParser {
  private static final int MAX_NESTING = 64;
  static final int MAX_LINE = 10_000;
  static final int MAX_LINES = 5000;
  private static final Pattern DECIMAL_COMMA = Pattern.compile("=\\s*[-+]?\\d+,\\d");
  private static final Pattern BARE_POINT =
      Pattern.compile("[=\\[,]\\s*[-+]?(\\.\\d|\\d+\\.(\\D|$))");
  private static final Pattern UNQUOTED =
      Pattern.compile("=\\s*[^\\s\"'\\[{][^#]*[A-Za-z*/^(]|=\\s*[A-Za-z]");

  private static final Pattern ESCAPE =
      Pattern.compile("\\\\(?:[btnfr\"\\\\\\s]|u\\p{XDigit}{4}|U\\p{XDigit}{8})");
  private static final Pattern LOG_ROW = Pattern.compile("\\W*\\d.*");

  /** Text of each kind, a comment, or a mark that bears on nesting. */
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?s)\"{3}(?:[^\"\\\\]++|\\\\.|\"(?!\"\"))*+\"{0,5}|'{3}(?:[^']++|'(?!''))*+'{0,5}"
              + "|\"(?:[^\"\\\\\\n]++|\\\\.)*+\"?|'[^'\\n]*+'?|#[^\\n]*+|[\\[\\]{}.,\\n]");

  private TomlParser() {}

  static Section parse(String file, String text) {
    List<String> lines = text.lines().toList();
    screen(file, text, lines);
    try {
      TomlParseResult result = Toml.parse(text);
      if (result.hasErrors()) {
        throw unreadable(file, lines, result.errors().get(0));
      }
      Section root = new Section(file);
      copy(result, root);
      return root;
    } catch (TomlParseError thrown) {
      // The parser lists most errors, but throws those in a table's heading.
      throw unreadable(file, lines, thrown);
    }
  }

  private static InputException unreadable(String file, List<String> lines, TomlParseError first) {
    int line = first.position().line();
    String source = line <= lines.size() ? lines.get(line - 1).strip() : "";
    return error(
        file,
        line,
        "cannot read `"
            + Spelling.shown(source)
            + "`. "
            + cure(source, String.valueOf(first.getMessage())));
  }

  /** Checks first for what would make the parser slow, fail an assertion or overflow its stack. */
  private static void screen(String file, String text, List<String> lines) {
    for (int i = 0; i < lines.size(); i++) {
      if (lines.get(i).length() > MAX_LINE) {
        throw error(
            file, i + 1, "the line is longer than " + MAX_LINE + " characters. Shorten it.");
      }
    }
    int depth = 0;
    int dots = 0;
    for (Matcher token = TOKEN.matcher(text); token.find(); ) {
      char first = text.charAt(token.start());
      depth =
          Math.max(0, depth + ("[{".indexOf(first) >= 0 ? 1 : "]}".indexOf(first) >= 0 ? -1 : 0));
      dots = first == '.' ? dots + 1 : first == ',' || first == '\n' ? 0 : dots;
      if (first == '"' && ESCAPE.matcher(token.group()).replaceAll("").contains("\\")) {
        throw error(
            file,
            lineAt(text, token.start()),
            "a backslash in quotes starts an escape. For a plain one, write \\\\.");
      }
      if (depth + dots > MAX_NESTING) {
        throw error(
            file,
            lineAt(text, token.start()),
            "tables or lists are nested more than "
                + MAX_NESTING
                + " deep. A model needs three levels.");
      }
    }
    if (lines.stream().limit(100).filter(LOG_ROW.asMatchPredicate()).count() > 2
        && !text.contains("=")) {
      throw error(
          file,
          1,
          "this looks like a log, not a model. Check the order of the files; steadygain fit makes a"
              + " model from a log.");
    }
    if (lines.size() > MAX_LINES) {
      throw error(
          file,
          MAX_LINES + 1,
          "the file has more than " + MAX_LINES + " lines. Check that it is the file you meant.");
    }
  }

  private static int lineAt(String text, int index) {
    return (int) text.substring(0, index + 1).lines().count();
  }

  private static InputException error(String file, int line, String complaint) {
    return new InputException(file + ":" + line + ": " + complaint);
  }

  private static String cure(String source, String parserMessage) {
    if (source.startsWith("```")) {
      return "Remove the line: it only marks the code in a document.";
    }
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
    if (source.matches("[^#\"]*\"[^\"]*")) {
      return "Add the closing quote.";
    }
    String key = source.replaceAll("\"[^\"]*\"|[=#].*", "").strip();
    if (key.matches("\\[.*\\w \\w.*") || (source.contains("=") && key.matches(".*\\w \\w.*"))) {
      return "A name has no spaces. Join its words with _.";
    }
    if (key.chars().anyMatch(c -> c > 127 && Character.isLetter(c))) {
      return "Put a name with letters outside a to z in quotes, as in [state.\"θ\"].";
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
      return array.toList().stream().map(TomlParser::plain).toList();
    }
    return value instanceof Number number ? (Object) number.doubleValue() : value;
  }
}
