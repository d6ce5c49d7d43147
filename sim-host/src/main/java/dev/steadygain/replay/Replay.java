package dev.steadygain.replay;

import dev.steadygain.acquisition.Rails;
import dev.steadygain.filter.Filter;
import dev.steadygain.gains.Gains;
import dev.steadygain.log.LogReader;
import dev.steadygain.model.Model;
import dev.steadygain.output.FaultTally;
import dev.steadygain.output.Row;
import dev.steadygain.output.RowWriter;
import dev.steadygain.output.StatusText;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Feeds a log's rows to the device's filter, and writes the rows that the device would have. */
final class Replay {
  /** A gap of more ticks is predicted through with no rows. */
  static final int MAX_WRITTEN_GAP = 1000;

  private final Filter filter;
  private final LogReader log;
  private final ReplayMonitor audit;
  private final Row row;
  private final Rails rails;
  private final StatusText statusText;
  private final FaultTally tally;
  private final double[] noSamples;
  private final int[] noFaults;
  private final int[] faults;
  private String status = "";
  private long unwritten;

  Replay(Gains gains, LogReader log, ReplayMonitor audit) {
    Model model = gains.model();
    this.log = log;
    this.audit = audit;
    filter = Filter.of(gains);
    row = new Row(model);
    rails = new Rails(model);
    statusText = new StatusText(model);
    tally = new FaultTally(model);
    faults = new int[model.channels().size()];
    noFaults = new int[faults.length];
    noSamples = new double[faults.length];
    Arrays.fill(noSamples, Double.NaN);
  }

  void run(RowWriter writer) throws IOException {
    long first = log.firstTick();
    while (log.next()) {
      long gap = first + log.tick() - filter.ticks();
      if (gap > 0) {
        cross(gap, writer);
      }
      readFaults();
      audit.noteLogRow();
      tick(log.values(), faults, writer);
    }
    writer.flush();
  }

  /** Where the device wrote no rows, neither does its replay. */
  private void cross(long gap, RowWriter writer) throws IOException {
    if (gap > MAX_WRITTEN_GAP || log.isRecording()) {
      unwritten += gap;
      filter.skip(gap);
      audit.skip(gap);
      return;
    }
    for (long i = 0; i < gap; i++) {
      tick(noSamples, noFaults, writer);
    }
  }

  private void readFaults() {
    if (!log.isRecording()) {
      Arrays.fill(faults, 0);
      rails.flag(log.values(), faults);
    } else if (!log.status().equals(status)) {
      status = log.status();
      byte[] text = status.getBytes(StandardCharsets.UTF_8);
      statusText.readAcquisition(text, 0, text.length, faults);
    }
  }

  private void tick(double[] samples, int[] acquisition, RowWriter writer) throws IOException {
    filter.step(samples);
    row.fill(samples, acquisition, filter);
    tally.add(row);
    writer.write(row);
    audit.add(row);
  }

  FaultTally faults() {
    return tally;
  }

  /** Returns the ticks that got no row. */
  long unwritten() {
    return unwritten;
  }
}
