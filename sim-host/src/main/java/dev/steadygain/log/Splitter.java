package dev.steadygain.log;

/** Cuts lines into cells. */
sealed interface Splitter permits DelimitedSplitter, LabelledSplitter {
  /** Fills the cells and returns true, or returns false if the row goes on in the next line. */
  boolean split(Line line, Cells cells);

  /** The layout in a few words. */
  String describe();

  /** Where the arrow of a serial monitor's {@code 09:15:02.117 -> } starts, or -1. */
  static int arrow(Line line) {
    if (line.end - line.start < 10 || line.bytes[line.start + 2] != ':') {
      return -1;
    }
    for (int i = line.start + 8; i + 1 < Math.min(line.end, line.start + 20); i++) {
      if (line.bytes[i] == '-' && line.bytes[i + 1] == '>') {
        return i;
      }
    }
    return -1;
  }
}
