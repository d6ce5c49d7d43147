package dev.steadygain.log.table;

import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A unit in which a log counts time. */
public enum TimeScale {
  SECONDS(1, "s|secs?|seconds?|sek|sekunden"),
  MILLISECONDS(1e-3, "ms|msecs?|millis|millisec(ond)?s?"),
  MICROSECONDS(1e-6, "[uµμ]s|[uµμ]secs?|micros|microsec(ond)?s?"),
  NANOSECONDS(1e-9, "ns|nsecs?|nanos|nanosec(ond)?s?"),
  MINUTES(60, "mins?|minutes?"),
  HOURS(3600, "h|hrs?|hours?"),
  DAYS(86_400, "d|days?"),
  /** Counts samples, so its length is the period itself. */
  INDEX(Double.NaN, "index|sequence|samples?");

  public final double seconds;
  private final String spellings;

  TimeScale(double seconds, String spellings) {
    this.seconds = seconds;
    this.spellings = spellings;
  }

  public static @Nullable TimeScale named(String word) {
    for (TimeScale scale : values()) {
      if (Pattern.matches(scale.spellings, word.toLowerCase(Locale.ROOT))) {
        return scale;
      }
    }
    return null;
  }

  public String describe() {
    return this == INDEX ? "a sample index" : name().toLowerCase(Locale.ROOT);
  }
}
