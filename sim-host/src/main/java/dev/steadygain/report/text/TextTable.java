package dev.steadygain.report.text;

import java.util.ArrayList;
import java.util.List;

/** Columns of text for a terminal: the first to the left, the others to the right. */
public final class TextTable {
  private static final int WIDTH = 96;

  private final List<List<String>> rows = new ArrayList<>();

  public TextTable(String... headings) {
    rows.add(List.of(headings));
  }

  public TextTable row(String... cells) {
    rows.add(List.of(cells));
    return this;
  }

  /** Returns the indented lines, with no line end after the last. */
  public String text() {
    int[] widths = new int[rows.stream().mapToInt(List::size).max().orElseThrow()];
    for (List<String> row : rows) {
      for (int i = 0; i < row.size(); i++) {
        widths[i] = Math.max(widths[i], row.get(i).length());
      }
    }
    List<String> lines = new ArrayList<>();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder("  ");
      for (int i = 0; i < row.size(); i++) {
        String padding = " ".repeat(widths[i] - row.get(i).length());
        line.append(i == 0 ? row.get(i) + padding : "   " + padding + row.get(i));
      }
      lines.add(line.toString().stripTrailing());
    }
    return String.join("\n", lines);
  }

  /** Folds a paragraph to a terminal's width, with later lines indented to match the first. */
  public static String folded(String prefix, String paragraph) {
    StringBuilder text = new StringBuilder(prefix);
    int column = prefix.length();
    for (String word : paragraph.split(" ", -1)) {
      if (column > prefix.length()) {
        boolean full = column + 1 + word.length() > WIDTH;
        text.append(full ? "\n" + " ".repeat(prefix.length()) : " ");
        column = full ? prefix.length() : column + 1;
      }
      text.append(word);
      column += word.length();
    }
    return text.toString();
  }
}
