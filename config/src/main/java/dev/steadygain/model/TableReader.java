package dev.steadygain.model;

import dev.steadygain.document.Section;
import dev.steadygain.document.Spelling;
import dev.steadygain.document.TextFile;
import dev.steadygain.error.InputException;
import dev.steadygain.expression.NumberText;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads the points of a [table.NAME], from its lists or from a file beside the model. */
final class TableReader {
  static final int MAX_TABLES = 32;
  private static final int MAX_POINTS = 10_000;
  private static final int MAX_BYTES = 1 << 20;
  private static final List<String> KEYS = List.of("x", "y", "file");

  record Breakpoints(double[] x, double[] y) {}

  private TableReader() {}

  static Breakpoints listed(SectionReader fields) {
    fields.section().allowOnly(KEYS);
    for (String key : List.of("x", "y")) {
      if (!fields.has(key)) {
        throw fields.error(
            key,
            "is missing. Give the points as x = [0, 0.5, 1] and y = [2.8, 3.7, 4.2], or as file ="
                + " \"points.csv\".");
      }
    }
    Breakpoints points = new Breakpoints(fields.numbers("x"), fields.numbers("y"));
    if (points.x().length != points.y().length) {
      throw fields.error(
          "y",
          "has "
              + points.y().length
              + " numbers, but x has "
              + points.x().length
              + ". Give one y for each x.");
    }
    return checked(fields.section(), "x", points);
  }

  /** Reads the file of each table that names one, once for all values of the parameters. */
  static Map<String, Breakpoints> files(Section root) {
    Section tables = ModelReader.counted(root, "table", MAX_TABLES);
    Map<String, Breakpoints> files = new HashMap<>();
    for (String name : tables.keys()) {
      Section table = tables.section(name);
      if (table.has("file")) {
        table.allowOnly(KEYS);
        if (table.keys().size() > 1) {
          throw table.error("file", "does not go with x and y. Keep the file or the lists.");
        }
        files.put(name, checked(table, "file", columns(table, text(table))));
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

  /** Takes the first two columns. Comments are skipped, and so is any heading above the numbers. */
  private static Breakpoints columns(Section table, String text) {
    List<double[]> rows = new ArrayList<>();
    List<String> lines = text.lines().toList();
    for (int i = 0; i < lines.size(); i++) {
      String line =
          lines.get(i).replaceFirst("#.*", "").replace("\"", "").replace('\u2212', '-').strip();
      String[] cells = cells(line);
      if (cells.length >= 2 && isNumber(cells[0]) && isNumber(cells[1])) {
        rows.add(
            new double[] {Double.parseDouble(cells[0]) + 0.0, Double.parseDouble(cells[1]) + 0.0});
      } else if (!String.join("", cells).isEmpty() && (!rows.isEmpty() || isNumber(cells[0]))) {
        throw table.error(
            "file",
            "has `"
                + Spelling.shown(lines.get(i).strip())
                + "` on line "
                + (i + 1)
                + ". Each row must start with two numbers, x and y, no larger than 1e30.");
      }
    }
    // An instrument may well sweep downwards, as when a cell is discharged.
    if (rows.size() > 1 && rows.get(0)[0] > rows.get(rows.size() - 1)[0]) {
      Collections.reverse(rows);
    }
    return new Breakpoints(
        rows.stream().mapToDouble(row -> row[0]).toArray(),
        rows.stream().mapToDouble(row -> row[1]).toArray());
  }

  /** Between semicolons, tabs or spaces, a comma is a decimal point. */
  private static String[] cells(String line) {
    String separator =
        line.contains(";") ? ";" : isCommaSeparated(line) ? "," : line.contains("\t") ? "\t" : " +";
    String[] cells = line.split(separator, -1);
    for (int i = 0; i < cells.length; i++) {
      cells[i] = cells[i].strip().replace(',', '.');
    }
    return cells;
  }

  private static boolean isCommaSeparated(String line) {
    String[] words = line.split("\\s+", 3);
    boolean spacedNumbers =
        words.length > 1
            && !words[0].endsWith(",")
            && !words[1].startsWith(",")
            && isNumber(words[0].replace(',', '.'))
            && isNumber(words[1].replace(',', '.'));
    return line.contains(",") && !spacedNumbers;
  }

  private static boolean isNumber(String cell) {
    return cell.matches("[-+]?+(\\d++\\.?+\\d*+|\\.\\d++)([eE][-+]?\\d++)?")
        && Math.abs(Double.parseDouble(cell)) <= 1e30;
  }

  private static Breakpoints checked(Section table, String key, Breakpoints points) {
    double[] x = points.x();
    if (x.length < 2 || x.length > MAX_POINTS) {
      throw table.error(
          key,
          "has "
              + x.length
              + (x.length == 1 ? " point" : " points")
              + ". Give from 2 to "
              + MAX_POINTS
              + ".");
    }
    for (int i = 1; i < x.length; i++) {
      if (!(x[i] > x[i - 1])) {
        throw table.error(
            key,
            "is not sorted: x = "
                + NumberText.exact(x[i])
                + " follows "
                + NumberText.exact(x[i - 1])
                + ". Put the points in order of rising x, with no x twice.");
      }
      if (!(Math.abs(points.y()[i] - points.y()[i - 1]) <= 1e30 * (x[i] - x[i - 1]))) {
        throw table.error(
            key,
            "has a slope above 1e30 at x = "
                + NumberText.exact(x[i])
                + ". Move the points further apart.");
      }
    }
    return points;
  }
}
