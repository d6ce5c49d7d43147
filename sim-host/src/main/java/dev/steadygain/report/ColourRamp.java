package dev.steadygain.report;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Colours for a heat map. Each ramp only ever gets lighter or darker, so it reads in grey too. */
public enum ColourRamp {
  /** From dark to bright, for a field's values. */
  VALUE(0x1b0c41, 0x55106d, 0x8c2369, 0xc23b50, 0xeb6628, 0xfba40a, 0xf5e96b),

  /** From pale to dark, for its errors. */
  ERROR(0xf4fbe6, 0xc3e8bd, 0x7ccbc0, 0x3aa5c4, 0x2070b0, 0x233f94, 0x111f5c);

  static final int LEVELS = 24;

  @SuppressWarnings("ImmutableEnumChecker") // Never changed, nor handed out.
  private final int[] stops;

  ColourRamp(int... stops) {
    this.stops = stops;
  }

  /** Returns the colour of each level, from the lowest, as CSS writes it. */
  public List<String> colours() {
    return IntStream.range(0, LEVELS).mapToObj(this::colour).toList();
  }

  private String colour(int level) {
    double place = (double) level * (stops.length - 1) / (LEVELS - 1);
    int before = Math.min((int) place, stops.length - 2);
    int colour = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      int from = (stops[before] >> shift) & 0xFF;
      int to = (stops[before + 1] >> shift) & 0xFF;
      colour |= (int) Math.round(from + (place - before) * (to - from)) << shift;
    }
    return String.format(Locale.ROOT, "#%06x", colour);
  }
}
