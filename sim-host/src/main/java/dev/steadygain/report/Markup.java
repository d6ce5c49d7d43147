package dev.steadygain.report;

/** Writes HTML or SVG. Text and attribute values can only get in escaped. */
final class Markup {
  private static final int REPLACEMENT = 0xFFFD;

  private final StringBuilder out = new StringBuilder();

  /** Opens an element. Attributes alternate between a name and its value. */
  Markup open(String tag, Object... attributes) {
    return start(tag, attributes).trusted(">");
  }

  Markup close(String tag) {
    return trusted("</" + tag + ">");
  }

  Markup empty(String tag, Object... attributes) {
    return start(tag, attributes).trusted("/>");
  }

  Markup element(String tag, String text, Object... attributes) {
    return open(tag, attributes).text(text).close(tag);
  }

  /** Adds markup that holds no text from a user. */
  Markup trusted(String markup) {
    out.append(markup);
    return this;
  }

  Markup text(String text) {
    text.codePoints().forEach(this::escape);
    return this;
  }

  private Markup start(String tag, Object[] attributes) {
    out.append('<').append(tag);
    for (int i = 0; i < attributes.length; i += 2) {
      trusted(" " + attributes[i] + "=\"").text(attributes[i + 1].toString()).trusted("\"");
    }
    return this;
  }

  private void escape(int c) {
    switch (c) {
      case '&' -> out.append("&amp;");
      case '<' -> out.append("&lt;");
      case '>' -> out.append("&gt;");
      case '"' -> out.append("&quot;");
      default -> out.appendCodePoint(allowedInXml(c) ? c : REPLACEMENT);
    }
  }

  private static boolean allowedInXml(int c) {
    if (c < ' ') {
      return c == '\n' || c == '\r' || c == '\t';
    }
    return Character.getType(c) != Character.SURROGATE && c != 0xFFFE && c != 0xFFFF;
  }

  @Override
  public String toString() {
    return out.toString();
  }
}
