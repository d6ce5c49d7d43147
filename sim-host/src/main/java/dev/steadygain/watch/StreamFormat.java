package dev.steadygain.watch;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the rows of a stream, in CSV or JSON Lines as its first line shows. */
final class StreamFormat {
  final Columns columns;
  private final boolean json;
  private final String firstLine;

  StreamFormat(String firstLine) {
    if (firstLine.equals(StreamLines.BROKEN)) {
      throw Columns.notOurs(
          "its first line is unfinished, or over " + StreamLines.LIMIT + " bytes long");
    }
    this.firstLine = firstLine;
    // Some shells put a byte-order mark on what passes through a pipe.
    String line = firstLine.startsWith("\uFEFF") ? firstLine.substring(1) : firstLine;
    json = line.startsWith("{");
    columns = new Columns(json ? List.copyOf(members(line).keySet()) : cells(line));
  }

  boolean isHeader(String line) {
    return !json && line.equals(firstLine);
  }

  /** Returns the row that a line holds, or null if it holds none. */
  @Nullable StreamRow parse(String line) {
    List<String> cells = json ? inColumnOrder(members(line)) : cells(line);
    if (cells.size() != columns.names.size()) {
      return null;
    }
    double[] values = new double[cells.size()];
    Arrays.fill(values, Double.NaN);
    try {
      for (int i = 0; i < values.length; i++) {
        if (i != columns.status && i != columns.wallClock && !cells.get(i).isEmpty()) {
          double value = JavaDoubleParser.parseDouble(cells.get(i));
          values[i] = Double.isFinite(value) ? value : Double.NaN;
        }
      }
    } catch (NumberFormatException e) {
      return null;
    }
    String status = cells.get(columns.status);
    return Double.isNaN(values[columns.time]) || status.isBlank()
        ? null
        : new StreamRow(values, status);
  }

  private List<String> inColumnOrder(Map<String, String> members) {
    return columns.names.stream().map(name -> members.getOrDefault(name, "")).toList();
  }

  private static List<String> cells(String line) {
    List<String> cells = new ArrayList<>();
    boolean quoted = false;
    int start = 0;
    for (int i = 0; i < line.length(); i++) {
      char c = line.charAt(i);
      if (c == '"') {
        quoted = !quoted;
      } else if (c == ',' && !quoted) {
        cells.add(unquote(line.substring(start, i)));
        start = i + 1;
      }
    }
    cells.add(unquote(line.substring(start)));
    return cells;
  }

  private static String unquote(String cell) {
    return cell.length() >= 2 && cell.startsWith("\"") && cell.endsWith("\"")
        ? cell.substring(1, cell.length() - 1).replace("\"\"", "\"")
        : cell;
  }

  /** Returns a flat object's members as text, or none if the line is anything else. */
  private static Map<String, String> members(String line) {
    Map<String, String> members = new LinkedHashMap<>();
    try (JsonReader reader = new JsonReader(new StringReader(line))) {
      reader.beginObject();
      while (reader.hasNext()) {
        String name = reader.nextName();
        if (reader.peek() == JsonToken.NULL) {
          reader.nextNull();
          members.put(name, "");
        } else {
          members.put(name, reader.nextString());
        }
      }
      reader.endObject();
      return members;
    } catch (IOException | IllegalStateException e) {
      return Map.of();
    }
  }
}
