package dev.steadygain.watch;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonNull;
import com.google.gson.JsonPrimitive;
import com.google.gson.JsonSerializer;
import dev.steadygain.watch.Window.Envelope;
import java.util.List;
import java.util.Map;

/**
 * All that the page needs to draw one time window, copied so that it can be sent at leisure.
 *
 * @param window the length of this window, in seconds
 * @param windows the lengths on offer
 * @param time the latest row's time
 * @param times when each slice of the envelopes began
 * @param faultTimes the slices that hold a fault
 */
record ScopeFrame(
    double window,
    List<Double> windows,
    double time,
    String status,
    long rows,
    long unreadable,
    Map<String, Long> faults,
    double[] times,
    double[] faultTimes,
    List<StateTrack> states,
    List<SignalTrack> signals) {

  /** An estimate, and its band of two standard deviations each way. */
  record StateTrack(String name, double value, double sd, Envelope estimate, Envelope band) {}

  /** A sensor or input, and the place in {@code states} of the one it tracks, or −1. */
  record SignalTrack(String name, double value, int tracks, Envelope raw) {}

  // JSON has no NaN.
  private static final JsonSerializer<Double> NULL_FOR_NAN =
      (value, type, context) ->
          Double.isFinite(value) ? new JsonPrimitive(value) : JsonNull.INSTANCE;

  static final Gson JSON =
      new GsonBuilder()
          .serializeNulls()
          .registerTypeAdapter(double.class, NULL_FOR_NAN)
          .registerTypeAdapter(Double.class, NULL_FOR_NAN)
          .create();
}
