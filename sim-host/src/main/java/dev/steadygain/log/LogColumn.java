package dev.steadygain.log;

import dev.steadygain.log.table.Heading;

/**
 * The column that a signal is read from. The name and unit are the file's own text.
 *
 * @param signal the name asked for; if none was, that of {@code --column NAME=COLUMN}, or empty
 * @param number the column's place, from 1
 * @param name the column's name without its unit, or empty
 * @param unit the column's unit, or empty
 */
public record LogColumn(String signal, int number, String name, String unit) {
  /** Returns the name without the channel's number that some loggers put first, as in 0:U. */
  public String bareName() {
    return Heading.unnumbered(name);
  }
}
