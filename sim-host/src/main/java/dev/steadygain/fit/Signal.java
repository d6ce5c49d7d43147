package dev.steadygain.fit;

import dev.steadygain.log.LogColumn;
import dev.steadygain.readings.ErrorCode;
import dev.steadygain.readings.ReadingSurvey;
import dev.steadygain.readings.StuckSpell;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.hipparchus.util.ArithmeticUtils;

/**
 * One column of a log as the shapes are fitted to it: its fresh measurements only, with no error
 * code, held value or stuck spell among them.
 */
final class Signal {
  /** A finer step than this share of the noise adds a thousandth to its variance. */
  private static final double NOTABLE_STEP = 0.11;

  /** Stepping through so many empty ticks costs more than stepping by the time. */
  private static final int SPARSE = 16;

  private final LogColumn column;
  private final double rate;
  private final ReadingSurvey survey;
  private final boolean onChange;
  private final Samples fresh;
  private final double[] times;
  private final double[] unwrapped;
  private final SignalScales scales;
  private final Samples samples;
  private final double sampleRate;

  private Signal(
      LogColumn column, double rate, ReadingSurvey survey, boolean onChange, Samples fresh) {
    this.column = column;
    this.rate = rate;
    this.survey = survey;
    this.onChange = onChange;
    this.fresh = fresh;
    int rows = fresh.rows();
    times = IntStream.range(0, rows).mapToDouble(k -> fresh.seconds(k, rate)).toArray();
    unwrapped = IntStream.range(0, rows).mapToDouble(k -> fresh.value(k, 0)).toArray();
    double period = survey.period();
    for (int k = 1; k < rows && period > 0; k++) {
      unwrapped[k] -= period * Math.rint((unwrapped[k] - unwrapped[k - 1]) / period);
    }
    scales = SignalScales.of(unwrapped, times, survey.resolution());
    long[] ticks = fresh.ticks();
    long divisor =
        Math.max(
            1, Arrays.stream(ticks).map(tick -> tick - ticks[0]).reduce(0, ArithmeticUtils::gcd));
    if (fresh.stamped() || scales.period() * rate >= (double) (SPARSE * divisor)) {
      samples = stamped();
      sampleRate = 1 / scales.period();
    } else {
      samples =
          new Samples(
              Arrays.stream(ticks).map(tick -> (tick - ticks[0]) / divisor).toArray(),
              IntStream.range(0, rows).mapToDouble(k -> fresh.value(k, 0)).toArray(),
              1,
              rows);
      sampleRate = rate / (double) divisor;
    }
  }

  /**
   * Takes the fresh measurements from rows of one channel.
   *
   * @param unknowns how many numbers are to be found from them
   */
  static Signal of(
      Samples rows,
      ReadingSurvey survey,
      boolean onChange,
      LogColumn column,
      double rate,
      int unknowns) {
    Samples fresh = rows.select(freshRows(rows, survey, onChange, rate));
    fresh.requireEnough(1, unknowns);
    return new Signal(column, rate, survey, onChange, fresh);
  }

  private static int[] freshRows(
      Samples rows, ReadingSurvey survey, boolean onChange, double rate) {
    double[] codes = survey.errorCodes().stream().mapToDouble(ErrorCode::value).sorted().toArray();
    int every = onChange || survey.heldFor() == 1 ? 1 : survey.heldFor() * survey.spacing();
    StuckSpell spell = onChange ? null : survey.stuck();
    double stuck = spell == null ? Double.POSITIVE_INFINITY : spell.limit();
    int[] kept = new int[rows.rows()];
    int count = 0;
    int runStart = 0;
    for (int k = 0; k < rows.rows(); k++) {
      double value = rows.value(k, 0);
      if (!Double.isFinite(value) || Arrays.binarySearch(codes, value + 0.0) >= 0) {
        continue;
      }
      if (count == 0 || value != rows.value(kept[count - 1], 0)) {
        runStart = count;
        kept[count++] = k;
      } else if (rows.seconds(k, rate) - rows.seconds(kept[runStart], rate) > stuck) {
        count = runStart + 1;
      } else if (rows.ticks()[k] - rows.ticks()[kept[count - 1]] >= every) {
        kept[count++] = k;
      }
    }
    return Arrays.copyOf(kept, count);
  }

  private Samples stamped() {
    double[] values = new double[2 * times.length];
    Arrays.setAll(values, i -> i % 2 == 0 ? fresh.value(i / 2, 0) : times[i / 2] - times[0]);
    return new Samples(
        LongStream.range(0, times.length).toArray(), values, 1, 0, true, times.length);
  }

  /** Returns one measurement in so many. */
  Signal thinned(int stride) {
    int[] rows = IntStream.range(0, count() / stride).map(k -> k * stride).toArray();
    return new Signal(column, rate, survey, onChange, fresh.select(rows));
  }

  LogColumn column() {
    return column;
  }

  /** Returns the rate of the model that is to be written. */
  double rate() {
    return rate;
  }

  ReadingSurvey survey() {
    return survey;
  }

  int count() {
    return times.length;
  }

  double[] times() {
    return times;
  }

  /** Returns the readings, with whole turns added so that they do not wrap. */
  double[] unwrapped() {
    return unwrapped;
  }

  SignalScales scales() {
    return scales;
  }

  /** Returns the measurements, on the coarsest grid that holds them. */
  Samples samples() {
    return samples;
  }

  /** Returns the ticks a second of that grid. */
  double sampleRate() {
    return sampleRate;
  }

  /** Returns the step for the key {@code resolution}, or 0 if it is too fine to matter. */
  double resolution() {
    double step = survey.resolution();
    return step > NOTABLE_STEP * scales.quietJitter() || survey.dwell() > 1 ? step : 0;
  }

  /** Returns the keys that keep what is no fresh measurement from the filter. */
  List<SensorKeys.Key> screening() {
    List<SensorKeys.Key> keys = new ArrayList<>(SensorKeys.screening(survey, onChange));
    if (!onChange && survey.heldFor() == 1 && survey.spacing() > 1) {
      keys.add(
          SensorKeys.every(survey.spacing(), "one row in " + survey.spacing() + " has a reading"));
    }
    return keys;
  }
}
