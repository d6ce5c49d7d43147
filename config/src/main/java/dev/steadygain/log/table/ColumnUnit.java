package dev.steadygain.log.table;

import dev.steadygain.log.text.Cells;
import dev.steadygain.log.text.Decoding;
import dev.steadygain.log.text.NumberParser;
import java.util.Arrays;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The unit of one column's values, to which those with another prefix are converted: kW to W. */
public final class ColumnUnit {
  private static final Pattern PREFIXED =
      Pattern.compile(
          "([pnuµμmchkKMG]?)((?:V|A|W|Wh|VA|VAh|var|Ah|J|Hz|Pa|bar|m|g|l|L|s|Ω|Ω|[Oo]hms?|F|H|T|N|lx|B|bit|b)(?:/\\w+)?)");
  private static final String PREFIXES = "pnuµμmchkKMG";
  private static final int[] EXPONENTS = {-12, -9, -6, -6, -6, -3, -2, 2, 3, 3, 6, 9};

  private final NumberParser numbers;
  private final int column;

  /** A column that gives each value's unit, or -1. */
  private final int unitColumn;

  private byte @Nullable [] unit;

  /** The last other unit met, and the power of ten that converts it; NaN if none does. */
  private byte @Nullable [] other;

  private double exponent;
  private boolean converted;

  /**
   * Takes the unit of the first of the selected values or, where prefixes differ, that with none.
   */
  public ColumnUnit(TableExtent table, int column, Predicate<Cells> selected) {
    this.column = column;
    numbers = table.dialect.numbers();
    unitColumn = unitColumn(table, column);
    table.forEachRow(
        row -> {
          if (selected.test(row)
              && !Double.isNaN(read(row))
              && converted
              && exponentOf(other) == 0) {
            unit = other;
            other = null;
          }
        });
  }

  /** A column of units speaks for the one before it, and for "value" wherever that stands. */
  private static int unitColumn(TableExtent table, int column) {
    boolean plain = Heading.key(table.headings.get(column).name()).matches("value|state");
    return IntStream.concat(
            IntStream.of(column + 1), IntStream.range(0, plain ? table.headings.size() : 0))
        .filter(i -> i < table.headings.size() && table.headings.get(i).isOfUnits())
        .findFirst()
        .orElse(-1);
  }

  /** The unit as the values spell it, or empty. */
  public String name() {
    return text(unit);
  }

  /** Returns the row's value in that unit; NaN if it has none, or one in a unit of another kind. */
  public double read(Cells row) {
    converted = false;
    double value = numbers.parse(row, column);
    if (Double.isNaN(value)) {
      return value;
    }
    int from = unitColumn < 0 ? numbers.unitStart() : row.start(unitColumn);
    int to = row.end(unitColumn < 0 ? column : unitColumn);
    if (unit == null) {
      unit = Arrays.copyOfRange(row.bytes, from, to);
    }
    if ((from == to && (unit.length == 0 || unitColumn >= 0))
        || Arrays.equals(unit, 0, unit.length, row.bytes, from, to)) {
      return value;
    }
    if (other == null || !Arrays.equals(other, 0, other.length, row.bytes, from, to)) {
      other = Arrays.copyOfRange(row.bytes, from, to);
      exponent = base(other).equals(base(unit)) ? exponentOf(other) - exponentOf(unit) : Double.NaN;
    }
    converted = !Double.isNaN(exponent);
    return converted ? shifted(value, exponent) : Double.NaN;
  }

  /** Whether the last value read had another prefix. */
  public boolean wasConverted() {
    return converted;
  }

  /** Moves the decimal point: 1.53 kW is 1530 W to the bit. */
  private static double shifted(double value, double places) {
    double scale = 1;
    int decimals = 0;
    for (; decimals < 15 && Math.rint(value * scale) / scale != value; decimals++) {
      scale *= 10;
    }
    double digits = decimals < 15 ? Math.rint(value * scale) : value * scale;
    double power = Math.pow(10, Math.abs(places - decimals));
    return places >= decimals ? digits * power : digits / power;
  }

  private static String base(byte[] bytes) {
    Matcher match = PREFIXED.matcher(text(bytes));
    return match.matches() ? match.group(2) : text(bytes);
  }

  private static double exponentOf(byte @Nullable [] bytes) {
    Matcher match = PREFIXED.matcher(text(bytes));
    return match.matches() && !match.group(1).isEmpty()
        ? EXPONENTS[PREFIXES.indexOf(match.group(1))]
        : 0;
  }

  private static String text(byte @Nullable [] bytes) {
    return bytes == null ? "" : Decoding.text(bytes, 0, bytes.length);
  }
}
