package dev.steadygain.fit;

import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import dev.steadygain.model.Sensor;
import dev.steadygain.replay.Invocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A run of {@code fit}, and the filter that it wrote. */
record Fitted(Invocation run, Path file) {
  static Fitted of(Path folder, Path log, Object... flags) {
    Path file = folder.resolve("fitted.toml");
    return new Fitted(
        Invocation.succeeding(
            Stream.concat(Stream.of("fit", log, "--json", "-o", file), Stream.of(flags)).toArray()),
        file);
  }

  /** Writes a log with these headings after the time's; NaN is an empty cell. */
  static Path log(Path folder, double rate, String headings, double[]... columns)
      throws IOException {
    StringBuilder text = new StringBuilder("time (s)," + headings + "\n");
    for (int k = 0; k < columns[0].length; k++) {
      text.append(k / rate);
      for (double[] column : columns) {
        text.append(',').append(Double.isNaN(column[k]) ? "" : Double.toString(column[k]));
      }
      text.append('\n');
    }
    return Files.writeString(folder.resolve("log.csv"), text);
  }

  static double[] series(int rows, IntToDoubleFunction value) {
    return IntStream.range(0, rows).mapToDouble(value).toArray();
  }

  static double[] column(Path csv, String name) throws IOException {
    List<String> lines = Files.readAllLines(csv);
    int place = Arrays.asList(lines.get(0).split(",")).indexOf(name);
    return lines.stream()
        .skip(1)
        .map(line -> line.split(",", -1)[place])
        .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
        .toArray();
  }

  /** Returns the RMS difference from a row on, where there is a truth. */
  static double error(double[] estimates, double[] truth, int from) {
    return SignalScales.size(
        IntStream.range(from, truth.length)
            .filter(k -> !Double.isNaN(truth[k]))
            .mapToDouble(k -> estimates[k] - truth[k])
            .toArray());
  }

  /** Replays a log through a model, and returns the rows' file. */
  static Path replay(Path model, Path log, Path rows) throws IOException {
    Files.deleteIfExists(rows);
    Invocation.succeeding("replay", model, log, "-o", rows);
    return rows;
  }

  Path replay(Path log) throws IOException {
    return replay(file, log, file.resolveSibling("rows.csv"));
  }

  Model model() {
    return ModelFile.read(file).model();
  }

  Sensor sensor() {
    return model().sensors().get(0);
  }

  String text(String key) {
    return run.json().get(key).getAsString();
  }

  double value(String parameter) {
    return run.number("parameters", parameter);
  }

  double standardError(String parameter) {
    return run.number("standard_errors", parameter);
  }

  /** Returns what was said on standard error, unfolded. */
  String said() {
    return run.err().replaceAll("\\s+", " ");
  }
}
