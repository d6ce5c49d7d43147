package dev.steadygain.acquisition;

import dev.steadygain.hal.source.ReadStatus;
import dev.steadygain.hal.source.Source;

/** One thread's reads of a source, spaced out and reopened while its bus fails. */
final class SourceReader {
  final double[] values;
  final ReadStatus[] outcomes;

  private final Source source;
  private final Backoff backoff;
  private boolean allFailed;

  SourceReader(Source source, int channels, double rate) {
    this.source = source;
    values = new double[channels];
    outcomes = new ReadStatus[channels];
    backoff = new Backoff(rate);
  }

  /** Returns whether the source was read. If it was not, the last outcomes stand, all failures. */
  boolean read(long tick) {
    boolean due = backoff.isDue(tick);
    if (due && backoff.wantsReopening()) {
      source.reopen();
    }
    // While any channel still answers, all are read.
    if (!due && allFailed) {
      return false;
    }
    source.read(values, outcomes);
    int failed = count(ReadStatus.BUS_ERROR);
    allFailed = failed == outcomes.length;
    backoff.note(tick, failed == 0);
    return true;
  }

  /** Lets the next read go ahead, after another thread has had the source. */
  void forgetFailures() {
    backoff.note(0, true);
  }

  /** Returns how many channels had an outcome at the last read. */
  int count(ReadStatus outcome) {
    int count = 0;
    for (ReadStatus each : outcomes) {
      count += each == outcome ? 1 : 0;
    }
    return count;
  }
}
