package dev.steadygain.replay;

import dev.steadygain.acquisition.Rails;
import dev.steadygain.log.LogColumn;
import dev.steadygain.log.LogReader;
import dev.steadygain.model.Model;
import dev.steadygain.output.ClampedEstimates;
import dev.steadygain.output.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Counts a log's samples that the ADC clipped, going by their status or by the model's rails. */
public final class Clipping {
  private final LogReader log;
  private final @Nullable Rails rails;
  private final long[] present;
  private final long[] clipped;
  private final boolean[] marked;
  private final int[] flags;
  private final double[] lastFlagged;
  private String status = "";
  private boolean repeats;

  /** With no model, only the log's status column can tell. */
  public Clipping(LogReader log, @Nullable Model model) {
    this.log = log;
    rails = model == null || log.isRecording() ? null : new Rails(model);
    int width = log.columns().size();
    present = new long[width];
    clipped = new long[width];
    marked = new boolean[width];
    flags = new int[width];
    lastFlagged = new double[width];
    Arrays.fill(lastFlagged, Double.NaN);
  }

  /** Takes in the row that the log is at. */
  public void note() {
    if (!log.status().equals(status)) {
      readStatus();
    }
    double[] values = log.values();
    repeats |= log.isRepeat();
    if (rails != null) {
      Arrays.fill(flags, 0);
      rails.flag(values, flags);
    }
    for (int i = 0; i < values.length; i++) {
      // Values that vary beyond a rail came from elsewhere, such as a simulation, and are whole.
      boolean repeatsRail = flags[i] != 0 && values[i] == lastFlagged[i];
      lastFlagged[i] = flags[i] != 0 ? values[i] : lastFlagged[i];

      if (!Double.isNaN(values[i])) {
        present[i]++;
        clipped[i] += marked[i] || repeatsRail ? 1 : 0;
      }
    }
  }

  /** Sets each channel's faults to whether the row's value lies at a rail. */
  void copyRails(int[] faults) {
    for (int i = 0; i < flags.length; i++) {
      faults[i] = flags[i];
    }
  }

  /** Whether the log was read as written on change, and had rows that only repeat a reading. */
  boolean sawRepeats() {
    return repeats;
  }

  /** A status names its channel as the recording's heading does, whatever this model calls it. */
  private void readStatus() {
    status = log.status();
    Arrays.fill(marked, false);
    String rail = Status.RAIL.word();
    if (status.contains(rail)) {
      List<String> words = List.of(status.split(" ", -1));
      List<LogColumn> columns = log.columns();
      for (int i = 0; i < marked.length; i++) {
        String own = rail + ":" + columns.get(i).name();
        marked[i] =
            words.stream()
                .anyMatch(
                    word -> word.equals(rail) || word.equals(own) || own.equals(word + "_raw"));
      }
    }
  }

  /** Returns a line for each of the model's channels of which a real share was clipped. */
  List<String> lines(Model model) {
    List<String> lines = new ArrayList<>();
    for (int i = 0; i < clipped.length; i++) {
      if (ClampedEstimates.isRealShare(clipped[i], present[i])) {
        lines.add(
            model.channels().get(i).name()
                + ": "
                + Math.round(100.0 * clipped[i] / present[i])
                + "% of the samples are clipped at a rail of the ADC, so neither a fit to them nor"
                + " the certificate can be trusted; bring the signal within the ADC's range, and"
                + " record again");
      }
    }
    return lines;
  }
}
