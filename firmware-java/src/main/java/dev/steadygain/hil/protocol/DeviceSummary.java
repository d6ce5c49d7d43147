package dev.steadygain.hil.protocol;

import java.nio.ByteBuffer;

/**
 * The device's account of a finished run. Lateness is in microseconds.
 *
 * @param missed the ticks for which the loop was too late
 * @param underruns the ticks for which the loop was on time and the link was not
 */
public record DeviceSummary(
    long missed, long underruns, double medianLateness, double p99Lateness, double worstLateness) {
  public static final int BYTES = 5 * Long.BYTES;

  ByteBuffer encode() {
    return ByteBuffer.allocate(BYTES)
        .putLong(missed)
        .putLong(underruns)
        .putDouble(medianLateness)
        .putDouble(p99Lateness)
        .putDouble(worstLateness);
  }

  public static DeviceSummary decode(ByteBuffer payload) {
    return new DeviceSummary(
        payload.getLong(),
        payload.getLong(),
        payload.getDouble(),
        payload.getDouble(),
        payload.getDouble());
  }
}
