package dev.steadygain.hal;

import java.util.List;

/**
 * What a chip asks of each tick, before the kernel's own overhead.
 *
 * @param description the chip and its load, for a refusal
 * @param busySeconds the time for which it holds the tick
 * @param shortestPeriod the least time from one of its readings to the next
 * @param cures what would make it faster, each to follow "lower the rate,"
 */
public record Timing(
    String description, double busySeconds, double shortestPeriod, List<String> cures) {

  public static final Timing NONE = new Timing("", 0, 0, List.of());

  /** Returns a {@link #description}. */
  public static String describe(String chip, int channels, int clockHz) {
    return chip
        + " with "
        + channels
        + (channels == 1 ? " channel" : " channels")
        + " on a "
        + clockHz
        + " Hz bus";
  }

  /** Returns the timing of a chip that is read only once in so many ticks. */
  public Timing onceIn(int ticks) {
    return new Timing(description, busySeconds, shortestPeriod / ticks, cures);
  }
}
