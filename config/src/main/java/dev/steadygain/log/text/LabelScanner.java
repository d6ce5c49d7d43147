package dev.steadygain.log.text;

/** Walks the values of a line such as {@code 09:15:02.117 -> Level: 3.20cm, Flow=0.4 l/s}. */
final class LabelScanner {
  private static final byte[] NEXT_BRACKET = {']', ' ', '['};
  private static final byte[] END_OF_BRACKETS = {']', ':'};

  int labelStart;
  int labelEnd;
  int valueStart;

  /** The value's end, after its unit if it has one. */
  int valueEnd;

  private final boolean decimalComma;
  private byte[] bytes = new byte[0];
  private int at;
  private int end;
  private int stampEnd;
  private int afterStamp;

  LabelScanner(boolean decimalComma) {
    this.decimalComma = decimalComma;
  }

  void reset(TextLine line) {
    bytes = line.bytes;
    at = line.start;
    end = line.end;
    stampEnd = LineStamp.end(line);
    afterStamp = stampEnd;
    if (stampEnd < 0 && at < end && bytes[at] == '[') {
      findRosStamp(line);
    }
  }

  /** ROS starts a line with {@code [INFO] [1931245200.123456] [node]: }. */
  private void findRosStamp(TextLine line) {
    int from = line.find(NEXT_BRACKET, at) + NEXT_BRACKET.length;
    int to = from;
    while (to < end && (Cells.isDigit(bytes[to]) || bytes[to] == '.')) {
      to++;
    }
    int text = line.find(END_OF_BRACKETS, to);
    if (from - at < 11 && to - from > 10 && text < end) {
      at = from;
      stampEnd = to;
      afterStamp = text + END_OF_BRACKETS.length;
    }
  }

  boolean hasLabel() {
    return labelEnd > labelStart;
  }

  /** Moves to the next value. Only those before the line's first word may lack a label. */
  boolean next() {
    if (at < stampEnd) {
      labelStart = at;
      labelEnd = at;
      valueStart = at;
      valueEnd = stampEnd;
      at = afterStamp;
      return true;
    }
    while (at < end && !isWord(at) && !startsNumber(at)) {
      at++;
    }
    labelStart = at;
    labelEnd = at;
    if (at < end && !startsNumber(at)) {
      while (at < end && bytes[at] != ':' && bytes[at] != '=') {
        labelStart = isBreak(at) ? at + 1 : labelStart;
        at++;
      }
      labelEnd = at;
      while (labelStart < labelEnd && !isWord(labelStart)) {
        labelStart++;
      }
      while (labelEnd > labelStart && isPadding(labelEnd - 1)) {
        labelEnd--;
      }
      at++;
      while (at < end && isPadding(at)) {
        at++;
      }
    }
    if (at >= end) {
      return false;
    }
    valueStart = at;
    if (startsNumber(at)) {
      skipNumber();
      skipUnit();
    } else if (!startsLabel(at, true)) {
      skipWord();
    }
    valueEnd = at;
    return true;
  }

  /** Skips a number, a clock time, or a date with its time. */
  private void skipNumber() {
    int marks = 0;
    for (at++; at < end; at++) {
      byte b = bytes[at];
      boolean beforeDigit = at + 1 < end && Cells.isDigit(bytes[at + 1]);
      marks += b == '-' || b == '/' ? 1 : 0;
      boolean inner = b == ':' || b == '-' || b == '+' || b == '/' || (b == ',' && decimalComma);
      boolean joint = (b == ' ' || b == 'T') && marks == 2 && at + 3 < end && bytes[at + 3] == ':';
      boolean exponent = (b | 0x20) == 'e' && at + 1 < end && startsNumber(at + 1);
      if (!Cells.isDigit(b) && b != '.' && !exponent && !((inner || joint) && beforeDigit)) {
        return;
      }
    }
  }

  private void skipUnit() {
    int from = at < end && bytes[at] == ' ' ? at + 1 : at;
    boolean unit = from < end && (isWord(from) || bytes[from] == '%' || bytes[from] == '*');
    if (unit && !startsLabel(from, true) && (from == at || !startsName(from))) {
      at = from;
      skipWord();
    }
  }

  /** Whether a word is the first of a label of several, as in {@code 3.2 Heat index: 4}. */
  private boolean startsName(int from) {
    int i = from;
    while (i < end && Cells.isLetter(bytes[i])) {
      i++;
    }
    return i - from > 3 && startsLabel(from, false);
  }

  private boolean startsLabel(int from, boolean oneWord) {
    int i = from;
    while (i < end && !isBreak(i) && bytes[i] != ':' && bytes[i] != '=') {
      if (oneWord && i > from && bytes[i - 1] == ' ' && bytes[i] != ' ') {
        return false;
      }
      i++;
    }
    return i < end && !isBreak(i);
  }

  private void skipWord() {
    while (at < end && !isBreak(at) && !isPadding(at) && bytes[at] != '}') {
      at++;
    }
  }

  private boolean startsNumber(int i) {
    int digit = bytes[i] == '-' || bytes[i] == '+' ? i + 1 : i;
    digit += digit < end && bytes[digit] == '.' ? 1 : 0;
    return digit < end && Cells.isDigit(bytes[digit]);
  }

  private boolean isWord(int i) {
    return Cells.isLetter(bytes[i]) || bytes[i] < 0 || bytes[i] == '_';
  }

  private boolean isPadding(int i) {
    return Cells.isSpace(bytes[i]) || bytes[i] == '"' || bytes[i] == '\'';
  }

  private boolean isBreak(int i) {
    return bytes[i] == ',' || bytes[i] == ';' || bytes[i] == '\t' || bytes[i] == '|';
  }
}
