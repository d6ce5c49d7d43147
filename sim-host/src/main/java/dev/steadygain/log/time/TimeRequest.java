package dev.steadygain.log.time;

import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * What a caller and the user's flags say about a log's time.
 *
 * @param rate the model's samples a second; empty to take the log's own
 * @param rateFromFlag whether the rate is that of {@code --rate}, and not a model's
 * @param unit the word given to {@code --time-unit}
 * @param untimed whether {@code --time none} was given
 */
public record TimeRequest(
    OptionalDouble rate, boolean rateFromFlag, @Nullable String unit, boolean untimed) {
  /** Returns the words that go before "rate" or "period" in a message. */
  String whose() {
    return rateFromFlag ? "the given" : "the model's";
  }
}
