package dev.steadygain.cli.device;

import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a length of time above zero. */
final class Seconds implements ITypeConverter<Double> {
  @Override
  public Double convert(String text) {
    // Java's own parser would take "2d" for two seconds.
    if (text.matches("(\\d+(\\.\\d*)?|\\.\\d+)([eE][-+]?\\d+)?")) {
      double seconds = Double.parseDouble(text);
      if (seconds > 0 && Double.isFinite(seconds)) {
        return seconds;
      }
    }
    throw new TypeConversionException("give a number of seconds above 0, such as 10 or 0.5");
  }
}
