package dev.steadygain.filter;

import java.util.Arrays;

/** Counts each channel's missing samples in a row. */
final class MissingRuns {
  private static final int STALE_AFTER = 5;

  private final int[] runs;

  MissingRuns(int channels) {
    runs = new int[channels];
  }

  /** Notes whether a sample came, and returns the faults that follow. */
  int note(int channel, boolean present) {
    runs[channel] = present ? 0 : Math.min(runs[channel] + 1, STALE_AFTER);
    if (present) {
      return 0;
    }
    return Fault.MISSING.bit() | (runs[channel] == STALE_AFTER ? Fault.STALE.bit() : 0);
  }

  void reset() {
    Arrays.fill(runs, 0);
  }
}
