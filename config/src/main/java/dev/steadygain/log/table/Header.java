package dev.steadygain.log.table;

import dev.steadygain.log.text.Cells;
import dev.steadygain.log.text.Dialect;
import dev.steadygain.log.text.Dialect.CellKind;
import dev.steadygain.log.text.LineStamp;
import dev.steadygain.log.text.TextLine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;

/** Finds the names and units of the columns among the lines above a table. */
final class Header {
  private static final int MAX_DISTANCE = 12;
  private static final Pattern NUMBER = Pattern.compile("[-+]?[\\d.,:/ -]*\\d([eE][-+]?\\d+)?");

  /** A line drawn under the names. */
  private static final Pattern RULE = Pattern.compile("[|+ ]{0,3}[-=]{3}[-=+|:\\s]*");

  private final Dialect dialect;
  private final RowShape shape;
  private final List<String> wanted;

  /** Whether the first column could be a time. */
  private final boolean firstRises;

  private final Cells cells = new Cells();
  private List<String> names = List.of();
  private List<String> units = List.of();
  private String fault = "";

  Header(Dialect dialect, RowShape shape, List<String> wanted, boolean firstRises) {
    this.firstRises = firstRises;
    this.dialect = dialect;
    this.shape = shape;
    this.wanted = wanted;
  }

  /**
   * Returns the index of the header's last line, or -1 if there is none.
   *
   * @param isSettings whether the line at an index holds the values of another, smaller table
   */
  int find(List<TextLine> above, IntPredicate isSettings) {
    List<Integer> near = new ArrayList<>();
    for (int i = above.size() - 1; i >= 0 && near.size() < MAX_DISTANCE; i--) {
      if (isSettings.test(i)) {
        break;
      }
      if (!texts(above.get(i)).isEmpty() && !RULE.matcher(above.get(i).text()).matches()) {
        near.add(i);
      }
    }
    int found = -1;
    int bestRank = 0;
    for (int k = 0; k < near.size(); k++) {
      TextLine line = above.get(near.get(k));
      List<String> texts = texts(line);
      List<String> below = k == 0 ? List.of() : texts(above.get(near.get(k - 1)));
      boolean overUnits = isUnits(below) && !holdsWanted(below);
      int rank = rank(line, texts, overUnits, k == 0);
      if (rank > bestRank) {
        bestRank = rank;
        names = texts;
        units = overUnits ? below : List.of();
        found = near.get(overUnits ? k - 1 : k);
      }
    }
    if (found < 0 && !near.isEmpty()) {
      TextLine line = above.get(near.get(0));
      int count = texts(line).size();
      if (count > 1 && count == shape.width() - 1) {
        fault =
            "Line "
                + line.number
                + " is one name short of a header for the "
                + shape.width()
                + " columns";
      }
    }
    // A board that resets prints its header again.
    for (int i = 0; i < found; i++) {
      if (above.get(i).text().equals(above.get(found).text())) {
        return i;
      }
    }
    return found;
  }

  String fault() {
    return fault;
  }

