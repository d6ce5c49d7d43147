package dev.steadygain.theory;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import dev.steadygain.filter.Filter;
import dev.steadygain.replay.Invocation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A model file that is designed and simulated through the commands, as a user's would be. */
public record Experiment(Path file, List<String> settings) {
  /** A correct result strays this many standard errors once in 16,000 checks. */
  public static final double SPREAD = 4;

  public static Experiment example(String name) {
    return new Experiment(
        Path.of(System.getProperty("steadygain.root"), "config/examples", name + ".toml"),
        List.of());
  }

  public static Experiment of(String toml) {
    try {
      Path file = Files.createTempFile("model", ".toml");
      file.toFile().deleteOnExit();
      return new Experiment(Files.writeString(file, toml), List.of());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Experiment with(String parameter, double value) {
    return new Experiment(
        file,
        Stream.concat(settings.stream(), Stream.of("--set", parameter + "=" + value)).toList());
  }

  public Invocation run(String command, Object... flags) {
    return Invocation.of(
        Stream.of(List.of(command, file), settings, List.of(flags))
            .flatMap(List::stream)
            .toArray());
  }

  public String output(String command, Object... flags) {
    Invocation result = run(command, flags);
    assertThat(result.status()).as(result.err()).isZero();
    return result.out();
  }

  /** Returns a command's output on one line, so that a phrase is found wherever it was folded. */
  public String prose(String command, Object... flags) {
    return output(command, flags).replaceAll("\\s+", " ");
  }

  public Figures design(String kind) {
    return new Figures(
        JsonParser.parseString(output("design", "--filter", kind, "--json")).getAsJsonObject());
  }

  /** Returns the filter as a board gets it: through a gains file. */
  public Filter filter(String kind) {
    try {
      Path gains = Files.createTempFile("filter", ".gains");
      output("design", "--filter", kind, "-o", gains);
      String text = Files.readString(gains);
      Files.delete(gains);
      return Filter.fromGains(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Map<String, Figures> simulate(String kinds, int paths, double seconds, Object... flags) {
    Object[] all =
        Stream.concat(
                Stream.of("--filter", kinds, "--paths", paths, "--duration", seconds, "--json"),
                Arrays.stream(flags))
            .toArray();
    Map<String, Figures> results = new LinkedHashMap<>();
    JsonParser.parseString(output("simulate", all))
        .getAsJsonObject()
        .getAsJsonObject("filters")
        .asMap()
        .forEach((kind, entry) -> results.put(kind, new Figures(entry.getAsJsonObject())));
    return results;
  }
}
