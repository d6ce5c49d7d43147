package dev.steadygain.log.text;

import dev.steadygain.error.InputException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives a column to each name that a {@link LineFormat} finds in the first lines of a log. */
final class NamedSplitter implements Splitter {
  private final LineFormat format;
  private final NamedFields fields = new NamedFields();

  private NamedSplitter(LineFormat format, List<TextLine> lines) {
    this.format = format;
    Cells cells = new Cells();
    lines.forEach(line -> split(line, cells));
    fields.stopLearning();
    restart();
  }

  /** Every such format. The first that suits a log reads it. */
  private static List<LineFormat> formats() {
    return List.of(
        new EsphomeFormat(), new MqttJsonFormat(), new InfluxFormat(), new IndentedFormat());
  }

  /** Returns null if the lines are in none of the formats. */
  static @Nullable NamedSplitter learn(List<TextLine> sample) {
    List<TextLine> lines =
        sample.stream().filter(line -> !line.isBlank() && !line.isComment()).toList();
    List<String> texts = lines.stream().map(TextLine::text).toList();
    return formats().stream()
        .filter(format -> format.suits(texts))
        .map(format -> new NamedSplitter(format, lines))
        .filter(splitter -> !splitter.headings().isEmpty())
        .findFirst()
        .orElse(null);
  }

  @Override
  public boolean split(TextLine line, Cells cells) {
    LineFormat.Scan scan;
    try {
      scan = format.scan(line, fields);
    } catch (InputException e) {
      throw new InputException("line " + line.number + ": " + e.getMessage(), e);
    }
    if (scan == LineFormat.Scan.PART) {
      return false;
    }
    if (scan == LineFormat.Scan.ROW) {
      fields.copyTo(cells, line.number);
    } else {
      cells.holdText(line.number);
    }
    fields.clear();
    return true;
  }

  @Override
  public List<String> headings() {
    return fields.headings();
  }

  @Override
  public void restart() {
    fields.clear();
  }

  @Override
  public String describe() {
    return format.describe();
  }
}
