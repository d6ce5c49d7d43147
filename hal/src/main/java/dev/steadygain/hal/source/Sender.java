package dev.steadygain.hal.source;

import org.jspecify.annotations.Nullable;

/** A source that sends readings when it chooses, and so can be the loop's clock. */
public interface Sender extends Source {
  /** Has {@link #read} give every reading in turn, however many are waiting. */
  void keepEveryReading();

  /**
   * Waits until {@link #read} has a reading. Once this has been called no reading is passed over.
   *
   * @return false at the end, or if the thread is interrupted
   */
  boolean awaitReading();

  /** Tells whether the last reading has been taken, and no more will come. */
  boolean hasEnded();

  /** Returns the number of lines that held no reading. */
  long skipped();

  /** Returns the next thing that a user should be told, or null. Any thread may ask. */
  @Nullable String nextNotice();

  /** Returns what was received, for the summary of a run. */
  String summary();
}
