package dev.steadygain.log.table;

import dev.steadygain.log.text.Dialect.CellKind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * What a log's rows look like.
 *
 * @param kinds what each column mostly holds
 * @param live the columns of numbers, clock times or dates
 * @param width the usual number of fields
 * @param needed the fields that a whole row must have
 * @param margin the leading columns in which an oscilloscope lists settings beside the data
 * @param named whether the lines name their values, so that none is a title or a setting
 */
public record RowShape(
    List<CellKind> kinds, int[] live, int width, int needed, int margin, boolean named) {
  /** Finds the shape from the kinds of each row's cells, trusting the lower rows. */
  public static RowShape of(List<CellKind[]> rows, boolean cellsKeepTheirPlace, boolean named) {
    List<CellKind[]> numeric = rows.stream().filter(RowShape::hasValue).toList();
    List<CellKind[]> lower = numeric.subList(numeric.size() / 2, numeric.size());
    Map<Integer, Integer> widths = new HashMap<>();
    for (int i = numeric.size() <= 4 ? 0 : numeric.size() / 2; i < numeric.size(); i++) {
      widths.merge(numeric.get(i).length, 1, Integer::sum);
    }
    int width =
        widths.entrySet().stream()
            .max(Map.Entry.<Integer, Integer>comparingByValue().thenComparing(Map.Entry::getKey))
            .map(Map.Entry::getKey)
            .orElse(0);
    // Some writers leave off a row's empty last cells. Only a header tells that from damage.
    int often = Math.max(3, lower.size() / 20);
    IntSummaryStatistics usual =
        widths.entrySet().stream()
            .filter(seen -> seen.getValue() >= often)
            .mapToInt(Map.Entry::getKey)
            .summaryStatistics();
    boolean ragged = cellsKeepTheirPlace && usual.getCount() > 1 && hasHeader(rows, usual.getMax());
    width = ragged ? usual.getMax() : width;
    int margin = named ? 0 : margin(numeric);
    List<CellKind> kinds = new ArrayList<>();
    for (int column = 0; column < width; column++) {
      kinds.add(column < margin ? CellKind.EMPTY : commonest(lower, column));
    }
    int[] live = IntStream.range(0, width).filter(i -> isValue(kinds.get(i))).toArray();
    int needed = live.length == 0 ? 0 : live[live.length - 1] + 1;
    if (ragged && live.length > 0) {
      needed = Math.max(live[0] + 1, Math.min(needed, usual.getMin()));
    }
    return new RowShape(kinds, live, width, needed, margin, named);
  }

  private static boolean hasHeader(List<CellKind[]> rows, int width) {
    return rows.stream()
        .anyMatch(row -> row.length >= width && row[width - 1] == CellKind.TEXT && !hasValue(row));
  }

  public CellKind kind(int column) {
    return column < width ? kinds.get(column) : CellKind.EMPTY;
  }

  /** Whether a row is one of samples, and not a title, a setting or a heading. */
  public boolean fits(CellKind[] row) {
    if (row.length < needed || row[live[0]] == CellKind.TEXT) {
      return false;
    }
    if (!named && margin == 0 && kinds.get(0) == CellKind.EMPTY && row[0] == CellKind.TEXT) {
      return false;
    }
    return !Arrays.asList(row)
            .subList(Math.min(width, row.length), row.length)
            .contains(CellKind.NUMBER)
        && liveIn(row).anyMatch(i -> row[i] == kinds.get(i))
        && (liveIn(row).anyMatch(i -> row[i] == CellKind.NUMBER)
            || liveIn(row).noneMatch(i -> row[i] == CellKind.TEXT));
  }

  private IntStream liveIn(CellKind[] row) {
    return Arrays.stream(live).filter(i -> i < row.length);
  }

  private static int margin(List<CellKind[]> rows) {
    int margin = Integer.MAX_VALUE;
    for (CellKind[] row : rows.subList(Math.max(0, rows.size() - 2), rows.size())) {
      margin =
          Math.min(margin, (int) Arrays.stream(row).takeWhile(k -> k == CellKind.EMPTY).count());
    }
    int first = margin;
    boolean beside =
        first >= 2
            && rows.stream()
                .anyMatch(r -> r.length > first && r[0] == CellKind.TEXT && isValue(r[first]));
    return beside ? margin : 0;
  }

  private static CellKind commonest(List<CellKind[]> rows, int column) {
    int[] counts = new int[CellKind.values().length];
    for (CellKind[] row : rows) {
      counts[column < row.length ? row[column].ordinal() : 0]++;
    }
    int numbers = counts[CellKind.NUMBER.ordinal()];
    int stamps = counts[CellKind.STAMP.ordinal()];
    int texts = counts[CellKind.TEXT.ordinal()];
    if (texts > numbers + stamps) {
      return texts > rows.size() / 2 ? CellKind.TEXT : CellKind.EMPTY;
    }
    return numbers + stamps == 0
        ? CellKind.EMPTY
        : stamps > numbers ? CellKind.STAMP : CellKind.NUMBER;
  }

  public static boolean hasValue(CellKind[] row) {
    return Arrays.stream(row).anyMatch(RowShape::isValue);
  }

  private static boolean isValue(CellKind kind) {
    return kind == CellKind.NUMBER || kind == CellKind.STAMP;
  }
}
