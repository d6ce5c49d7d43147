package dev.steadygain.model;

import dev.steadygain.document.Section;
import dev.steadygain.document.Spelling;
import dev.steadygain.document.TextFile;
import dev.steadygain.error.InputException;
import dev.steadygain.log.text.Cells;
import dev.steadygain.log.text.Dialect;
import dev.steadygain.log.text.DialectGuess;
import dev.steadygain.log.text.NumberParser;
import dev.steadygain.log.text.TextHints;
import dev.steadygain.log.text.TextLine;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads a table's points from a file beside the model, which may be spelt like any log. */
final class TableFile {
  private static final int MAX_TABLES = 32;
  private static final int MAX_BYTES = 1 << 20;

  private TableFile() {}

  /** Reads the file of each table that names one, once for all values of the parameters. */
  static Map<String, TableReader.Breakpoints> readAll(Section root) {
    Section tables = ModelReader.counted(root, "table", MAX_TABLES);
    Map<String, TableReader.Breakpoints> files = new HashMap<>();
    for (String name : tables.keys()) {
      Section table = tables.section(name);
      if (table.has("file")) {
        table.allowOnly(TableReader.KEYS);
        if (table.keys().size() > 1) {
          throw table.error("file", "does not go with x and y. Keep the file or the lists.");
        }
        files.put(name, TableReader.checked(table, "file", columns(table, text(table))));
      }
    }
    return files;
  }

  private static String text(Section table) {
    String name = table.text("file");
    try {
      Path file = Path.of(table.file()).resolveSibling(name);
      if (!Files.isRegularFile(file)) {
        throw new InputException(
            Spelling.shown(name)
                + (Files.exists(file)
                    ? " is not a plain file."
                    : " does not exist in " + file.toAbsolutePath().getParent() + ".")
                + " Put it beside the model, or write the points as x and y.");
      }
      return TextFile.normalise(TextFile.read(file, MAX_BYTES));
    } catch (InvalidPathException e) {
      throw table.error("file", "is not a file's name. Write one such as \"points.csv\".");
    } catch (InputException e) {
      throw table.error("file", "cannot be read: " + e.getMessage());
    }
  }

  /** Takes the first two columns. Comments are skipped, and so are headings above the numbers. */
  private static TableReader.Breakpoints columns(Section table, String text) {
    List<TextLine> lines = text.lines().map(TextLine::of).toList();
    List<double[]> rows = new ArrayList<>();
    Dialect dialect = dialect(table, lines);
    Cells cells = new Cells();
    for (int i = 0; i < lines.size(); i++) {
      if (lines.get(i).isComment()
          || !dialect.splitter().split(lines.get(i), cells)
          || cells.filled() == 0) {
        continue;
      }
      double x = dialect.numbers().parse(cells, 0) + 0.0;
      double y = dialect.numbers().parse(cells, 1) + 0.0;
      if (Math.abs(x) <= 1e30 && Math.abs(y) <= 1e30) {
        rows.add(new double[] {x, y});
      } else if (!rows.isEmpty() || !Double.isNaN(x) || !Double.isNaN(y)) {
        throw table.error(
            "file",
            "has `"
                + Spelling.shown(lines.get(i).text().strip())
                + "` on line "
                + (i + 1)
                + ". Each row must start with two numbers, x and y, no larger than 1e30; start any"
                + " other line with #.");
      }
    }
    // An instrument may well sweep downwards, as when a cell is discharged.
    if (rows.size() > 1 && rows.get(0)[0] > rows.get(rows.size() - 1)[0]) {
      Collections.reverse(rows);
    }
    return new TableReader.Breakpoints(
        rows.stream().mapToDouble(row -> row[0]).toArray(),
        rows.stream().mapToDouble(row -> row[1]).toArray());
  }

  private static Dialect dialect(Section table, List<TextLine> lines) {
    try {
      return new DialectGuess(lines, new TextHints(null, null, true, NumberParser.Rounding.JDK))
          .best();
    } catch (InputException e) {
      throw table.error("file", "is not two columns of numbers. Write each row like 0.5,3.72.");
    }
  }
}
