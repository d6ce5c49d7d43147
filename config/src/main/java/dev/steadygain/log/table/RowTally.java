package dev.steadygain.log.table;

import dev.steadygain.log.text.LogText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Counts what befell a log's rows, and remembers where each thing first happened. */
public final class RowTally {
  /** Something to tell the user. */
  public enum Event {
    TEXT(true, "line", "of text among the rows"),
    HEADER(true, "line", "repeating the header, as after a reset"),
    SEPARATORS(true, "row", "of separators alone"),
    WRONG_WIDTH(true, "row", "with too few or too many fields"),
    NO_TIME(true, "row", "with no readable time"),
    REPEATED(true, "row", "with a repeated time"),
    BACKWARD(true, "row", "whose time goes backward"),
    STRAY(true, "row", "whose time is far out of sequence"),
    CROWDED(true, "row", "too soon after the one before, which --timing stamps would keep"),
    SUPERSEDED(
        true, "row", "overtaken by the next before a tick came, which a higher rate would keep"),
    TORN(true, "line", "torn by a run of NUL bytes, as after a power cut"),

    NO_VALUE(false, "row", "with nothing in the chosen columns, passed over"),
    GATHERED(false, "row", "joined to the one before, whose empty cells it fills"),
    WRONG_DATE(false, "row", "with a wrong date, placed by the time of day"),
    BAD_DATE(false, "row", "with a bad date, placed evenly between its neighbours"),
    CLOCK_SET(false, "setting", "of a clock that had no date, after which the rows follow on"),
    PUT_BACK(false, "hour", "that the clock repeats at the end of summer time, followed through"),
    COARSE(false, "row", "whose time has too few digits, spread evenly"),
    BURST(
        false,
        "row",
        "stamped in a burst, as after a buffered upload; if they were sampled evenly, give --time"
            + " none"),
    CONVERTED(false, "value", "with another prefix to its unit, converted"),
    RESTART(false, "restart", "of the run"),
    CUT(true, "line", "at the end that has no line end and seems cut short"),
    BLANK(false, "blank line", "among the values, not taken as missing; write NaN for that"),
    MISSING(false, "value", "missing"),
    UNREADABLE(false, "value", "unreadable or in another unit, taken as missing"),
    RESET(false, "reset", "of the time, after which the rows follow on at the next tick"),
    WRAP(false, "wrap-around", "of the clock or counter, followed through"),
    UNTERMINATED(false, "row", "at the end has no line end, but looks whole and was used");

    private final boolean skips;
    private final String thing;
    private final String why;

    Event(boolean skips, String thing, String why) {
      this.skips = skips;
      this.thing = thing;
      this.why = why;
    }
  }

  /** Up to so many lines are named. */
  private static final int NAMED = 5;

  private final long[] counts = new long[Event.values().length];
  private final long[][] firstLines = new long[counts.length][NAMED];
  private long skipped;
  private long otherSeries;
  private long gaps;
  private long gapTicks;
  private long firstGapLine;

  public void add(Event event, long line) {
    int index = event.ordinal();
    long[] lines = firstLines[index];
    if (counts[index] < NAMED || line < lines[NAMED - 1]) {
      int kept = (int) Math.min(counts[index], NAMED - 1);
      lines[kept] = line;
      Arrays.sort(lines, 0, kept + 1);
    }
    counts[index]++;
    skipped += event.skips ? 1 : 0;
  }

  public void addOtherSeries(long count) {
    otherSeries += count;
  }

  public long count(Event event) {
    return counts[event.ordinal()];
  }

  public void gap(long ticks, long line) {
    firstGapLine = gaps++ == 0 ? line : firstGapLine;
    gapTicks += ticks;
  }

  public long skipped() {
    return skipped;
  }

  public List<String> describe(long used) {
    List<String> lines = new ArrayList<>();
    lines.add(LogText.count(used, "row") + " used, " + skipped + " skipped");
    if (otherSeries > 0) {
      lines.add("  " + LogText.count(otherSeries, "row") + " of other series, passed over");
    }
    for (Event event : Event.values()) {
      long count = counts[event.ordinal()];
      if (count > 0) {
        lines.add(
            (event.skips ? "  skipped " : "  ")
                + LogText.count(count, event.thing)
                + " "
                + event.why
                + where(count, firstLines[event.ordinal()]));
      }
    }
    if (gaps > 0) {
      lines.add(
          "  "
              + LogText.count(gaps, "gap")
              + ", "
              + LogText.count(gapTicks, "tick")
              + " with no row"
              + where(gaps, firstGapLine)
              + (gapTicks > used ? ": most samples are missing" : ""));
    }
    return lines;
  }

  private static String where(long count, long[] lines) {
    return count == 1 || count > NAMED
        ? where(count, lines[0])
        : Arrays.stream(lines, 0, (int) count)
            .mapToObj(Long::toString)
            .collect(Collectors.joining(", ", " (lines ", ")"));
  }

  private static String where(long count, long line) {
    return (count == 1 ? " (line " : " (first at line ") + line + ")";
  }
}
