package dev.steadygain.log.series;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Judges from a log's first rows whether a column's values stand for different series. */
final class SeriesEvidence {
  /** A row that has a value of the signal; its time is NaN in a log with none. */
  record Keyed(String key, double time, double value) {}

  private static final double MOMENT = 0.02;

  private final int rows;
  private final Map<String, Keyed> latest = new HashMap<>();
  private final Map<List<String>, Integer> successions = new HashMap<>();
  private int switches;
  private int falls;

  /**
   * How often time stands or falls where the key changes, and from one row of a key to its next.
   */
  private int clashes;

  private int ownClashes;

  /** The summed changes of the signal in the same two places. */
  private double across;

  private double within;

  SeriesEvidence(List<Keyed> keyed) {
    rows = keyed.size();
    Keyed before = null;
    for (Keyed row : keyed) {
      Keyed own = latest.put(row.key, row);
      if (own != null) {
        ownClashes += row.time <= own.time ? 1 : 0;
        within += Math.abs(row.value - own.value);
      }
      if (before != null && !before.key.equals(row.key)) {
        switches++;
        falls += row.time < before.time ? 1 : 0;
        // Series that are sampled together may be stamped a moment apart.
        double moment = own == null ? 0 : Math.max(0, MOMENT * (row.time - own.time));
        clashes += row.time <= before.time + moment ? 1 : 0;
        across += Math.abs(row.value - before.value);
        successions.merge(List.of(before.key, row.key), 1, Integer::sum);
      }
      before = row;
    }
  }

  /** A calendar, unlike a counter, does not start again with each run of an experiment. */
  boolean showsSeveral(SeriesKey.Sign sign, boolean numbers, boolean dated) {
    int keys = latest.size();
    if (keys < 2 || (keys > rows / 2 && (numbers || sign != SeriesKey.Sign.SURE))) {
      return false;
    }
    return switch (sign) {
      case SURE -> true;
      case LIKELY ->
          overlapInTime()
              || (takeTurns() && keys <= SeriesSelection.MAX_LISTED / 3)
              || differInLevel(0.1);
      case WORDS -> overlapInTime() || (takeTurns() && differInLevel(0.3, 2)) || differInLevel(0.3);
      case NUMBERS ->
          (keys <= SeriesSelection.MAX_LISTED
                  && takeTurns()
                  && (overlapInTime() || differInLevel(0.5)))
              || (dated
                  && switches == keys - 1
                  && falls == switches
                  && ownClashes < falls + rows / 100);
    };
  }

  private boolean overlapInTime() {
    return clashes > 2 * ownClashes && clashes >= 0.4 * switches;
  }

  /** Whether the keys come round in an order. */
  private boolean takeTurns() {
    Map<String, Integer> likeliest = new HashMap<>();
    successions.forEach((pair, count) -> likeliest.merge(pair.get(0), count, Math::max));
    return switches > Math.max(4, 0.8 * rows)
        && likeliest.values().stream().mapToInt(Integer::intValue).sum() > 0.8 * switches;
  }

  private boolean differInLevel(double share) {
    return differInLevel(share, 8);
  }

  /** Whether the key often changes, and the signal then leaps by so many of its usual changes. */
  private boolean differInLevel(double share, double ratio) {
    return switches > Math.max(4, share * rows)
        && across / switches > ratio * within / (rows - latest.size());
  }
}
