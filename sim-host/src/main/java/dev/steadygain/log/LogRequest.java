package dev.steadygain.log;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import dev.steadygain.log.text.TextHints;
import dev.steadygain.log.time.TimeRequest;
import java.util.List;
import java.util.OptionalDouble;

/**
 * What a caller wants from a log.
 *
 * @param signals the sensors and inputs to find; empty for one signal of any name
 * @param rate the model's samples a second; empty to take the log's own
 * @param options the user's flags
 * @param rateFromFlag whether the rate is that of {@code --rate}, and not a model's
 */
public record LogRequest(
    List<String> signals, OptionalDouble rate, LogOptions options, boolean rateFromFlag) {
  /** Copies the names. */
  public LogRequest {
    signals = List.copyOf(signals);
  }

  /** Asks for a model's signals at its rate. */
  public LogRequest(List<String> signals, OptionalDouble rate, LogOptions options) {
    this(signals, rate, options, false);
  }

  TextHints textHints() {
    boolean two =
        signals.size() > 1
            || options.columns.stream().anyMatch(choice -> choice.matches("(.*=)?2"));
    return new TextHints(options.delimiter, options.decimal, two, JavaDoubleParser::parseDouble);
  }

  TimeRequest timeRequest() {
    return new TimeRequest(
        rate, rateFromFlag, options.timeUnit, "none".equalsIgnoreCase(options.time));
  }
}
