package dev.steadygain.readings;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Tallies the values to which readings jump and from which they jump straight back. One that recurs
 * exactly, with no others near it, is an error code. A load that is switched off also jumps to one
 * exact value, but stays there, so most codes must be brief.
 */
final class Excursions {
  /** What drivers and loggers give for no reading, and no signal gives for long. In order. */
  private static final double[] SENTINELS = {
    -9.9e37,
    -2147483648.0,
    -999_999,
    -99_999,
    -32_768,
    -32_767,
    -9999.9,
    -9999,
    -7999,
    -6999,
    -3276.8,
    -999.99,
    -999.9,
    -999,
    -327.68,
    -273.15,
    -127,
    -99.99,
    -99.9,
    327.67,
    655.35,
    999.9,
    999.99,
    3276.7,
    6553.5,
    8190,
    8191,
    9999,
    9999.9,
    65_535,
    99_999,
    999_999,
    2147483647,
    4294967295.0,
    9.9e37
  };

  /** Codes that are ordinary readings too. A DS18B20 gives 85 until its first conversion. */
  private static final double[] SUSPECTS = {-99, -1, 0, 85, 255, 999, 1023, 4095, 32_767};

  private static final int MAX_TALLIES = 64;
  private static final int MAX_CODES = 8;

  private static final class Tally {
    double value;
    double firstTime;
    double nearest;
    long visits;
    long briefVisits;
    long readings;
  }

  private final double leastJump;
  private final double period;
  private final long brief;
  private final double briefSeconds;
  private final Tally[] tallies = new Tally[MAX_TALLIES];
  private double calmLow = Double.POSITIVE_INFINITY;
  private double calmHigh = Double.NEGATIVE_INFINITY;
  private long readings;
  private double before = Double.NaN;
  private double value = Double.NaN;
  private long length;
  private double start;

  /** Takes its idea of a jump, and of a brief run, from the first runs. */
  Excursions(Runs first, double period) {
    Runs plain = first.without(Excursions::isSentinel);
    long[] lengths = plain.sortedLengths();
    this.period = period;
    leastJump = plain.leastJump(period);
    // Readings that are held make every run longer, but long runs of a quiet signal are no holds.
    brief = 2 * (lengths.length < 20 ? 1 : Math.min(10, lengths[lengths.length / 10]));
    // In a log that is written on change, one row may stand for hours.
    briefSeconds = 3 * (double) brief * plain.typicalDuration();
    Arrays.setAll(tallies, i -> new Tally());
  }

  static boolean isSentinel(double value) {
    return Arrays.binarySearch(SENTINELS, value) >= 0;
  }

  /** Takes the next run, and with it judges the one before. NaN is the end of the log. */
  void add(double next, long nextLength, double nextStart) {
    readings += length;
    double in = Wrap.shortest(value - before, period);
    double out = Wrap.shortest(value - next, period);
    if (Math.abs(in) <= leastJump || Math.abs(out) <= leastJump) {
      calmLow = value < calmLow ? value : calmLow;
      calmHigh = value > calmHigh ? value : calmHigh;
    } else if (!Double.isNaN(value)) {
      judge(next, in, out, length <= brief && nextStart - start <= briefSeconds);
    }
    before = value;
    value = next;
    length = nextLength;
    start = nextStart;
  }

  /** A neighbour that is itself a code, or is past the log's end, says nothing. */
  private void judge(double next, double in, double out, boolean isBrief) {
    boolean hasBefore = !Double.isNaN(before) && !isSentinel(before);
    boolean hasAfter = !Double.isNaN(next) && !isSentinel(next);
    double jump = Math.min(Math.abs(hasBefore ? in : out), Math.abs(hasAfter ? out : in));
    boolean returns = !hasBefore || !hasAfter || Math.abs(in - out) < jump / 2;
    if (!isSentinel(value) && (!returns || (!hasBefore && !hasAfter))) {
      return;
    }
    Tally tally = tallyOf(value);
    tally.visits++;
    tally.briefVisits += isBrief ? 1 : 0;
    tally.readings += length;
    tally.nearest = jump < tally.nearest ? jump : tally.nearest;
  }

  /** A value not yet seen takes the place of the rarest. */
  private Tally tallyOf(double wanted) {
    Tally rarest = tallies[0];
    for (Tally tally : tallies) {
      if (tally.visits > 0 && tally.value == wanted) {
        return tally;
      }
      rarest = tally.visits < rarest.visits ? tally : rarest;
    }
    rarest.value = wanted;
    rarest.firstTime = start;
    rarest.nearest = Double.MAX_VALUE;
    rarest.visits = 0;
    rarest.briefVisits = 0;
    rarest.readings = 0;
    return rarest;
  }

  /** Returns the codes, the commonest first. */
  List<ErrorCode> codes() {
    return Arrays.stream(tallies)
        .filter(tally -> tally.visits > 0 && isCode(tally))
        .map(tally -> new ErrorCode(tally.value, tally.readings, tally.firstTime))
        .sorted(Comparator.comparingLong(ErrorCode::count).reversed())
        .limit(MAX_CODES)
        .toList();
  }

  private boolean isCode(Tally tally) {
    long alike =
        Arrays.stream(tallies)
            .filter(other -> other.value != tally.value && !isSentinel(other.value))
            .filter(other -> Math.abs(other.value - tally.value) < tally.nearest / 8)
            .mapToLong(other -> other.visits)
            .sum();
    boolean apart = tally.value < calmLow - leastJump || tally.value > calmHigh + leastJump;
    if (3 * alike >= tally.visits) {
      return false;
    }
    if (isSentinel(tally.value) && apart) {
      return true;
    }
    boolean suspect = Arrays.binarySearch(SUSPECTS, tally.value) >= 0;
    int needed = !suspect ? 4 : apart ? 1 : 3;
    return tally.visits >= needed
        && 4 * tally.briefVisits >= tally.visits
        && 2 * tally.readings < readings;
  }
}
