package dev.steadygain.hil;

import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads the options' numbers, more strictly than Java, which would take "2d" for 2. */
abstract class StrictNumbers implements ITypeConverter<Double> {
  private static final double MAX_VALUE = 1e9;

  private static double parse(String text) {
    return text.matches("(\\d+(\\.\\d*)?|\\.\\d+)([eE][-+]?\\d+)?")
        ? Double.parseDouble(text)
        : Double.NaN;
  }

  static final class Positive extends StrictNumbers {
    @Override
    public Double convert(String text) {
      double value = parse(text);
      if (value > 0 && value <= MAX_VALUE) {
        return value;
      }
      throw new TypeConversionException(
          "give a number above 0 and up to 1e9, with no unit, such as 10 or 0.5");
    }
  }

  static final class Percentage extends StrictNumbers {
    @Override
    public Double convert(String text) {
      double value = parse(text.replaceFirst("%$", ""));
      if (value <= 100) {
        return value;
      }
      throw new TypeConversionException("give a percentage from 0 to 100, such as 5 or 0.1");
    }
  }
}
