package dev.steadygain.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.steadygain.error.InputException;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A whole log as the reader gives it: the ticks, the first signal and the messages. */
record Reading(List<Long> ticks, List<Double> values, String text, LogReader reader) {
  /** Reads the signal "level"; a rate of 0 stands for no model. */
  static Reading of(String log, double rate, String... flags) {
    return of(log.getBytes(UTF_8), rate, flags);
  }

  static Reading of(byte[] log, double rate, String... flags) {
    return of(LogReader.open(new ByteArrayInputStream(log), "log", request(rate, flags)));
  }

  static Reading of(LogReader reader) {
    try (reader) {
      List<Long> ticks = new ArrayList<>();
      List<Double> values = new ArrayList<>();
      while (reader.next()) {
        ticks.add(reader.tick());
        values.add(reader.values()[0]);
      }
      return new Reading(ticks, values, reader.understood() + "\n" + reader.summary(), reader);
    }
  }

  static LogRequest request(double rate, String... flags) {
    return new LogRequest(
        List.of("level"),
        rate > 0 ? OptionalDouble.of(rate) : OptionalDouble.empty(),
        LogOptions.of(flags));
  }

  static String rows(int count, IntFunction<String> row) {
    return IntStream.range(0, count)
        .mapToObj(i -> row.apply(i) + "\n")
        .collect(Collectors.joining());
  }

  static List<Long> upTo(int count) {
    return LongStream.range(0, count).boxed().toList();
  }

  static void assertRefused(Runnable reading, String... words) {
    assertThatThrownBy(reading::run)
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(words);
  }
}
