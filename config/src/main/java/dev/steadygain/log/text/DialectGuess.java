package dev.steadygain.log.text;

import dev.steadygain.error.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds a log's dialect: the plainest one under which the most digits belong to values. */
public final class DialectGuess {
  private static final int JUDGED_LINES = 200;
  private static final Pattern PAIR = Pattern.compile("\\s*-?\\d+(,\\d+)?([eE][-+]?\\d+)?\\s*");

  private final List<TextLine> sample;
  private final List<TextLine> judged;
  private final TextHints hints;
  private final Cells cells = new Cells();
  private final TimestampParser stamps = new TimestampParser();

  public DialectGuess(List<TextLine> sample, TextHints hints) {
    this.sample = sample;
    this.hints = hints;
    List<TextLine> numeric =
        sample.stream()
            .filter(line -> !line.isComment() && digits(line.bytes, line.start, line.end) > 0)
            .toList();
    // Settings and titles stand at the top, so the lower half is the best witness.
    int from = Math.max(numeric.size() / 2, numeric.size() - JUDGED_LINES);
    judged = numeric.subList(numeric.size() <= 4 ? 0 : from, numeric.size());
  }

  public Dialect best() {
    NamedSplitter named = hints.delimiter() == null ? NamedSplitter.learn(sample) : null;
    if (named != null) {
      return new Dialect(named, numbers(marks(hints.decimal()).charAt(0), false));
    }
    List<Dialect> candidates = new ArrayList<>();
    char[] marks = marks(hints.decimal()).toCharArray();
    char[] delimiters = delimiters(hints.delimiter(), marks[0]).toCharArray();
    for (boolean grouped : new boolean[] {false, true}) {
      for (char delimiter : delimiters) {
        for (char mark : marks) {
          candidates.add(new Dialect(new DelimitedSplitter(delimiter), numbers(mark, grouped)));
        }
      }
    }
    for (char mark : hints.delimiter() == null ? marks : new char[0]) {
      candidates.add(
          new Dialect(LabelledSplitter.learn(sample, mark == ','), numbers(mark, false)));
    }
    for (char delimiter : delimiters) {
      for (char mark : marks) {
        candidates.add(new Dialect(new DelimitedSplitter(delimiter, true), numbers(mark, false)));
      }
    }
    for (char delimiter : marks.length > 1 ? delimiters : new char[0]) {
      // A script may write its times with points, and its readings as the locale does.
      if (delimiter == ';' || delimiter == '\t') {
        candidates.add(
            new Dialect(new DelimitedSplitter(delimiter), numbers(NumberParser.EITHER, false)));
      }
    }
    Dialect best = candidates.get(0);
    double most = 0;
    for (Dialect candidate : candidates) {
      double score = score(candidate);
      // "a: 1 b: 2" splits as well at spaces, but its labels may come and go.
      boolean labelsWinTie =
          candidate.splitter() instanceof LabelledSplitter && best.splitter().splitsAt(' ');
      if (score > most || (score == most && labelsWinTie)) {
        best = candidate;
        most = score;
      }
    }
    return hints.decimal() == null ? withMarkSettled(best) : best;
  }

  private Dialect withMarkSettled(Dialect best) {
    if (!(best.splitter() instanceof DelimitedSplitter splitter)) {
      return best;
    }
    if (splitter.delimiter() == ',') {
      return hints.delimiter() == null && isOneColumnWithDecimalCommas()
          ? new Dialect(new DelimitedSplitter(DelimitedSplitter.NONE), numbers(',', false))
          : best;
    }
    Dialect comma = new Dialect(splitter, numbers(',', false));
    Dialect point = new Dialect(splitter, numbers('.', false));
    return score(comma) == score(best) && score(point) == score(best)
        ? new Dialect(splitter, numbers(NumberParser.EITHER, false))
        : best;
  }

  private NumberParser numbers(char mark, boolean grouped) {
    return new NumberParser(mark, grouped, hints.rounding());
  }

