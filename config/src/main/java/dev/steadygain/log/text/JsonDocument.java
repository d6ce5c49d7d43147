package dev.steadygain.log.text;

/**
 * Makes JSON lines of one document, as a web service returns it. The lines are the objects in its
 * lists; all around them is dropped.
 */
final class JsonDocument {
  /** The brackets that are open within a record; 0 between records. */
  private int depth;

  private boolean inString;
  private boolean escaped;

  /** The last byte outside strings that was no space. */
  private byte last;

  private boolean owesLineEnd;

  /** Whether the start of a document, which this overwrites, holds a list of objects. */
  static boolean listsRecords(byte[] bytes) {
    int records = 0;
    for (int i = new JsonDocument().keepRecords(bytes, 0, bytes.length) - 1; i >= 0; i--) {
      records += bytes[i] == '\n' ? 1 : 0;
    }
    return records > 1;
  }

  /** Rewrites the document's next bytes in place, and returns where they then end. */
  int keepRecords(byte[] bytes, int from, int to) {
    int kept = from;
    for (int i = from; i < to; i++) {
      byte b = bytes[i];
      boolean opens = !inString && (depth > 0 ? b == '{' || b == '[' : b == '{' && isInList());
      if (depth > 0 || opens) {
        bytes[kept++] = b == '\n' || b == '\r' ? (byte) ' ' : b;
        owesLineEnd = true;
      } else if (owesLineEnd) {
        bytes[kept++] = '\n';
        owesLineEnd = false;
      }
      if (inString) {
        inString = escaped || b != '"';
        escaped = !escaped && b == '\\';
      } else {
        inString = b == '"';
        depth += opens ? 1 : depth > 0 && (b == '}' || b == ']') ? -1 : 0;
        last = Cells.isSpace(b) ? last : b;
      }
    }
    return kept;
  }

  private boolean isInList() {
    return last == '[' || last == ',';
  }
}