  List<Heading> headings() {
    List<Heading> headings = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      Heading heading = i < shape.margin() ? Heading.NONE : Heading.of(names.get(i));
      headings.add(i < units.size() ? heading.orUnit(units.get(i)) : heading);
    }
    return headings;
  }

  /** How surely a line names the columns; 0 if it cannot. */
  private int rank(TextLine line, List<String> texts, boolean overUnits, boolean nearest) {
    int[] live = shape.live();
    long named = Arrays.stream(live).filter(i -> !at(texts, i).isEmpty()).count();
    long numbers = Arrays.stream(live).filter(i -> NUMBER.matcher(at(texts, i)).matches()).count();
    boolean loose =
        live.length == (LineStamp.end(line) < 0 ? 1 : 2) || dialect.splitter().splitsAt(' ');
    if (named < Math.max(1, live.length - 1)
        || texts.size() < shape.needed()
        || numbers == named
        || (loose && texts.size() > shape.width() + (shape.width() > 1 ? 1 : 0))
        || (numbers > 0 && !overUnits && !namesChannels(texts))) {
      return 0;
    }
    if (holdsWanted(texts)) {
      return 4;
    }
    if (line.isComment() && loose) {
      boolean prose = live.length == 1 && Heading.of(texts.get(0)).name().contains(" ");
      return nearest && !prose && texts.size() == shape.width() ? 1 : 0;
    }
    // An instrument's settings may look like names over units, but do not start with the time.
    String first = at(texts, live[0]);
    boolean timeFirst =
        nearest
            && !Heading.isUnit(first)
            && (TimeNames.isTime(Heading.of(first)) || TimeNames.isIndex(Heading.of(first)));
    return line.isComment() ? 1 : overUnits || timeFirst ? 3 : 2;
  }

  /** A header such as {@code x-axis,1,2}, unlike a setting such as {@code Points,1000}. */
  private static boolean namesChannels(List<String> texts) {
    return TimeNames.isTime(Heading.of(texts.get(0)))
        && texts.stream().skip(1).allMatch(text -> text.matches("\\d{1,2}|.*\\p{L}.*"));
  }

  private boolean holdsWanted(List<String> texts) {
    return texts.stream()
        .map(Heading::of)
        .anyMatch(
            heading ->
                wanted.stream()
                    .anyMatch(name -> heading.fit(name) > 1 && !Heading.isUnit(heading.text())));
  }

  private boolean isUnits(List<String> texts) {
    List<String> given =
        Arrays.stream(shape.live()).mapToObj(i -> at(texts, i)).filter(t -> !t.isEmpty()).toList();
    long known = given.stream().filter(Heading::isUnit).count();
    boolean timeFirst = !given.isEmpty() && given.get(0).matches("(?i)t|time\\b.*");
    return known > 0 && 2 * known >= given.size() && !timeFirst;
  }

  private List<String> texts(TextLine line) {
    String text = line.isComment() ? line.text().replaceFirst("^\\s*(#+|%+|//)", "") : line.text();
    List<String> texts = dialect.texts(TextLine.of(text), cells);
    if (LineStamp.end(line) >= 0 && !texts.isEmpty()) {
      // A serial monitor stamps the header too.
      texts.set(0, "time");
    }
    return texts.size() == shape.width() ? texts : aligned(text, texts);
  }

  /** Lines up the names with the columns, where the header is not separated as the rows are. */
  private List<String> aligned(String text, List<String> texts) {
    List<String> filled = texts.stream().filter(name -> !name.isEmpty()).toList();
    int[] live = shape.live();
    if (dialect.splitter().splitsAt('\t')
        && filled.size() == live.length
        && shape.margin() == 0
        && !shape.kinds().contains(CellKind.TEXT)
        && (texts.size() > shape.width() || live[live.length - 1] >= texts.size())) {
      // Tabs were doubled to line things up on a screen.
      List<String> spread = new ArrayList<>(Collections.nCopies(shape.width(), ""));
      for (int i = 0; i < live.length; i++) {
        spread.set(live[i], filled.get(i));
      }
      return spread;
    }
    if (texts.size() == shape.width() - 1
        && shape.kind(0) == CellKind.STAMP
        && shape.kind(1) == CellKind.STAMP
        && TimeNames.isTime(Heading.of(texts.get(0)))) {
      // One name heads both the date and its clock time.
      texts.add(1, "");
      return texts;
    }
    if (texts.size() == shape.width() - 1
        && texts.size() < shape.needed()
        && firstRises
        && holdsWanted(texts)
        && !TimeNames.isTime(Heading.of(texts.get(0)))) {
      // The time, or R's row number, has no name.
      texts.add(0, "");
      return texts;
    }
    if (!dialect.splitter().splitsAt(' ')) {
      List<String> parts = List.of(text.strip().split(" ?[,;\t] ?", -1));
      boolean names = holdsWanted(parts) || TimeNames.isTime(Heading.of(parts.get(0)));
      return texts.size() == 1 && parts.size() == shape.width() && names ? parts : texts;
    }
    for (String gap : List.of("\\s++(?![(\\[])", "\\s{2,}|\\t", " ?[,;] ?")) {
      List<String> parts = List.of(text.strip().split(gap, -1));
      if (parts.size() == shape.width()) {
        return parts;
      }
    }
    return texts;
  }

  private static String at(List<String> texts, int column) {
    return column < texts.size() ? texts.get(column) : "";
  }
}
