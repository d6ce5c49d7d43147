package dev.steadygain.watch;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringTokenizer;

/** Counts the words of the status column, in bounded memory whatever the words are. */
final class FaultCounts {
  static final int KINDS = 64;
  private static final int MAX_WORD = 100;

  private final Map<String, Long> counts = new LinkedHashMap<>();

  void add(String status) {
    for (StringTokenizer words = new StringTokenizer(status); words.hasMoreTokens(); ) {
      String word = words.nextToken();
      boolean fits =
          counts.containsKey(word) || (counts.size() < KINDS && word.length() <= MAX_WORD);
      counts.merge(fits ? word : "other", 1L, Long::sum);
    }
  }

  Map<String, Long> snapshot() {
    return new LinkedHashMap<>(counts);
  }
}
