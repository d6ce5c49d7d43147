package dev.steadygain.log.text;

/** Cuts lines into cells. */
public sealed interface Splitter permits DelimitedSplitter, LabelledSplitter {
  /** Fills the cells and returns true, or returns false if the row goes on in the next line. */
  boolean split(TextLine line, Cells cells);

  /** The layout in a few words. */
  String describe();

  /** Whether cells are separated by this character; a space stands for any white space. */
  default boolean splitsAt(char character) {
    return this instanceof DelimitedSplitter splitter && splitter.delimiter() == character;
  }
}
