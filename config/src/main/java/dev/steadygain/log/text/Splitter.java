package dev.steadygain.log.text;

import java.util.List;

/** Cuts lines into cells. */
public sealed interface Splitter permits DelimitedSplitter, LabelledSplitter, NamedSplitter {
  /** Fills the cells and returns true, or returns false if the row goes on in the next line. */
  boolean split(TextLine line, Cells cells);

  /** The columns' names, where each line gives them; else none, and a header may. */
  default List<String> headings() {
    return List.of();
  }

  /** Drops a row that is partly read. */
  default void restart() {}

  /** The layout in a few words. */
  String describe();

  /** Whether cells are separated by this character; a space stands for any white space. */
  default boolean splitsAt(char character) {
    return this instanceof DelimitedSplitter splitter && splitter.delimiter() == character;
  }
}
