package dev.steadygain.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Rows under column headings. A column of numbers, with or without units, is aligned right. */
public final class HtmlTable {
  private record TableRow(List<String> cells, boolean highlighted) {}

  private static final String NONE = Numerals.format(Double.NaN);
  private static final Pattern STARTS_WITH_NUMBER =
      Pattern.compile("[-+−±<=>≤≥~≈× ]*\\.?[0-9∞]|none$");

  private final List<String> headings;
  private final List<TableRow> rows = new ArrayList<>();

  /** Creates a table with no rows. */
  public HtmlTable(String... headings) {
    this.headings = List.of(headings);
  }

  /** Adds a row. A double is written by {@link Numerals#format}, null as a dash, all else as is. */
  public HtmlTable row(@Nullable Object... cells) {
    return add(cells, false);
  }

  /** Adds a row that stands out, such as the filter that was chosen. */
  public HtmlTable highlightedRow(@Nullable Object... cells) {
    return add(cells, true);
  }

  private HtmlTable add(@Nullable Object[] cells, boolean highlighted) {
    if (cells.length != headings.size()) {
      throw new IllegalArgumentException(cells.length + " cells under " + headings);
    }
    rows.add(new TableRow(Arrays.stream(cells).map(HtmlTable::text).toList(), highlighted));
    return this;
  }

  private static String text(@Nullable Object cell) {
    if (cell == null) {
      return NONE;
    }
    return cell instanceof Double number ? Numerals.format(number) : cell.toString();
  }

  void render(Markup out) {
    String[] alignments = new String[headings.size()];
    Arrays.setAll(alignments, column -> numeric(column) ? "number" : "words");
    out.open("div", "class", "table").open("table").open("thead").open("tr");
    for (int i = 0; i < alignments.length; i++) {
      out.element("th", headings.get(i), "class", alignments[i]);
    }
    out.close("tr").close("thead").open("tbody");
    for (TableRow row : rows) {
      out.trusted(row.highlighted() ? "<tr class=\"highlighted\">" : "<tr>");
      for (int i = 0; i < alignments.length; i++) {
        out.element("td", row.cells().get(i), "class", alignments[i]);
      }
      out.close("tr");
    }
    out.close("tbody").close("table").close("div");
  }

  /** Goes by the majority, so that an odd word does not throw a column of figures left. */
  private boolean numeric(int column) {
    List<String> filled =
        rows.stream()
            .map(row -> row.cells().get(column))
            .filter(cell -> !cell.isEmpty() && !cell.equals(NONE))
            .toList();
    long numbers = filled.stream().filter(c -> STARTS_WITH_NUMBER.matcher(c).lookingAt()).count();
    return 2 * numbers >= filled.size();
  }
}
