package dev.steadygain.log.table;

import dev.steadygain.error.InputException;
import dev.steadygain.log.text.Cells;
import dev.steadygain.log.text.Dialect;
import dev.steadygain.log.text.LogText;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes rows of a sender's lines that each hold one value behind its name, as {@code temp 21.5} or
 * {@code home/tank/depth 1.2} do. A row ends when it has every wanted value, or one comes again.
 */
final class SenderSeries implements RowRules {
  private final int nameColumn;
  private final List<String> wanted;

  /** How the sender spells each wanted name, once it has. */
  private final byte[][] spellings;

  private final double[] gathered;

  private SenderSeries(int nameColumn, List<String> wanted) {
    this.nameColumn = nameColumn;
    this.wanted = wanted;
    spellings = new byte[wanted.size()][];
    gathered = new double[wanted.size()];
    Arrays.fill(gathered, Double.NaN);
  }

  /**
   * Returns null unless the wanted names are those of series.
   *
   * @throws InputException if there are several series and none is named, which would mix them
   */
  static @Nullable SenderSeries in(TableExtent table, List<String> wanted) {
    int column = table.shape.kinds().lastIndexOf(Dialect.CellKind.TEXT);
    if (column < 0 || table.shape.kind(column + 1) != Dialect.CellKind.NUMBER) {
      return null;
    }
    Map<String, byte[]> names = new LinkedHashMap<>();
    table.forEachRow(cells -> names.putIfAbsent(cells.text(column), cells.copy(column)));
    boolean guessed = table.headings.get(column).text().matches("series|topic");
    SenderSeries series = new SenderSeries(column, wanted);
    boolean named = false;
    for (int i = 0; i < wanted.size(); i++) {
      String each = wanted.get(i);
      int best = names.keySet().stream().mapToInt(name -> fit(name, each)).max().orElse(0);
      List<String> fitting =
          names.keySet().stream().filter(name -> best > 0 && fit(name, each) == best).toList();
      if (fitting.size() > 1) {
        throw refusal(fitting);
      }
      if (fitting.size() == 1) {
        named = true;
        series.spellings[i] = names.get(fitting.get(0));
      }
    }
    if (!named && guessed && names.size() > 1) {
      throw refusal(names.keySet());
    }
    return named && (guessed || names.size() > 1) ? series : null;
  }

  private static InputException refusal(Collection<String> names) {
    return new InputException(
        "each line is of one of several series. Give from the name of one of these: "
            + names.stream()
                .limit(SenderTable.MAX_LISTED)
                .map(LogText::quote)
                .collect(Collectors.joining(", ")));
  }

  /** Returns 0 if the name does not fit, and least if only its last part does. */
  private static int fit(String name, String wanted) {
    Heading heading = Heading.of(name);
    return Math.max(2 * heading.fit(wanted), heading.endsIn(wanted) ? 1 : 0);
  }

  int valueColumn() {
    return nameColumn + 1;
  }

  @Override
  public boolean takes(Cells cells) {
    boolean any = false;
    for (int signal = 0; signal < spellings.length; signal++) {
      any |= holds(cells, signal);
    }
    return any;
  }

  @Override
  public boolean holds(Cells cells, int signal) {
    if (cells.count <= nameColumn) {
      return false;
    }
    if (spellings[signal] == null && fit(cells.text(nameColumn), wanted.get(signal)) > 0) {
      spellings[signal] = cells.copy(nameColumn);
    }
    byte[] spelling = spellings[signal];
    return spelling != null && cells.holds(nameColumn, spelling);
  }

  /** Returns a wanted name that no line has had so far, or null. */
  @Nullable String unseen() {
    return IntStream.range(0, wanted.size())
        .filter(i -> spellings[i] == null)
        .mapToObj(wanted::get)
        .findFirst()
        .orElse(null);
  }

  /** Takes a line's values. Returns whether a row has ended, which is then in their place. */
  boolean gather(double[] values) {
    boolean again = false;
    boolean whole = true;
    for (int i = 0; i < values.length; i++) {
      again |= !Double.isNaN(values[i]) && !Double.isNaN(gathered[i]);
      whole &= !Double.isNaN(values[i]) || !Double.isNaN(gathered[i]);
    }
    for (int i = 0; i < values.length; i++) {
      double latest = values[i];
      values[i] = again || Double.isNaN(latest) ? gathered[i] : latest;
      gathered[i] = again ? latest : whole ? Double.NaN : values[i];
    }
    return again || whole;
  }

  /** Gives the last row, which the end of the text has ended. Returns false if it is empty. */
  boolean finish(double[] values) {
    System.arraycopy(gathered, 0, values, 0, values.length);
    Arrays.fill(gathered, Double.NaN);
    return !Arrays.stream(values).allMatch(Double::isNaN);
  }
}
