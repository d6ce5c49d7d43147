package dev.steadygain.log.text;

import java.util.List;
import java.util.regex.Pattern;

/** A format whose lines name their own values. {@link NamedSplitter} makes a table of any such. */
interface LineFormat {
  /** What a line turned out to be. */
  enum Scan {
    /** A row, or the last line of one. */
    ROW,
    /** Part of a row that goes on. */
    PART,
    /** Not of this format. */
    TEXT
  }

  /** Whether a log that starts with these lines, none blank or a comment, is in this format. */
  boolean suits(List<String> lines);

  /** Hands each of the line's values to the fields, without garbage. */
  Scan scan(TextLine line, NamedFields fields);

  /** The format in a few words. */
  String describe();

  /** Counts the lines that start as the pattern does. */
  static long count(List<String> lines, Pattern start) {
    return lines.stream().filter(line -> start.matcher(line).lookingAt()).count();
  }
}
