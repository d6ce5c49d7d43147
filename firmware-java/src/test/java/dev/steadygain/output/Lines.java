package dev.steadygain.output;

import dev.steadygain.model.Model;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** Keeps each row as its line of CSV. */
public final class Lines implements RowSink {
  private final RowFormat format;
  private final byte[] text;
  private final List<String> lines = new ArrayList<>();

  public Lines(Model model) {
    format = RowFormat.csv(model);
    text = new byte[format.room()];
  }

  @Override
  public void accept(Row row) {
    lines.add(new String(text, 0, format.write(row, text, 0) - 1, StandardCharsets.UTF_8));
  }

  public List<String> all() {
    return lines;
  }

  public double[] numbers(int column) {
    return lines.stream()
        .map(line -> line.split(",", -1)[column])
        .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
        .toArray();
  }

  public List<String> statuses() {
    return lines.stream().map(line -> line.substring(line.lastIndexOf(',') + 1)).toList();
  }
}
