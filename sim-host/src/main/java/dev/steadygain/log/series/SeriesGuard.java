package dev.steadygain.log.series;

import dev.steadygain.cli.options.ShellWord;
import dev.steadygain.error.InputException;
import dev.steadygain.log.series.SeriesKey.Sign;
import dev.steadygain.log.table.TableExtent;
import dev.steadygain.log.text.Cells;
import dev.steadygain.log.text.Decoding;
import dev.steadygain.log.text.Dialect;
import dev.steadygain.log.text.LogText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/**
 * Refuses a log in which one signal's rows belong to several series, at its start or further down.
 */
public final class SeriesGuard {
  private final TableExtent table;
  private final int signal;

  /** The columns that hold one value throughout the sample, and that value. */
  private final List<SeriesKey> watched = new ArrayList<>();

  private final List<byte[]> values = new ArrayList<>();
  private final boolean[] unchanged;
  private double lastTime = Double.NaN;

  /**
   * Checks the sampled rows.
   *
   * @param signal the signal's column
   * @param keys the columns to suspect
   * @param selected whether a row is one that the signal is read from
   * @param times the time of each sampled row, or none
   * @param dated whether they are those of a calendar
   */
  public SeriesGuard(
      TableExtent table,
      int signal,
      List<SeriesKey> keys,
      Predicate<Cells> selected,
      double[] times,
      boolean dated) {
    this.table = table;
    this.signal = signal;
    unchanged = new boolean[keys.size()];
    Arrays.fill(unchanged, true);
    for (SeriesKey key : keys) {
      List<SeriesEvidence.Keyed> rows = new ArrayList<>();
      byte[][] first = new byte[1][];
      int[] index = new int[1];
      table.forEachRow(
          row -> {
            double time = times.length == 0 ? Double.NaN : times[index[0]++];
            double value = table.dialect.numbers().parse(row, signal);
            if (!Double.isNaN(value) && !row.isEmpty(key.column()) && selected.test(row)) {
              first[0] = rows.isEmpty() ? row.copy(key.column()) : first[0];
              rows.add(new SeriesEvidence.Keyed(row.text(key.column()), time, value));
            }
          });
      List<String> seen = rows.stream().map(SeriesEvidence.Keyed::key).distinct().toList();
      boolean numbers = table.shape.kind(key.column()) == Dialect.CellKind.NUMBER;
      boolean whole =
          !numbers
              || seen.stream().allMatch(text -> text.chars().allMatch(Character::isLetterOrDigit));
      if (seen.size() > 1
          && whole
          && new SeriesEvidence(rows).showsSeveral(key.sign(), numbers, dated)) {
        throw several("", key, seen);
      }
      if (seen.size() == 1 && (dated || key.sign() != Sign.NUMBERS)) {
        watched.add(key);
        values.add(first[0]);
      }
    }
  }

  public boolean isIdle() {
    return watched.isEmpty();
  }

  /**
   * Whether a row is of the signal's series. One of another is refused if it has a value to mix in.
   */
  public boolean admits(Cells row, double time, boolean hasValue) {
    boolean fell = time < lastTime;
    for (int i = 0; i < watched.size(); i++) {
      SeriesKey key = watched.get(i);
      if ((key.sign() == Sign.SURE || (fell && (key.sign() != Sign.NUMBERS || unchanged[i])))
          && !row.holds(key.column(), values.get(i))
          && !row.isEmpty(key.column())) {
        if (hasValue) {
          byte[] first = values.get(i);
          throw several(
              "from line " + row.lineNumber() + " on, ",
              key,
              List.of(Decoding.text(first, 0, first.length), row.text(key.column())));
        }
        return key.sign() != Sign.SURE;
      }
      // A number that has changed while the time ran on is a reading.
      unchanged[i] &= key.sign() != Sign.NUMBERS || row.holds(key.column(), values.get(i));
    }
    lastTime = time;
    return true;
  }

  private InputException several(String where, SeriesKey key, List<String> seen) {
    String name = nameOf(key.column());
    return new InputException(
        where
            + table.describe(signal)
            + " holds several series, which "
            + table.describe(key.column())
            + " tells apart: "
            + SeriesKey.listed(seen)
            + ". Take one with --where "
            + ShellWord.of(name + "=" + LogText.printable(seen.get(0)))
            + ", or give each of a model's sensors its own with --column "
            + ShellWord.of("NAME=" + nameOf(signal) + "@" + LogText.printable(seen.get(0)))
            + ". If they are one series after all, give --where "
            + ShellWord.of(name + "=*"));
  }

  private String nameOf(int column) {
    String name = table.headings.get(column).text();
    return name.isEmpty() ? Integer.toString(column + 1) : LogText.printable(name);
  }
}
