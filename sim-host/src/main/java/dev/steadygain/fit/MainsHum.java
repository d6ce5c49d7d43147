package dev.steadygain.fit;

import dev.steadygain.error.InputException;
import dev.steadygain.expression.NumberText;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The mains' hum in a signal.
 *
 * @param leeway how far the frequency may be from the one found
 */
record MainsHum(double frequency, double leeway, List<Harmonic> harmonics) {
  /**
   * A multiple of the mains' frequency.
   *
   * @param halfSeen whether it folds to half the rate, where only one of its two phases shows
   */
  record Harmonic(int order, double amplitude, boolean halfSeen) {}

  private static final double[] MAINS = {50, 60};
  private static final int MAX_ORDER = 15;
  private static final int MAX_HARMONICS = 5;

  /** Below this rate the mains' own drift smears its hum over all the band. */
  private static final double MIN_RATE = 8;

  /** Returns the hum that stands out of the signal's spectrum at 50 or 60 Hz, or null. */
  static @Nullable MainsHum find(Signal signal) {
    Spectrum spectrum = new Spectrum(signal);
    if (spectrum.rate() < MIN_RATE || spectrum.resolution() > 15) {
      return null;
    }
    // Among folded frequencies, a wide search would take some true oscillation for hum.
    return strongest(
        spectrum,
        DoubleStream.of(MAINS)
            .flatMap(mains -> around(spectrum, mains, spectrum.rate() > 2.5 * mains ? 1 : 0.2)));
  }

  /** Returns the hum of a signal that is said to have one, by a clock that may be far out. */
  static MainsHum assume(Signal signal) {
    Spectrum spectrum = new Spectrum(signal);
    MainsHum found = find(signal);
    if (found == null) {
      found = strongest(spectrum, around(spectrum, 55, spectrum.rate() > 160 ? 15 : 0));
    }
    if (found != null) {
      return found;
    }
    double mains =
        DoubleStream.of(MAINS)
            .filter(spectrum::isApartFromLevel)
            .boxed()
            .max(Comparator.comparingDouble(spectrum::prominence))
            .orElseThrow(
                () ->
                    new InputException(
                        "In this log mains hum cannot be told from the level: at "
                            + NumberText.brief(spectrum.rate())
                            + " samples a second, 50 and 60 Hz look constant or nearly so. Record"
                            + " for some seconds at a rate that divides neither, such as 128, or"
                            + " leave out --shape."));
    return new MainsHum(mains, 0.5, List.of(harmonic(spectrum, mains, 1)));
  }

  private static DoubleStream around(Spectrum spectrum, double centre, double reach) {
    double step = spectrum.resolution() / 2;
    int steps = (int) (reach / step);
    return reach == 0
        ? DoubleStream.empty()
        : IntStream.rangeClosed(-steps, steps).mapToDouble(k -> centre + k * step);
  }

  /** A rectifier's ripple and a lamp's flicker have nothing at the mains' own frequency. */
  private static @Nullable MainsHum strongest(Spectrum spectrum, DoubleStream frequencies) {
    record Line(double mains, int order, double amplitude) {}
    Line best =
        frequencies
            .boxed()
            .flatMap(
                mains ->
                    IntStream.of(1, 2)
                        .filter(order -> spectrum.isApartFromLevel(order * mains))
                        .mapToObj(
                            order -> new Line(mains, order, spectrum.amplitude(order * mains))))
            // Of two that fold to one place, the lower order is the likelier.
            .sorted(
                Comparator.comparingDouble(line -> -line.amplitude() / (1 + 0.1 * line.order())))
            .limit(4)
            .filter(line -> spectrum.hasLine(line.order() * line.mains()))
            .findFirst()
            .orElse(null);
    if (best == null) {
      return null;
    }
    double mains = spectrum.peakNear(best.order() * best.mains()) / best.order();
    List<Harmonic> harmonics = new ArrayList<>();
    for (int order = 1; order <= MAX_ORDER; order++) {
      double line = order * mains;
      // Where a high harmonic folds to is lost in the doubt about the mains.
      boolean placed =
          line < spectrum.rate() / 2 || order <= Math.max(3, 10 * spectrum.resolution());
      if (placed
          && spectrum.isApartFromLevel(line)
          && harmonics.stream().allMatch(other -> spectrum.areApart(line, other.order() * mains))
          && (order == best.order() || spectrum.hasLine(line))) {
        harmonics.add(harmonic(spectrum, mains, order));
      }
    }
    return harmonics.isEmpty()
        ? null
        : new MainsHum(
            mains,
            Math.max(0.5, spectrum.resolution()),
            harmonics.stream()
                .sorted(Comparator.comparingDouble(Harmonic::amplitude).reversed())
                .limit(MAX_HARMONICS)
                .sorted(Comparator.comparingInt(Harmonic::order))
                .toList());
  }

  private static Harmonic harmonic(Spectrum spectrum, double mains, int order) {
    return new Harmonic(
        order,
        spectrum.amplitude(order * mains),
        spectrum.rate() / 2 - spectrum.folded(order * mains) < 1);
  }
}
