package dev.steadygain.log.text;

import dev.steadygain.error.InputException;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Nested records with one value a line, whose indent shows the nesting: what ROS's {@code topic
 * echo} prints, each ended by {@code ---}, and JSON that was laid out to be read.
 */
final class IndentedFormat implements LineFormat {
  private static final Pattern END = Pattern.compile("---\\s*$");
  private static final Pattern ENTRY = Pattern.compile("\\s*[\\w\"]+:( |$)");
  private static final Pattern INNER_OBJECT = Pattern.compile("\\s+\"[^\"]{1,200}\" ?: ?\\{\\s*$");

  /** For each open level: its indent, the length of its name, and its items so far. */
  private final int[] indents = new int[JsonScanner.MAX_DEPTH + 1];

  private final int[] lengths = new int[indents.length];
  private final int[] items = new int[indents.length];
  private final JsonScanner json = new JsonScanner();
  private int depth;

  /** The indent of the brace that closes a record, or -1 where dashes do. */
  private int closing = -1;

  @Override
  public boolean suits(List<String> lines) {
    if (LineFormat.count(lines, END) > 1 && 4 * LineFormat.count(lines, ENTRY) > lines.size()) {
      return true;
    }
    int[] braces =
        lines.stream()
            .filter(line -> line.strip().matches("\\},?"))
            .mapToInt(line -> line.indexOf('}'))
            .sorted()
            .toArray();
    for (int i = braces.length - 3; i >= 0; i--) {
      closing = braces[i] == braces[i + 2] ? braces[i] : closing;
    }
    return closing >= 0 && LineFormat.count(lines, INNER_OBJECT) > 2;
  }

  @Override
  public Scan scan(TextLine line, NamedFields fields) {
    byte[] bytes = line.bytes;
    int at = line.firstInk();
    int end = line.end;
    while (end > at && (Cells.isSpace(bytes[end - 1]) || bytes[end - 1] == ',')) {
      end--;
    }
    int indent = at - line.start;
    if (at == end || indent < closing) {
      return Scan.PART;
    }
    if (closing < 0
        ? NumberParser.startsWith(bytes, at, end, "---")
        : indent == closing && bytes[at] == '}') {
      depth = 0;
      return Scan.ROW;
    }
    depth = fields.nameLength() == 0 ? 0 : depth;
    boolean dash = end - at > 1 && bytes[at] == '-' && bytes[at + 1] == ' ';
    // A list's dashes may stand as far left as its name.
    while (depth > 0 && indents[depth] >= indent + (dash ? 1 : 0)) {
      depth--;
    }
    fields.cutName(lengths[depth]);
    if (indent > closing && bytes[at] != '}' && bytes[at] != ']') {
      entry(line, dash ? at + 2 : at, end, dash, fields);
    }
    return Scan.PART;
  }

  private void entry(TextLine line, int from, int end, boolean dash, NamedFields fields) {
    byte[] bytes = line.bytes;
    int colon = from;
    while (colon < end
        && !(bytes[colon] == ':'
            && (colon + 1 == end
                || bytes[colon + 1] == ' '
                || (colon > from && bytes[colon - 1] == '"')))) {
      colon++;
    }
    if (dash || colon == end) {
      fields.number(++items[depth]);
    }
    int value = from;
    if (colon < end) {
      if (dash) {
        open(from - line.start - 1, fields);
      }
      int quote = bytes[from] == '"' ? 1 : 0;
      fields.descend(bytes, from + quote, Math.max(from + quote, colon - quote));
      value = colon + 1;
      while (value < end && bytes[value] == ' ') {
        value++;
      }
    }
    if (value == end || (value == end - 1 && (bytes[value] == '{' || bytes[value] == '['))) {
      open(from - line.start, fields);
    } else if (bytes[value] == '[' || bytes[value] == '"') {
      json.scan(bytes, value, end, fields);
    } else {
      fields.put(bytes, value, end);
    }
  }

  private void open(int indent, NamedFields fields) {
    if (depth == JsonScanner.MAX_DEPTH) {
      throw new InputException(
          "the record is nested deeper than the limit of " + depth + " levels; flatten it");
    }
    depth++;
    indents[depth] = indent;
    lengths[depth] = fields.nameLength();
    items[depth] = 0;
  }

  @Override
  public String describe() {
    return "nested records, a row over several lines";
  }
}
