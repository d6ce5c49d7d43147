package dev.steadygain.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What {@code replay} wrote, and what it said with its lines unfolded. */
public record Replayed(String csv, String said) {
  public static Replayed of(Path folder, String model, String log, String... flags)
      throws IOException {
    Path own = Files.createTempDirectory(folder, "replay");
    List<Object> words = new ArrayList<>(List.of("replay", "-o", own.resolve("out.csv")));
    words.add(Files.writeString(own.resolve("model.toml"), model));
    words.add(Files.writeString(own.resolve("log.csv"), log));
    words.addAll(List.of(flags));
    String said = Invocation.succeeding(words.toArray()).err().replaceAll("\\s+", " ");
    return new Replayed(Files.readString(own.resolve("out.csv")), said);
  }

  public List<String> texts(String column) {
    List<String[]> rows = csv.lines().map(line -> line.split(",", -1)).toList();
    assertThat(rows.get(0)).contains(column);
    int place = Arrays.asList(rows.get(0)).indexOf(column);
    return rows.stream().skip(1).map(row -> row[place]).toList();
  }

  public double[] numbers(String column) {
    return texts(column).stream()
        .mapToDouble(text -> text.isEmpty() ? Double.NaN : Double.parseDouble(text))
        .toArray();
  }

  public double at(double seconds, String column) {
    return numbers(column)[Arrays.binarySearch(numbers("time"), seconds)];
  }
}
