package dev.steadygain.log;

import java.util.List;
import java.util.OptionalDouble;

/**
 * What a caller wants from a log.
 *
 * @param signals the sensors and inputs to find; empty for one signal of any name
 * @param rate the model's samples a second; empty to take the log's own
 * @param options the user's flags
 */
public record LogRequest(List<String> signals, OptionalDouble rate, LogOptions options) {
  /** Copies the names. */
  public LogRequest {
    signals = List.copyOf(signals);
  }
}
