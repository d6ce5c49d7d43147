package dev.steadygain.log.table;

import dev.steadygain.error.InputException;
import dev.steadygain.log.text.DelimitedSplitter;
import dev.steadygain.log.text.Dialect;
import dev.steadygain.log.text.LogText;
import dev.steadygain.log.text.NumberParser;
import dev.steadygain.log.text.TextHints;
import dev.steadygain.log.text.TextLine;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds the table in a sender's first lines, and the columns that channels name. */
final class SenderTable {
  static final int MAX_LISTED = 24;

  /** Senders write no decimal commas where two whole numbers would look the same. */
  private static final TextHints HINTS = new TextHints(null, null, true, NumberParser.Rounding.JDK);

  private SenderTable() {}

  /** A greeting above lines such as 512,100 is no header of one column with decimal commas. */
  static TableExtent tableIn(List<TextLine> sample, List<String> wanted) {
    TableExtent table = new TableExtent(sample, HINTS, wanted);
    boolean twoColumns =
        table.dialect.splitter().splitsAt(DelimitedSplitter.NONE)
            && wanted.stream().allMatch(SenderTable::isNumber)
            && (wanted.contains("2")
                || new TableExtent(table.body, HINTS, wanted).dialect.splitter().splitsAt(','));
    return twoColumns
        ? new TableExtent(sample, new TextHints(",", null, true, HINTS.rounding()), wanted)
        : table;
  }

  static boolean isLabelled(TableExtent table) {
    return !table.dialect.splitter().headings().isEmpty();
  }

  static boolean isNumber(String name) {
    return name.matches("\\d{1,9}");
  }

  static boolean isHeader(TableExtent table, TextLine line) {
    String name = table.headings.get(table.headings.size() - 1).text();
    return table.dialect.splitter() instanceof DelimitedSplitter
        && !name.isEmpty()
        && line.text().contains(name);
  }

  private static int[] numeric(TableExtent table) {
    return IntStream.range(0, table.headings.size())
        .filter(i -> table.shape.kind(i) == Dialect.CellKind.NUMBER || isSparse(table, i))
        .toArray();
  }

  static int[] fitting(TableExtent table, String name) {
    int[] all = numeric(table);
    int best = Arrays.stream(all).map(i -> table.headings.get(i).fit(name)).max().orElse(0);
    return Arrays.stream(all)
        .filter(
            i ->
                isNumber(name)
                    ? i + 1 == Integer.parseInt(name)
                    : best > 0 && table.headings.get(i).fit(name) == best)
        .toArray();
  }

  static int column(TableExtent table, String name) {
    int[] fitting = fitting(table, name);
    if (fitting.length != 1) {
      throw new InputException(
          (fitting.length == 0 ? "there is no column " : "several columns are called ")
              + LogText.quote(name)
              + ". Give from the name or the number of one of these: "
              + Arrays.stream(numeric(table))
                  .limit(MAX_LISTED)
                  .mapToObj(table::describe)
                  .collect(Collectors.joining(", ")));
    }
    return fitting[0];
  }

  /** A column that has been empty so far may yet have readings. */
  private static boolean isSparse(TableExtent table, int column) {
    return table.shape.kind(column) == Dialect.CellKind.EMPTY;
  }
}
