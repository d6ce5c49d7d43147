package dev.steadygain.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The ready-made models of one signal, simplest first. */
enum ModelShape {
  LEVEL("a level that wanders", null, null),
  TREND("a level that moves at a speed that wanders", null, "0"),
  DECAY(
      "a level that wanders, and is drawn back to its mean",
      "(mean - level) / time_constant",
      null),
  OSCILLATOR(
      "a damped oscillation, driven by noise",
      null,
      "(2*pi*frequency)^2 * (mean - level) - damping*speed");

  static final String NOISE = "noise";
  static final String NOISE_SD = "noise_sd";
  private static final String MEAN = "mean";
  private static final String TIME_CONSTANT = "time_constant";
  private static final String FREQUENCY = "frequency";
  private static final String DAMPING = "damping";

  final String description;

  /** The drift of the level, where it is the only state and has one. */
  final @Nullable String levelDrift;

  /** The drift of the speed, or null where there is no such state. */
  final @Nullable String speedDrift;

  ModelShape(String description, @Nullable String levelDrift, @Nullable String speedDrift) {
    this.description = description;
    this.levelDrift = levelDrift;
    this.speedDrift = speedDrift;
  }

  String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  String meaning(String parameter) {
    return switch (parameter) {
      case NOISE ->
          "how far the " + (speedDrift == null ? "level" : "speed") + " wanders in one second";
      case NOISE_SD -> "the scatter of single samples";
      case MEAN -> "where the level would come to rest";
      case TIME_CONSTANT -> "seconds to go 63% of the way there";
      case FREQUENCY -> "cycles a second, without damping";
      default -> "per second; swings shrink as exp(-damping*t/2)";
    };
  }

  /** The limits keep a value that the data leave open within what design can work with. */
  List<FreeParameter> dials(SignalScales signal) {
    double period = signal.period();
    double span = Math.min(signal.span(), 1e6 * period);
    // A noise on the speed reaches the level through one more integration.
    double order = speedDrift == null ? 0.5 : 1.5;
    List<FreeParameter> dials = new ArrayList<>();
    dials.add(
        FreeParameter.between(
            NOISE,
            0.01 * signal.jitter() / StrictMath.pow(span, order),
            100 * signal.sd() / StrictMath.pow(period, order)));
    dials.add(FreeParameter.between(NOISE_SD, 1e-3 * signal.jitter(), 10 * signal.sd()));
    if (this == DECAY) {
      dials.add(FreeParameter.between(TIME_CONSTANT, period / 4, 100 * span));
    } else if (this == OSCILLATOR) {
      dials.add(FreeParameter.between(FREQUENCY, 0.01 / span, 0.49 / period));
      dials.add(FreeParameter.between(DAMPING, 0.01 / span, 10 / period));
    }
    if (dials.size() > 2) {
      dials.add(FreeParameter.signed(MEAN, signal.mean(), signal.sd()));
    }
    return dials;
  }

  /** Returns first guesses, over all the time scales that the log can show. */
  List<Map<String, Double>> guesses(SignalScales signal) {
    List<Map<String, Double>> guesses = new ArrayList<>();
    double longest = Math.min(signal.span(), 1e6 * signal.period());
    double ratio = this == OSCILLATOR ? 1.15 : 3;
    for (double time = signal.period() / 3; time < longest; time *= ratio) {
      guesses.add(guessAt(time, signal));
    }
    return guesses;
  }

  /** The level is taken to make up whatever of the variance the jitter leaves. */
  private Map<String, Double> guessAt(double time, SignalScales signal) {
    double jitter = signal.jitter();
    double sd =
        Math.sqrt(
            Math.max(
                signal.sd() * signal.sd() - jitter * jitter, 0.05 * signal.sd() * signal.sd()));
    double damping = 0.2 / time;
    return switch (this) {
      case LEVEL -> Map.of(NOISE, signal.step() / Math.sqrt(time), NOISE_SD, jitter);
      case TREND ->
          Map.of(NOISE, jitter * Math.sqrt(signal.period()) / (time * time), NOISE_SD, jitter);
      case DECAY -> Map.of(NOISE, sd * Math.sqrt(2 / time), NOISE_SD, jitter, TIME_CONSTANT, time);
      case OSCILLATOR ->
          Map.of(
              NOISE,
              sd * Math.sqrt(2 * damping) / time,
              NOISE_SD,
              jitter,
              FREQUENCY,
              1 / (2 * Math.PI * time),
              DAMPING,
              damping);
    };
  }
}