  private double score(Dialect dialect) {
    double score = 0;

    for (TextLine line : judged) {
      if (splits(dialect, line)) {
        for (int i = 0; i < cells.count; i++) {
          Dialect.CellKind kind = dialect.kind(cells, i, stamps);
          if (kind == Dialect.CellKind.NUMBER || kind == Dialect.CellKind.STAMP) {
            score += digits(cells.bytes, cells.start(i), cells.end(i));
          }
        }
      }
    }
    dialect.restart();
    return score;
  }

  /** Under the wrong delimiter, a wide row may be one field that is past the limit. */
  private boolean splits(Dialect dialect, TextLine line) {
    try {
      return dialect.splitter().split(line, cells);
    } catch (InputException e) {
      return false;
    }
  }

  /** Lines such as {@code 3,25} are two whole numbers or one with a decimal comma. */
  private boolean isOneColumnWithDecimalCommas() {
    List<String> texts = sample.stream().map(TextLine::text).toList();
    List<String> rows = texts.stream().filter(PAIR.asMatchPredicate()).toList();
    List<String> pairs = rows.stream().filter(row -> row.contains(",")).map(String::strip).toList();
    long alike = judged.stream().map(TextLine::text).filter(PAIR.asMatchPredicate()).count();
    if (pairs.size() <= rows.size() / 10 || alike < 0.7 * judged.size()) {
      return false;
    }
    for (int i = texts.indexOf(rows.get(0)) - 1; i >= 0; i--) {
      if (!sample.get(i).isBlank()) {
        if (texts.get(i).contains(",") || !sample.get(i).isComment()) {
          return !texts.get(i).contains(",");
        }
        break;
      }
    }
    List<String> tails = pairs.stream().map(pair -> pair.substring(pair.indexOf(',') + 1)).toList();
    if (pairs.size() < 0.95 * rows.size() - 1
        || pairs.stream().anyMatch(pair -> pair.startsWith("-0,"))
        || tails.stream().anyMatch(tail -> tail.matches("0\\d.*|.*[eE].*"))) {
      return true;
    }
    boolean ragged = tails.stream().map(String::length).distinct().count() > 1;
    if ((ragged && tails.stream().anyMatch(tail -> tail.endsWith("0")))
        || rises(pairs)
        || hints.wantsTwoColumns()) {
      return false;
    }
    throw new InputException(
        "a line such as "
            + LogText.quote(pairs.get(0))
            + " may be two columns or one number;"
            + " give --delimiter , for two, or --decimal comma for one");
  }

  /** Whether the part before the comma climbs from row to row, as a time does. */
  private static boolean rises(List<String> pairs) {
    double[] heads =
        pairs.stream()
            .mapToDouble(pair -> Double.parseDouble(pair.substring(0, pair.indexOf(','))))
            .toArray();
    long rises = IntStream.range(1, heads.length).filter(i -> heads[i] > heads[i - 1]).count();
    return rises > 0 && (double) rises >= 0.9 * (heads.length - 1);
  }

  private static String marks(@Nullable String decimal) {
    return switch (decimal == null ? "" : decimal.toLowerCase(Locale.ROOT)) {
      case "" -> ".,";
      case ".", "point", "dot" -> ".";
      case ",", "comma" -> ",";
      default -> throw new InputException("--decimal takes point or comma, not " + decimal);
    };
  }

  private static String delimiters(@Nullable String given, char mark) {
    if (given == null) {
      return mark == ',' ? ";\t| ," : ",;\t| ";
    }
    return switch (given.toLowerCase(Locale.ROOT)) {
      case "tab", "\\t" -> "\t";
      case "space" -> " ";
      case "comma" -> ",";
      case "semicolon" -> ";";
      default -> {
        if (!given.matches("[\\p{Punct} \t&&[^\".+-]]")) {
          throw new InputException(
              "--delimiter takes one punctuation character, tab or space, not " + given);
        }
        yield given;
      }
    };
  }

  private static int digits(byte[] bytes, int from, int to) {
    int digits = 0;
    for (int i = from; i < to; i++) {
      digits += Cells.isDigit(bytes[i]) ? 1 : 0;
    }
    return digits;
  }
}
