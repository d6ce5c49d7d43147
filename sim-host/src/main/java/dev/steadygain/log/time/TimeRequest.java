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
 * @param gridOnly why the caller cannot take rows at their time stamps, if it cannot
 */
public record TimeRequest(
    OptionalDouble rate,
    boolean rateFromFlag,
    @Nullable String unit,
    boolean untimed,
    TimingMode mode,
    @Nullable String gridOnly) {
  /** How the user wants rows placed. */
  public enum TimingMode {
    /** On a grid if they fit one, else at their stamps. */
    AUTO,
    GRID,
    STAMPS,
    ON_CHANGE
  }

  /** Returns the words that go before "rate" or "period" in a message. */
  String whose() {
    return rateFromFlag ? "the given" : "the model's";
  }

  TimeRequest atOwnRate() {
    return new TimeRequest(
        OptionalDouble.empty(), false, unit == null ? "s" : unit, untimed, mode, gridOnly);
  }
}
