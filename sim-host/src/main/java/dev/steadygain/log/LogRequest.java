package dev.steadygain.log;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import dev.steadygain.log.text.TextHints;
import dev.steadygain.log.time.TimeRequest;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * What a caller wants from a log.
 *
 * @param signals the sensors and inputs to find; empty for one signal of any name
 * @param rate the model's samples a second; empty to take the log's own
 * @param options the user's flags
 * @param rateFromFlag whether the rate is that of {@code --rate}, and not a model's
 * @param references further columns to read beside the signals, as {@code --reference} names them
 * @param gridOnly why the caller cannot take rows at their time stamps, if it cannot
 */
public record LogRequest(
    List<String> signals,
    OptionalDouble rate,
    LogOptions options,
    boolean rateFromFlag,
    List<String> references,
    @Nullable String gridOnly) {
  /** Copies the names. */
  public LogRequest {
    signals = List.copyOf(signals);
    references = List.copyOf(references);
  }

  public LogRequest(
      List<String> signals, OptionalDouble rate, LogOptions options, boolean rateFromFlag) {
    this(signals, rate, options, rateFromFlag, List.of(), null);
  }

  /** Asks for a model's signals at its rate. */
  public LogRequest(List<String> signals, OptionalDouble rate, LogOptions options) {
    this(signals, rate, options, false);
  }

  public LogRequest withReferences(List<String> columns) {
    return new LogRequest(signals, rate, options, rateFromFlag, columns, gridOnly);
  }

  /** Refuses rows that fit no grid. The reason is a clause, such as "hil plays whole ticks". */
  public LogRequest onGridOnly(String why) {
    return new LogRequest(signals, rate, options, rateFromFlag, references, why);
  }

  TextHints textHints() {
    boolean two =
        signals.size() > 1
            || !references.isEmpty()
            || options.columns.stream().anyMatch(choice -> choice.matches("(.*=)?2"));
    return new TextHints(options.delimiter, options.decimal, two, JavaDoubleParser::parseDouble);
  }

  TimeRequest timeRequest() {
    return new TimeRequest(
        rate,
        rateFromFlag,
        options.timeUnit,
        "none".equalsIgnoreCase(options.time),
        options.mode(),
        gridOnly);
  }
}
