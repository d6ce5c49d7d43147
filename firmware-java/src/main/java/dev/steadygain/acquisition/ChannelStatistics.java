package dev.steadygain.acquisition;

import dev.steadygain.hal.clock.Clock;
import dev.steadygain.hal.source.ReadStatus;
import dev.steadygain.hal.source.Sender;
import dev.steadygain.hal.source.Source;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** What one channel of a source did over a short run of readings. */
public final class ChannelStatistics {
  private static final int FEWEST_READINGS = 3;

  /** Reads that have overrun their time by this much are slow by nature, and are cut short. */
  private static final long SLOW_NANOS = 1_000_000_000;

  private static final long PATIENCE_NANOS = 5_000_000_000L;

  private final long[] outcomes = new long[ReadStatus.values().length];
  private long values;
  private double mean = Double.NaN;
  private double squares;
  private double lowest = Double.NaN;
  private double highest = Double.NaN;
  private double last = Double.NaN;
  private long steps;
  private double squaredSteps;

  private ChannelStatistics() {}

  /**
   * Reads a source so many times, and returns a survey of each channel that it is open for. A
   * source with fewer readings to give in that time is read for longer, until it has given a few.
   */
  public static List<ChannelStatistics> of(
      Source source, int channels, Clock clock, double rate, long reads) {
    List<ChannelStatistics> surveys =
        Stream.generate(ChannelStatistics::new).limit(channels).toList();
    double[] latest = new double[channels];
    ReadStatus[] outcomes = new ReadStatus[channels];
    long end = clock.nanos() + (long) (1e9 * reads / rate);
    if (source instanceof Sender sender) {
      sender.keepEveryReading();
    }
    boolean begun = !(source instanceof Sender);
    for (long read = 0; !(source instanceof Sender sender && sender.hasEnded()); read++) {
      long late = clock.nanos() - end;
      long readings = surveys.stream().mapToLong(ChannelStatistics::readings).min().orElse(0);
      if (!begun && readings > 0) {
        // A sender's time runs from its first row, which waits for its layout to be learned.
        begun = true;
        read = 1;
        end = clock.nanos() + (long) (1e9 * reads / rate);
        late = 0;
      }
      if ((readings >= FEWEST_READINGS && (read >= reads || late > SLOW_NANOS))
          || late > PATIENCE_NANOS) {
        break;
      }
      long next = clock.nanos() + (long) (1e9 / rate);
      source.read(latest, outcomes);
      for (int i = 0; i < channels; i++) {
        surveys.get(i).add(latest[i], outcomes[i]);
      }
      if (List.of(outcomes).contains(ReadStatus.BUS_ERROR)) {
        source.reopen();
      }
      clock.waitUntil(next);
    }
    return surveys;
  }

  private void add(double value, ReadStatus outcome) {
    outcomes[outcome.ordinal()]++;
    if (!outcome.hasValue()) {
      return;
    }
    if (values++ == 0) {
      mean = value;
      lowest = value;
      highest = value;
    } else {
      steps++;
      squaredSteps += (value - last) * (value - last);
    }
    double before = value - mean;
    mean += before / values;
    squares += before * (value - mean);
    lowest = Math.min(lowest, value);
    highest = Math.max(highest, value);
    last = value;
  }

  /** Returns the number of reads that brought a value or a fault. */
  public long readings() {
    return Arrays.stream(outcomes).sum() - count(ReadStatus.NOT_FRESH);
  }

  public long count(ReadStatus outcome) {
    return outcomes[outcome.ordinal()];
  }

  /** Returns the number of readings that had a value. Without one, each figure below is NaN. */
  public long values() {
    return values;
  }

  public double mean() {
    return mean;
  }

  public double lowest() {
    return lowest;
  }

  public double highest() {
    return highest;
  }

  /** Returns the standard deviation of the readings, the signal's own movement included. */
  public double spread() {
    return values < 2 ? Double.NaN : Math.sqrt(squares / (values - 1));
  }

  /** Returns the noise of one reading, from the steps between them, to which drift adds little. */
  public double noise() {
    return Math.sqrt(squaredSteps / (2.0 * steps));
  }
}
