package dev.steadygain.hil;

import dev.steadygain.expression.NumberText;
import dev.steadygain.hil.protocol.RowWords;
import dev.steadygain.model.Model;
import dev.steadygain.output.Row;
import dev.steadygain.output.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Compares the device's rows with the host's, bit for bit. */
final class Agreement {
  /** A number that differs, with both ends' values in full. */
  record Mismatch(long tick, String column, String host, String device) {}

  private static final int MAX_SHOWN = 10;

  private final Model model;
  private final RowWords layout;
  private final List<String> columns;
  private final long[] expected;
  private final List<Mismatch> first = new ArrayList<>();
  private long compared;
  private long mismatches;

  Agreement(Model model) {
    this.model = model;
    layout = new RowWords(model);
    columns = Row.columns(model);
    expected = new long[layout.width()];
  }

  /** Returns whether the rows are the same. */
  boolean compare(Row host, long[] device) {
    compared++;
    layout.encode(host, expected);
    if (Arrays.equals(expected, device)) {
      return true;
    }
    mismatches++;
    for (int i = 0; i < expected.length && first.size() < MAX_SHOWN; i++) {
      if (expected[i] != device[i]) {
        first.add(new Mismatch(host.tick(), column(i), text(i, expected[i]), text(i, device[i])));
      }
    }
    return false;
  }

  private String column(int word) {
    int channel = word - layout.status(0);
    return channel < 0
        ? columns.get(word)
        : "the status of " + model.channels().get(channel).name();
  }

  private String text(int word, long bits) {
    if (word < layout.status(0)) {
      return NumberText.exact(Double.longBitsToDouble(bits));
    }
    String words =
        Arrays.stream(Status.values())
            .filter(status -> status.isIn((int) bits))
            .map(Status::word)
            .collect(Collectors.joining(" "));
    return bits == 0 ? "ok" : words.isEmpty() ? "0x" + Long.toHexString(bits) : words;
  }

  long compared() {
    return compared;
  }

  /** Returns the number of rows in which any bit differs. */
  long mismatches() {
    return mismatches;
  }

  List<Mismatch> first() {
    return first;
  }

  Check check() {
    String rows = VerdictText.count(compared, "row");
    if (mismatches == 0) {
      return Check.of(
          "agreement",
          true,
          "Every sample, estimate, sd and status in " + rows + " equals the host's, to the bit.");
    }
    Mismatch mismatch = first.get(0);
    return Check.of(
        "agreement",
        false,
        String.format(
            Locale.ROOT,
            "The device differs from the host in %,d of %s. First, at %s, %s is %s on the device"
                + " and %s on the host. Check that both have the same gains and release.",
            mismatches,
            rows,
            VerdictText.time(mismatch.tick(), model),
            mismatch.column(),
            mismatch.device(),
            mismatch.host()));
  }
}
