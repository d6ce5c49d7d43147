package dev.steadygain.log.table;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a column's heading says about time. */
public final class TimeNames {
  private static final Pattern TIME =
      Pattern.compile(
          "t|ts|timer|(date|up|run|unix|epoch)?time(stamp)?s?|stamp|elapsed|epoch|unix|date|year"
              + "|zeit(stempel)?|uhrzeit|temps|tiempo|tempo|tijd|czas|время|时间|時間");
  private static final Pattern INDEX =
      Pattern.compile(
          "|i|k|n|no|nr|id|idx|index|row|seq|sequence|step|ticks?|scan|frame|record|unnamed0"
              + "|samples?(no|nr|number|index|id)?");

  private TimeNames() {}

  public static boolean isTime(Heading heading) {
    List<String> words = words(heading.name());
    TimeScale unit = TimeScale.named(heading.unit());
    if (words.isEmpty() || (words.size() == 1 && words.get(0).length() == 1)) {
      // T (°C) is a temperature.
      return unit == null
          ? heading.unit().isEmpty() && words.equals(List.of("t"))
          : unit != TimeScale.INDEX;
    }
    TimeScale alone = TimeScale.named(heading.name());
    return words.stream().anyMatch(word -> word.length() > 1 && TIME.matcher(word).matches())
        || (words.get(0).equals("t") && scale(heading) != null)
        || (alone != null && alone != TimeScale.INDEX && !words.get(0).matches("hr|min"))
        || Heading.key(heading.name()).matches("xaxis|xvalue|tst|secondselapsed|tvsec");
  }

  public static boolean isIndex(Heading heading) {
    return TimeScale.named(heading.unit()) == TimeScale.INDEX
        || (!heading.text().isEmpty() && INDEX.matcher(Heading.key(heading.name())).matches());
  }

  /** The unit that the heading states, as in "Time (ms)", "time_us" or "millis". */
  public static @Nullable TimeScale scale(Heading heading) {
    TimeScale unit = TimeScale.named(heading.unit());
    List<String> words = words(heading.name());
    if (unit != null || words.isEmpty()) {
      return unit;
    }
    String last = words.get(words.size() - 1);
    if (Heading.key(heading.name()).matches("xvalue|secondselapsed")) {
      return TimeScale.SECONDS;
    }
    return last.length() == 1 && words.size() == 1 ? null : TimeScale.named(last);
  }

  private static List<String> words(String name) {
    return Pattern.compile("[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})")
        .splitAsStream(name)
        .filter(word -> !word.isEmpty())
        .map(word -> word.toLowerCase(Locale.ROOT))
        .toList();
  }
}
