package dev.steadygain.output;

import dev.steadygain.model.Model;
import java.util.Arrays;
import java.util.function.Consumer;

/** All of a run's outputs, each with its own thread and its own share of the rows. */
public final class OutputThreads implements RowSink, AutoCloseable {
  private final Model model;
  private final double rate;
  private final Consumer<String> warnings;
  private OutputThread[] threads = {};
  private boolean stamps;

  /** The listener hears of each output's first failure, from any thread. */
  public OutputThreads(Model model, Consumer<String> warnings) {
    this(model, model.rate(), warnings);
  }

  /** Makes room for rows that come at another rate than the model's. */
  public OutputThreads(Model model, double rate, Consumer<String> warnings) {
    this.model = model;
    this.rate = rate;
    this.warnings = warnings;
  }

  /** Takes over an output, for the first tick and every so many after it. */
  public void add(RowOutput output, int every) {
    threads = Arrays.copyOf(threads, threads.length + 1);
    threads[threads.length - 1] = new OutputThread(model, rate, output, every, warnings);
  }

  /** Has each row stamped with the wall clock as it is made, since it may be written much later. */
  public void stampRows() {
    stamps = true;
  }

  /**
   * Sets whether a row waits for room, and the end for the last row, however slow the reader. That
   * is for a loop with no deadlines. Any thread may end the patience.
   */
  public void setPatient(boolean patient) {
    for (OutputThread thread : threads) {
      thread.setPatient(patient);
    }
  }

  /** Starts the threads. The action runs if the reader of a pipe leaves. */
  public void start(Runnable onReaderGone) {
    for (OutputThread thread : threads) {
      thread.start(onReaderGone);
    }
  }

  @Override
  public void accept(Row row) {
    if (stamps) {
      row.setWallClock(System.currentTimeMillis());
    }
    for (OutputThread thread : threads) {
      thread.accept(row);
    }
  }

  /** Sends the last rows and closes the outputs, but gives up on any that stays blocked. */
  @Override
  public void close() {
    try {
      for (OutputThread thread : threads) {
        thread.finish();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Returns the rows that a finished run of so many ticks should have delivered, and did not. */
  public long dropped(long ticks) {
    return Arrays.stream(threads).mapToLong(thread -> thread.dropped(ticks)).sum();
  }

  public boolean anyFailed() {
    return Arrays.stream(threads).anyMatch(OutputThread::hasFailed);
  }
}
