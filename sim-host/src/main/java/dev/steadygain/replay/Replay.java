package dev.steadygain.replay;

import dev.steadygain.error.InputException;
import dev.steadygain.log.LogReader;
import dev.steadygain.model.Model;
import dev.steadygain.output.Status;
import dev.steadygain.output.StatusText;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * Feeds a log's rows to an estimator as the device would have met them, with their gaps and faults.
 */
final class Replay {
  /** A gap of more ticks is predicted through with no rows. */
  private static final int MAX_WRITTEN_GAP = 1000;

  private final double rate;
  private final boolean hasInputs;
  private final LogReader log;
  private final RowEstimator estimator;
  private final ReplayMonitor monitor;
  private final StatusText statusText;
  private final RowNotes notes;
  private final RowNotes noNotes;
  private final double[] noSamples;
  private String status = "";

  /** What turns the log's ticks into the filter's, and the filter's next. */
  private long offset;

  private long next;
  private long unwritten;
  private long resumptions;
  private double firstResumed;

  Replay(Model model, LogReader log, RowEstimator estimator, ReplayMonitor monitor) {
    this.log = log;
    this.estimator = estimator;
    this.monitor = monitor;
    rate = model.rate();
    hasInputs = !model.inputs().isEmpty();
    statusText = new StatusText(model);
    notes = new RowNotes(model, log.references().length);
    noNotes = new RowNotes(model, log.references().length);
    noSamples = new double[notes.faults.length];
    Arrays.fill(noSamples, Double.NaN);
    Arrays.fill(noNotes.references, Double.NaN);
  }

  void run() throws IOException {
    offset = log.firstTick();
    while (log.next()) {
      readNotes();
      if (log.startsRun()) {
        estimator.endRun(true);
        monitor.restart();
        offset = log.recordedTick() - log.tick();
        next = 0;
      }
      long gap = offset + log.tick() - next;
      boolean resumed = notes.faults.length > 0 && Status.RESUMED.isIn(notes.faults[0]);
      if (resumed && next > 0 && hasInputs && log.isStamped()) {
        throw new InputException(
            "The run resumed at "
                + ReadingFaults.at(log.time())
                + ", and at time stamps its inputs would be held through the time away. Use"
                + " --timing grid.");
      }
      if (gap > 0) {
        cross(gap, resumed);
      }
      double seconds = log.isStamped() ? log.time() : (double) next / rate;
      if (resumed && resumptions++ == 0) {
        firstResumed = seconds;
      }
      step(seconds, log.values(), notes);
    }
    estimator.endRun(false);
  }

  /** Where the device wrote no rows, neither does its replay. */
  private void cross(long gap, boolean resumed) throws IOException {
    if (gap <= MAX_WRITTEN_GAP && !log.isRecording()) {
      for (long i = 0; i < gap; i++) {
        step((double) next / rate, noSamples, noNotes);
      }
      return;
    }
    if (resumed && next > 0) {
      estimator.resumeAfter(gap);
    } else {
      estimator.skip(gap);
    }
    unwritten += resumed ? 0 : gap;
    monitor.skip(gap);
    next += gap;
  }

  private void readNotes() {
    monitor.clipping().note();
    if (!log.isRecording()) {
      monitor.clipping().copyRails(notes.faults);
    } else if (!log.status().equals(status)) {
      status = log.status();
      byte[] text = status.getBytes(StandardCharsets.UTF_8);
      statusText.readAcquisition(text, 0, text.length, notes.faults);
    }
    notes.wallClock = log.wallClock();
    for (int i = 0; i < notes.references.length; i++) {
      notes.references[i] = log.references()[i];
    }
  }

  private void step(double seconds, double[] samples, RowNotes its) throws IOException {
    estimator.step(seconds, samples, its);
    monitor.add(seconds, samples, estimator.filter());
    next++;
  }

  /**
   * Returns a line for each way in which the rows are not all that the device would have written.
   */
  List<String> remarks() {
    List<String> lines = new ArrayList<>();
    if (unwritten > 0) {
      lines.add(
          String.format(
              Locale.ROOT,
              "%,d ticks were predicted through with no row of output, as %s",
              unwritten,
              log.isRecording()
                  ? "the recording has none; any samples that the run had there are unknown, so the"
                      + " estimates may differ"
                  : "they lie in gaps of over " + MAX_WRITTEN_GAP));
    }
    if (resumptions > 0) {
      lines.add(
          "the run resumed from a saved state "
              + (resumptions == 1 ? "" : resumptions + " times, first ")
              + "at "
              + ReadingFaults.at(firstResumed)
              + "; that state is not in the recording, so the estimates are the same bits as the"
              + " run's only up to that row");
    }
    return lines;
  }
}
