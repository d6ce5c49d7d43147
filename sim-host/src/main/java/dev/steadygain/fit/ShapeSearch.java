package dev.steadygain.fit;

import static dev.steadygain.fit.ModelShape.DECAY;
import static dev.steadygain.fit.ModelShape.LEVEL;
import static dev.steadygain.fit.ModelShape.OSCILLATOR;
import static dev.steadygain.fit.ModelShape.TREND;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Fits the shapes that a signal calls for, and chooses among them. The plain ones come first; steps
 * are tried where some samples stand out from the best of those, and a smoothing sensor where that
 * finds no noise. The likelihood decides, but for a shape that wins by following what is not
 * signal.
 */
final class ShapeSearch {
  /** On fewer readings a step, thinning loses more than it gains. */
  private static final int MIN_DWELL = 20;

  private static final int MIN_THINNED = 40;

  /** Fewer samples than this cannot bear seven parameters. */
  private static final int MIN_FOR_ADDITIONS = 30;

  /** Below this {@link ShapeFit#noiseShare}, a filter smooths too little to be worth running. */
  private static final double LITTLE_NOISE = 0.5;

  /** Below this, a filter takes over a quarter of each sample, as a sensor's smoothing makes it. */
  private static final double SOME_NOISE = 0.85;

  /** A shape that is behind by this much for each sample is not worth finishing. */
  private static final double HOPELESS = 0.2;

  /** A lead of this much for each sample is a prediction error that is 2% smaller. */
  private static final double SLIGHT = 0.02;

  private static final int MIN_RETURNS = 3;

  private final Signal signal;
  private final Predicate<ModelShape> allowed;
  private final SearchProgress progress;
  private final List<ShapeChoice.Rival> rivals = new ArrayList<>();
  private final List<String> untried = new ArrayList<>();
  private int given = 2;

  private ShapeSearch(Signal signal, Predicate<ModelShape> allowed, SearchProgress progress) {
    this.signal = signal;
    this.allowed = allowed;
    this.progress = progress;
  }

  /**
   * Fits a shape, or the best of them if none is named.
   *
   * @param needsSpeed whether only shapes with a speed will do
   */
  static ShapeChoice of(
      Signal signal, @Nullable ModelShape named, boolean needsSpeed, SearchProgress progress) {
    Predicate<ModelShape> allowed =
        motion ->
            (motion.hasSpeed() || !needsSpeed)
                && !(motion.hasMean() && signal.survey().period() > 0);
    // A creeping signal's rounding error lasts as long as the reading does. Taken for white, each
    // new count looks like a jolt; in samples a count apart it is white.
    int stride = Math.min(signal.survey().dwell(), signal.count() / MIN_THINNED);
    if (signal.survey().dwell() >= MIN_DWELL && stride > 1 && (named == null || named.hasSpeed())) {
      ShapeChoice creeping =
          new ShapeSearch(signal.thinned(stride), allowed, progress).run(named, stride);
      if (creeping.best().structure().motion().hasSpeed()) {
        return creeping;
      }
    }
    return new ShapeSearch(signal, allowed, progress).run(named, 1);
  }

  private ShapeChoice run(@Nullable ModelShape named, int stride) {
    if (named == null) {
      compare(stride == 1);
    } else {
      add(
          List.of(
              switch (named) {
                case STEPS -> ShapeStructure.plain(LEVEL).withSteps(true);
                case HUM -> ShapeStructure.under(MainsHum.assume(signal));
                case LEVEL, TREND, DECAY, OSCILLATOR -> ShapeStructure.plain(named);
              }));
    }
    return new ShapeChoice(best(), List.copyOf(rivals), List.copyOf(untried), stride);
  }

  private void compare(boolean everySample) {
    List<ShapeStructure> plain = new ArrayList<>();
    Stream.of(LEVEL, TREND, DECAY, OSCILLATOR)
        .filter(allowed)
        .map(ShapeStructure::plain)
        .forEach(plain::add);
    boolean ample = signal.count() >= MIN_FOR_ADDITIONS;
    MainsHum hum = ample && everySample && allowed.test(LEVEL) ? MainsHum.find(signal) : null;
    if (hum != null) {
      plain.add(ShapeStructure.under(hum));
      given = ShapeStructure.under(hum).states();
    }
    add(plain);
    setAside(this::returnsUnseen, "returns to a mean, which this log is too short to bear out");
    if (hum != null) {
      setAside(fit -> followsHum(fit, hum), "follows the hum, and would keep it");
    } else {
      untried.add("no mains hum shows");
    }
    if (ample && best().hasOutliers()) {
      ShapeStructure leader = best().structure();
      // An oscillator that does not ring is a trend, at twice the cost.
      boolean apt = !leader.motion().hasMean() || rings(best());
      add(
          Stream.of(ShapeStructure.plain(LEVEL), ShapeStructure.plain(TREND), leader)
              .limit(apt ? 3 : 2)
              .filter(structure -> allowed.test(structure.motion()))
              .filter(structure -> leader.hum() == null || structure.hum() != null)
              .distinct()
              .map(structure -> structure.withSteps(true))
              .toList());
    } else {
      untried.add("no step or glitch stands out");
    }
    if (ample
        && everySample
        && best().structure().hum() == null
        && best().noiseShare() < SOME_NOISE) {
      trySmoothing();
    }
  }

