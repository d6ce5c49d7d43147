package dev.steadygain.document;

/** Reads a file that a user wrote. */
public final class TomlDocument {
  private TomlDocument() {}

  /** The full parser takes longer to load than a JVM to start, so plain files go without it. */
  public static Section parse(String file, String text) {
    String[] lines = text.split("\n", TomlParser.MAX_LINES + 1);
    boolean small = lines.length <= TomlParser.MAX_LINES;
    for (String line : lines) {
      small &= line.length() <= TomlParser.MAX_LINE;
    }
    Section plain = small ? PlainDocument.ifPlain(file, text) : null;
    return plain != null ? plain : TomlParser.parse(file, text);
  }
}
