package dev.steadygain.watch;

import dev.steadygain.watch.Window.Envelope;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What is remembered of a stream, in memory that does not grow. One thread adds rows while others
 * take frames; the lock is held only to copy, never while a browser is written to.
 */
final class History {
  private static final List<Double> SECONDS =
      List.of(0.01, 0.1, 1.0, 10.0, 60.0, 600.0, 3600.0, 86_400.0);
  private static final double USUAL_SECONDS = 10;
  private static final int USUAL_ROWS = 50;
  private static final double BAND_SDS = 2;

  private final Columns columns;
  private final List<Window> windows;
  private final List<Pairing> pairings;
  private final FaultCounts faults = new FaultCounts();
  // A track for each column, then one for the lower edge of each band. An sd's own track holds
  // the upper edge, and that of the status holds 1 for a fault.
  private final double[] tracks;
  private final double[] readings;
  private StreamRow latest;
  private double period = Double.POSITIVE_INFINITY;
  private long rows;
  private long unreadable;

  History(Columns columns) {
    this.columns = columns;
    tracks = new double[columns.names.size() + columns.states.length];
    windows = SECONDS.stream().map(seconds -> new Window(seconds, tracks.length)).toList();
    pairings = IntStream.of(columns.signals).mapToObj(i -> new Pairing(columns, i)).toList();
    latest = new StreamRow(new double[columns.names.size()], StreamRow.OK);
    Arrays.fill(latest.values(), Double.NaN);
    readings = latest.values().clone();
  }

  synchronized void add(StreamRow row) {
    double time = row.values()[columns.time];
    double step = time - latest.values()[columns.time];
    if (step < 0) {
      // The device has started again.
      windows.forEach(Window::clear);
    } else if (step > 0) {
      period = Math.min(period, step);
    }
    fillTracks(row);
    windows.forEach(window -> window.add(time, tracks));
    pairings.forEach(pairing -> pairing.add(row));
    if (!row.isOk()) {
      faults.add(row.status());
    }
    for (int signal : columns.signals) {
      double value = row.values()[signal];
      // Between a slow sensor's samples the row is ok, and the last of them still stands.
      readings[signal] = Double.isNaN(value) && row.isOk() ? readings[signal] : value;
    }
    latest = row;
    rows++;
  }

  synchronized void countUnreadable() {
    unreadable++;
  }

  synchronized long rows() {
    return rows;
  }

  synchronized long unreadable() {
    return unreadable;
  }

  /** Returns the shortest window that is at least so long; for NaN, one that suits the rate. */
  synchronized ScopeFrame frame(double seconds) {
    double suitable = Math.max(USUAL_SECONDS, Double.isFinite(period) ? USUAL_ROWS * period : 0);
    double wanted = Double.isNaN(seconds) ? suitable : seconds;
    Window window =
        windows.stream()
            .filter(candidate -> candidate.seconds >= wanted)
            .findFirst()
            .orElse(windows.get(windows.size() - 1));
    double[] times = window.times();
    double[] faulty = window.envelope(columns.status).high();
    return new ScopeFrame(
        window.seconds,
        SECONDS,
        latest.values()[columns.time],
        latest.status(),
        rows,
        unreadable,
        faults.snapshot(),
        times,
        IntStream.range(0, times.length)
            .filter(i -> faulty[i] > 0)
            .mapToDouble(i -> times[i])
            .toArray(),
        IntStream.range(0, columns.states.length).mapToObj(i -> state(i, window)).toList(),
        IntStream.range(0, columns.signals.length).mapToObj(i -> signal(i, window)).toList());
  }

  private void fillTracks(StreamRow row) {
    double[] values = row.values();
    System.arraycopy(values, 0, tracks, 0, values.length);
    tracks[columns.status] = row.faulty() ? 1 : 0;
    for (int i = 0; i < columns.states.length; i++) {
      double estimate = values[columns.states[i]];
      double reach = BAND_SDS * values[columns.deviations[i]];
      tracks[columns.deviations[i]] = estimate + reach;
      tracks[values.length + i] = estimate - reach;
    }
  }

  private ScopeFrame.StateTrack state(int i, Window window) {
    int column = columns.states[i];
    int deviation = columns.deviations[i];
    double[] lower = window.envelope(columns.names.size() + i).low();
    return new ScopeFrame.StateTrack(
        columns.names.get(column),
        latest.values()[column],
        latest.values()[deviation],
        window.envelope(column),
        new Envelope(lower, window.envelope(deviation).high()));
  }

  private ScopeFrame.SignalTrack signal(int i, Window window) {
    int column = columns.signals[i];
    return new ScopeFrame.SignalTrack(
        columns.names.get(column),
        readings[column],
        pairings.get(i).state(),
        window.envelope(column));
  }
}