  private void trySmoothing() {
    ShapeStructure structure = best().structure().withSmoothing();
    if (!allowed.test(structure.motion())) {
      return;
    }
    double longest = ShapeParameters.MAX_SMOOTHING * signal.scales().period();
    Predicate<ShapeFit> mistaken =
        shape ->
            shape.structure().smoothed()
                && (shape.fit().value(ShapeParameters.SMOOTHING) > 0.9 * longest
                    || shape.noiseShare() < ShapeFit.NO_NOISE);
    add(List.of(structure), 0, mistaken);
    if (mistaken.test(rivals.get(rivals.size() - 1).fit())) {
      setAside(mistaken, "would take the signal itself for the sensor's error, or find none");
    } else {
      setAside(
          fit -> followsSmoothing(fit, longest),
          "follows the sensor's smoothed noise, and would keep it");
    }
  }

  private void add(List<ShapeStructure> structures) {
    add(structures, HOPELESS, shape -> false);
  }

  /**
   * Fits each shape roughly, and finishes those that may yet be kept.
   *
   * @param slack how far behind such a shape may be, for each sample
   */
  private void add(List<ShapeStructure> structures, double slack, Predicate<ShapeFit> unfit) {
    progress.stage(
        "Fitting " + labels(structures),
        structures.stream().mapToInt(each -> SearchProgress.toExplore(parameters(each))).sum());
    List<ShapeChoice.Rival> rough =
        structures.parallelStream()
            .map(structure -> rival(ShapeFit.rough(structure, signal, progress)))
            .toList();
    double lead =
        Stream.concat(rivals.stream(), rough.stream())
            .mapToDouble(ShapeChoice.Rival::score)
            .max()
            .orElseThrow();
    double hopeless = lead - 50 - slack * signal.count();
    List<ShapeStructure> hopeful =
        rough.stream()
            .filter(rival -> rival.score() >= hopeless && !unfit.test(rival.fit()))
            .map(rival -> rival.fit().structure())
            .toList();
    progress.stage(
        "Refining " + labels(hopeful),
        hopeful.stream().mapToInt(each -> SearchProgress.toRefine(parameters(each))).sum());
    rivals.addAll(
        rough.parallelStream()
            .map(
                rival ->
                    hopeful.contains(rival.fit().structure())
                        ? rival(rival.fit().finished())
                        : rival)
            .toList());
  }

  private static String labels(List<ShapeStructure> structures) {
    return String.join(", ", structures.stream().map(ShapeStructure::label).toList());
  }

  private int parameters(ShapeStructure structure) {
    return new ShapeParameters(structure, signal).dials().size();
  }

  private ShapeChoice.Rival rival(ShapeFit fit) {
    return new ShapeChoice.Rival(fit, fit.score(given), null);
  }

  private void setAside(Predicate<ShapeFit> unfit, String why) {
    rivals.replaceAll(
        rival ->
            unfit.test(rival.fit())
                ? new ShapeChoice.Rival(rival.fit(), rival.score(), why)
                : rival);
  }

  private ShapeFit best() {
    return rivals.stream()
        .filter(rival -> rival.objection() == null)
        .max(Comparator.comparingDouble(ShapeChoice.Rival::score))
        .orElseThrow()
        .fit();
  }

  /** Tells whether an oscillator rings on at the frequency that a harmonic folds to. */
  private boolean followsHum(ShapeFit shape, MainsHum hum) {
    if (shape.structure().motion() != OSCILLATOR
        || shape.fit().value(ShapeParameters.DAMPING) > 3) {
      return false;
    }
    Spectrum spectrum = new Spectrum(signal);
    double frequency = shape.fit().value(ShapeParameters.FREQUENCY);
    return hum.harmonics().stream()
        .anyMatch(harmonic -> !spectrum.areApart(frequency, harmonic.order() * hum.frequency()));
  }

  /** Tells whether a shape finds little noise, and forgets within this time without ringing. */
  private static boolean followsSmoothing(ShapeFit shape, double seconds) {
    Fit fit = shape.fit();
    if (!shape.structure().motion().hasMean() || shape.noiseShare() >= LITTLE_NOISE) {
      return false;
    }
    if (shape.structure().motion() == DECAY) {
      return fit.value(ShapeParameters.TIME_CONSTANT) < seconds;
    }
    double angular = 2 * Math.PI * fit.value(ShapeParameters.FREQUENCY);
    double damping = fit.value(ShapeParameters.DAMPING);
    return damping > angular / 2 && Math.max(1 / angular, damping / (angular * angular)) < seconds;
  }

  private static boolean rings(ShapeFit shape) {
    return shape.structure().motion() == OSCILLATOR
        && shape.fit().value(ShapeParameters.DAMPING)
            < Math.PI * shape.fit().value(ShapeParameters.FREQUENCY);
  }

  /**
   * Tells whether a shape has a mean to which the log hardly sees it return, and little to show for
   * it. In service it would pull a meter or a warming tank back to where this log happened to be.
   */
  private boolean returnsUnseen(ShapeFit shape) {
    Fit fit = shape.fit();
    double seconds;
    if (shape.structure().motion() == DECAY) {
      seconds = 2 * fit.value(ShapeParameters.TIME_CONSTANT);
    } else if (shape.structure().motion() == OSCILLATOR) {
      double angular = 2 * Math.PI * fit.value(ShapeParameters.FREQUENCY);
      seconds = 2 * Math.max(Math.PI, fit.value(ShapeParameters.DAMPING) / angular) / angular;
    } else {
      return false;
    }
    double lead =
        shape.score(given)
            - rivals.stream()
                .filter(rival -> !rival.fit().structure().motion().hasMean())
                .mapToDouble(ShapeChoice.Rival::score)
                .max()
                .orElseThrow();
    return MIN_RETURNS * seconds > signal.scales().span()
        && lead > 0
        && lead < SLIGHT * signal.count();
  }
}
