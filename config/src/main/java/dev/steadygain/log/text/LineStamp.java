package dev.steadygain.log.text;

/**
 * Finds the time that a terminal puts ahead of each line: {@code 09:15:02.117 -> }, {@code
 * 09:15:02.117 > } or {@code [2024-03-04 09:15:02.117] }.
 */
public final class LineStamp {
  private static final int MAX_CLOCK = 20;
  private static final int MAX_BRACKETED = 40;

  private LineStamp() {}

  /** Where the stamp ends, or -1 if the line has none. */
  public static int end(TextLine line) {
    if (line.end - line.start < 10) {
      return -1;
    }
    if (line.bytes[line.start] == '[') {
      return endOfBrackets(line);
    }
    return line.bytes[line.start + 2] == ':' ? startOfArrow(line) : -1;
  }

  /** Where the line's own text starts, given the stamp's end. */
  static int rest(TextLine line, int end) {
    return line.bytes[end] == '-' ? end + 2 : end + 1;
  }

  private static int startOfArrow(TextLine line) {
    for (int i = line.start + 8; i < Math.min(line.end, line.start + MAX_CLOCK); i++) {
      if (line.bytes[i] == '>' && (line.bytes[i - 1] == '-' || line.bytes[i - 1] == ' ')) {
        return line.bytes[i - 1] == '-' ? i - 1 : i;
      }
    }
    return -1;
  }

  private static int endOfBrackets(TextLine line) {
    int colons = 0;
    for (int i = line.start; i + 1 < Math.min(line.end, line.start + MAX_BRACKETED); i++) {
      colons += line.bytes[i] == ':' && Cells.isDigit(line.bytes[i - 1]) ? 1 : 0;
      if (line.bytes[i] == ']') {
        return colons >= 2 && line.bytes[i + 1] == ' ' ? i + 1 : -1;
      }
    }
    return -1;
  }
}
