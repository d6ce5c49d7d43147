package dev.steadygain.output;

import dev.steadygain.model.Channel;
import dev.steadygain.model.Model;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;

/** Counts each channel's status words, for a summary. Counting allocates nothing. */
public final class FaultTally {
  private static final Status[] ALL = Status.values();

  private final List<Channel> channels;
  private final long[][] counts;
  private long faultyRows;

  public FaultTally(Model model) {
    channels = model.channels();
    counts = new long[channels.size()][ALL.length];
  }

  public void add(Row row) {
    add(row, 1);
  }

  /** Counts a row's status as that of so many ticks. */
  public void add(Row row, long ticks) {
    if ((row.status() & ~Status.RESUMED.bit()) == 0) {
      return;
    }
    faultyRows += ticks;
    for (int channel = 0; channel < counts.length; channel++) {
      for (Status status : ALL) {
        if (status != Status.RESUMED && status.isIn(row.status(channel))) {
          counts[channel][status.ordinal()] += ticks;
        }
      }
    }
  }

  public long count(int channel, Status status) {
    return counts[channel][status.ordinal()];
  }

  /** Returns the number of rows whose status was not {@code ok}. */
  public long faultyRows() {
    return faultyRows;
  }

  /** Returns a line for each fault seen, as in "probe: 3 rail (the voltage was at …)". */
  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    for (int channel = 0; channel < counts.length; channel++) {
      for (Status status : ALL) {
        if (count(channel, status) > 0) {
          lines.add(
              String.format(
                  Locale.ROOT,
                  "%s: %,d %s (%s)",
                  channels.get(channel).name(),
                  count(channel, status),
                  status.word(),
                  status.meaning()));
        }
      }
    }
    return lines;
  }

  /** Returns the faults seen as a JSON object, as in {@code {"probe":{"rail":3}}}. */
  public String json() {
    StringJoiner all = new StringJoiner(",", "{", "}");
    for (int channel = 0; channel < counts.length; channel++) {
      StringJoiner seen = new StringJoiner(",", "{", "}");
      for (Status status : ALL) {
        if (count(channel, status) > 0) {
          seen.add("\"" + status.word() + "\":" + count(channel, status));
        }
      }
      all.add("\"" + channels.get(channel).name() + "\":" + seen);
    }
    return all.toString();
  }
}
