package dev.steadygain.log.text;

/**
 * Splits at one character, or at runs of white space.
 *
 * @param delimiter the character; a space stands for any white space
 * @param wrapped whether rows stand in brackets or quotes, or end in semicolons
 */
public record DelimitedSplitter(char delimiter, boolean wrapped) implements Splitter {
  /** A delimiter for files of one column: no line holds it. */
  public static final char NONE = 0;

  private static final String OPENERS = "([{<\"'";
  private static final String CLOSERS = ")]}>\"'";

  public DelimitedSplitter(char delimiter) {
    this(delimiter, false);
  }

  @Override
  public boolean split(TextLine line, Cells cells) {
    cells.reset(line.bytes, line.number);
    int from = line.start;
    int stamp = LineStamp.end(line);
    if (stamp >= 0) {
      cells.add(from, stamp);
      from = LineStamp.rest(line, stamp);
    }
    if (wrapped) {
      splitInside(line.bytes, from, line.end, cells);
    } else {
      split(line.bytes, from, line.end, cells);
    }
    return true;
  }

  private void split(byte[] bytes, int from, int end, Cells cells) {
    if (delimiter == ' ') {
      splitAtSpaces(bytes, from, end, cells);
    } else {
      splitAtDelimiter(bytes, from, end, cells);
    }
  }

  /**
   * Rows as programs print them: {@code (1, 2)}, {@code <1,2>}, {@code 1,2;} or {@code b'1,2\r\n'}.
   */
  private void splitInside(byte[] bytes, int from, int end, Cells cells) {
    while (from < end && Cells.isSpace(bytes[from])) {
      from++;
    }
    while (from < end && (Cells.isSpace(bytes[end - 1]) || bytes[end - 1] == ';')) {
      end--;
    }
    int open = end - from > 2 && bytes[from] == 'b' ? from + 1 : from;
    int pair = end - open > 1 ? OPENERS.indexOf(bytes[open]) : -1;
    if (pair >= 0 && bytes[end - 1] == CLOSERS.charAt(pair)) {
      from = open + 1;
      end--;
      while (end - from > 1 && bytes[end - 2] == '\\') {
        end -= 2;
      }
    }
    split(bytes, from, end, cells);
  }

  private void splitAtDelimiter(byte[] bytes, int from, int end, Cells cells) {
    for (int i = from; i <= end; i++) {
      while (i < end && bytes[i] == ' ') {
        i++;
      }
      int start = i;
      int close = i < end && bytes[i] == '"' ? closingQuote(bytes, i, end) : -1;
      i = Math.max(i, close);
      while (i < end && bytes[i] != delimiter) {
        i++;
      }
      if (close >= 0 && isBlank(bytes, close + 1, i)) {
        cells.add(start + 1, close);
      } else {
        cells.add(start, i);
      }
    }
  }

  private static void splitAtSpaces(byte[] bytes, int from, int end, Cells cells) {
    for (int i = from; i < end; i++) {
      if (Cells.isSpace(bytes[i])) {
        continue;
      }
      int start = i;
      int close = bytes[i] == '"' ? closingQuote(bytes, i, end) : -1;
      i = Math.max(i, close);
      while (i < end && !Cells.isSpace(bytes[i])) {
        i++;
      }
      if (close == i - 1) {
        cells.add(start + 1, close);
      } else if (cells.count > 0 && isHalfOfDay(bytes, start, i)) {
        cells.set(cells.count - 1, cells.start(cells.count - 1), i);
      } else {
        cells.add(start, i);
      }
    }
  }

  private static boolean isHalfOfDay(byte[] bytes, int from, int to) {
    return to - from == 2 && bytes[from + 1] == 'M' && (bytes[from] == 'A' || bytes[from] == 'P');
  }

  private static boolean isBlank(byte[] bytes, int from, int to) {
    while (from < to && Cells.isSpace(bytes[from])) {
      from++;
    }
    return from == to;
  }

  private static int closingQuote(byte[] bytes, int open, int end) {
    for (int i = open + 1; i < end; i++) {
      if (bytes[i] == '"') {
        if (i + 1 == end || bytes[i + 1] != '"') {
          return i;
        }
        i++;
      }
    }
    return -1;
  }

  @Override
  public String describe() {
    return switch (delimiter) {
      case NONE -> "one value a line";
      case ',' -> "comma-separated";
      case ';' -> "semicolon-separated";
      case '\t' -> "tab-separated";
      case ' ' -> "space-separated";
      default -> "separated by " + delimiter;
    };
  }
}
