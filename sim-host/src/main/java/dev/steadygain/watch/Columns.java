package dev.steadygain.watch;

import dev.steadygain.error.InputException;
import dev.steadygain.output.RecordingHeader;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** What each column of a stream is. A column with an {@code _sd} twin is a state or an output. */
final class Columns {
  static final int LIMIT = 256;
  private static final String SD = "_sd";

  final List<String> names;
  final int time;
  final int status;

  /** The one other column that holds text, or −1. */
  final int wallClock;

  final int[] states;
  final int[] deviations;

  /** Sensors and inputs, which a stream does not tell apart. */
  final int[] signals;

  Columns(List<String> names) {
    if (names.size() > LIMIT) {
      throw notOurs("it has more than " + LIMIT + " columns");
    }
    this.names = List.copyOf(names);
    time = names.indexOf("time");
    status = names.indexOf("status");
    wallClock = names.indexOf(RecordingHeader.WALL_CLOCK);
    if (time < 0 || status < 0) {
      throw notOurs("its first line does not name the columns time and status");
    }
    if (Set.copyOf(names).size() < names.size()) {
      throw notOurs("two of its columns have the same name");
    }
    states = values().filter(i -> names.contains(names.get(i) + SD)).toArray();
    if (states.length == 0) {
      throw notOurs("it has no state, which is a column NAME with a twin NAME_sd");
    }
    deviations = IntStream.of(states).map(i -> names.indexOf(names.get(i) + SD)).toArray();
    signals = values().filter(i -> !among(states, i) && !among(deviations, i)).toArray();
  }

  /** Tells whether some name has a field's three summaries. */
  boolean hasField() {
    return names.stream()
        .filter(name -> name.endsWith("_mean"))
        .map(name -> name.substring(0, name.length() - "mean".length()))
        .anyMatch(stem -> names.contains(stem + "min") && names.contains(stem + "max"));
  }

  static InputException notOurs(String reason) {
    return new InputException(
        "the input is not a Steadygain stream: "
            + reason
            + ". Pipe in the output of run or replay, as in: steadygain replay MODEL LOG |"
            + " steadygain watch");
  }

  private IntStream values() {
    return IntStream.range(0, names.size()).filter(i -> i != time && i != status && i != wallClock);
  }

  private static boolean among(int[] columns, int column) {
    return IntStream.of(columns).anyMatch(i -> i == column);
  }
}
