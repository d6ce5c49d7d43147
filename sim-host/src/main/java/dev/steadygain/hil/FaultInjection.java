package dev.steadygain.hil;

import dev.steadygain.expression.NumberText;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The faults to inject into every sensor.
 *
 * @param dropouts the percentage of samples to lose
 * @param spikes the percentage of samples to throw far off
 * @param stuck the seconds for which to hold one value, from the middle of the run
 */
record FaultInjection(double dropouts, double spikes, double stuck) {
  static final FaultInjection NONE = new FaultInjection(0, 0, 0);

  /** Returns, say, "5% dropouts, a value stuck for 2 s", or nothing. */
  String description() {
    return Stream.of(
            dropouts > 0 ? NumberText.brief(dropouts) + "% dropouts" : "",
            spikes > 0 ? NumberText.brief(spikes) + "% spikes" : "",
            stuck > 0 ? "a value stuck for " + NumberText.brief(stuck) + " s" : "")
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining(", "));
  }
}
