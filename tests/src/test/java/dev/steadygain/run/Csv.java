package dev.steadygain.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The whole lines of a recording, which may still be growing. */
record Csv(List<String> lines) {
  static Csv read(Path file) throws IOException {
    String text = Files.exists(file) ? Files.readString(file) : "";
    return new Csv(text.substring(0, text.lastIndexOf('\n') + 1).lines().toList());
  }

  int rows() {
    return Math.max(0, lines.size() - 1);
  }

  List<String> column(String name) {
    int place = lines.isEmpty() ? 0 : List.of(lines.get(0).split(",", -1)).indexOf(name);
    return lines.stream().skip(1).map(line -> line.split(",", -1)[place]).toList();
  }

  List<Double> numbers(String name) {
    return column(name).stream().map(Double::valueOf).toList();
  }

  /** Leaves out the ticks that were missed, which are as many as the machine is busy. */
  Csv taken() {
    return new Csv(lines.stream().filter(line -> !line.contains("missed")).toList());
  }
}
