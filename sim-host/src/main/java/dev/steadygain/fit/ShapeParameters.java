package dev.steadygain.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The parameters of a shape: their names and meanings, their limits, and first guesses. */
record ShapeParameters(ShapeStructure structure, Signal signal) {
  static final String NOISE = "noise";
  static final String NOISE_SD = "noise_sd";
  static final String MEAN = "mean";
  static final String TIME_CONSTANT = "time_constant";
  static final String FREQUENCY = "frequency";
  static final String DAMPING = "damping";
  static final String BURST_NOISE = "burst_noise";
  static final String BURST_INTERVAL = "burst_interval";
  static final String BURST_LASTS = "burst_lasts";
  static final String GLITCH_SHARE = "glitch_share";
  static final String GLITCH_SIZE = "glitch_size";
  static final String SMOOTHING = "smoothing";
  static final String WHITE_SHARE = "white_share";
  static final Set<String> OF_REGIMES =
      Set.of(BURST_NOISE, BURST_INTERVAL, BURST_LASTS, GLITCH_SHARE, GLITCH_SIZE);

  /**
   * In samples. What is remembered for longer is more likely the signal than the sensor's doing.
   */
  static final double MAX_SMOOTHING = 25;

  /** A change of so many standard deviations is a first guess at a step or a spike. */
  private static final double SUDDEN = 5;

  static String hum(MainsHum.Harmonic harmonic) {
    return "hum_" + harmonic.order();
  }

  String meaning(String parameter) {
    return switch (parameter) {
      case NOISE ->
          "how far the "
              + (structure.motion().hasSpeed() ? "speed" : "level")
              + " wanders in one second";
      case NOISE_SD ->
          "the scatter of single samples" + (signal.resolution() > 0 ? ", before rounding" : "");
      case MEAN -> "where the level would come to rest";
      case TIME_CONSTANT -> "seconds to go 63% of the way there";
      case FREQUENCY ->
          structure.hum() == null
              ? "cycles a second, without damping"
              : "of the mains, by the log's clock";
      case DAMPING -> "per second; swings shrink as exp(-damping*t/2)";
      case BURST_NOISE -> "how far the level moves in one second of a burst";
      case BURST_INTERVAL -> "seconds from one burst to the next";
      case BURST_LASTS -> "seconds that a burst lasts";
      case GLITCH_SHARE -> "the share of samples that are glitches";
      case GLITCH_SIZE -> "a glitch's scatter, over the usual";
      case SMOOTHING -> "seconds for which the sensor's error lingers";
      case WHITE_SHARE -> "the scatter that does not linger, as a share of that";
      default ->
          "how far harmonic "
              + parameter.substring("hum_".length())
              + " of the hum drifts in one second";
    };
  }

  /** The limits keep a value that the data leave open within what design can work with. */
  List<FreeParameter> dials() {
    SignalScales scales = signal.scales();
    ModelShape motion = structure.motion();
    double period = scales.period();
    double span = scales.span();
    double quiet = structure.hum() == null ? scales.quietJitter() : 0.01 * scales.quietJitter();
    // A noise on the speed reaches the level through one more integration.
    double order = motion.hasSpeed() ? 1.5 : 0.5;
    List<FreeParameter> dials = new ArrayList<>();
    dials.add(
        FreeParameter.between(
            NOISE,
            0.01 * quiet / StrictMath.pow(span, order),
            100 * scales.sd() / StrictMath.pow(period, order)));
    double floor = signal.resolution() > 0 ? 0 : signal.survey().resolution() / Math.sqrt(12);
    dials.add(FreeParameter.between(NOISE_SD, 1e-3 * quiet, 10 * scales.sd()).atLeast(floor));
    if (motion == ModelShape.DECAY) {
      dials.add(FreeParameter.between(TIME_CONSTANT, period / 4, 100 * span));
    } else if (motion == ModelShape.OSCILLATOR) {
      dials.add(FreeParameter.between(FREQUENCY, 0.01 / span, 0.49 / period));
      dials.add(FreeParameter.between(DAMPING, 0.01 / span, 10 / period));
    }
    if (motion.hasMean()) {
      dials.add(FreeParameter.signed(MEAN, scales.mean(), scales.sd()));
    }
    MainsHum hum = structure.hum();
    if (hum != null) {
      dials.add(
          FreeParameter.between(
              FREQUENCY, hum.frequency() - hum.leeway(), hum.frequency() + hum.leeway()));
      for (MainsHum.Harmonic harmonic : hum.harmonics()) {
        // The mains' phase is never quite steady, however short the log.
        dials.add(
            FreeParameter.between(hum(harmonic), 1e-3 * harmonic.amplitude(), 10 * scales.sd()));
      }
    }
    if (structure.smoothed()) {
      dials.add(FreeParameter.between(SMOOTHING, period / 3, MAX_SMOOTHING * period));
      dials.add(FreeParameter.between(WHITE_SHARE, 0.05, 1));
    }
    if (structure.bursts()) {
      double tick = Math.max(period, 1 / signal.rate());
      // A log with no steps is likeliest with bursts so wide that none is ever believed, and its
      // filter would take a step for glitches without end.
      double widest =
          Arrays.stream(SignalScales.differences(signal.unwrapped()))
              .map(Math::abs)
              .max()
              .orElse(0);
      dials.add(
          FreeParameter.between(
              BURST_NOISE,
              3 * quiet / Math.sqrt(period),
              Math.max(1.2 * widest, 30 * quiet) / Math.sqrt(period)));
      dials.add(FreeParameter.between(BURST_INTERVAL, 4 * tick, Math.max(8 * tick, 20 * span)));
      dials.add(FreeParameter.between(BURST_LASTS, 1.05 * tick, Math.max(2 * tick, span / 4)));
    }
    if (structure.glitches()) {
      dials.add(FreeParameter.between(GLITCH_SHARE, 0.1 / Math.max(10, signal.count()), 0.3));
      dials.add(FreeParameter.between(GLITCH_SIZE, 3, 1e6));
    }
    return dials;
  }

  /** Returns first guesses, over all the time scales that the log can show. */
  List<Map<String, Double>> guesses() {
    SignalScales scales = signal.scales();
    Map<String, Double> additions = additions();
    List<Map<String, Double>> guesses = new ArrayList<>();
    double ratio = structure.motion() == ModelShape.OSCILLATOR ? 1.15 : 3;
    for (double time = scales.period() / 3; time < scales.span(); time *= ratio) {
      Map<String, Double> guess = new HashMap<>(guessAt(time, scales));
      guess.putAll(additions);
      guesses.add(guess);
    }
    return guesses;
  }

  /** The level is taken to make up whatever of the variance the jitter leaves. */
  private Map<String, Double> guessAt(double time, SignalScales scales) {
    double jitter = structure.bursts() ? scales.quietJitter() : scales.jitter();
    double variance = scales.sd() * scales.sd();
    double sd = Math.sqrt(Math.max(variance - jitter * jitter, 0.05 * variance));
    double step = structure.bursts() ? jitter * Math.sqrt(scales.period() / time) : scales.step();
    double damping = 0.2 / time;
    return switch (structure.motion()) {
      case TREND ->
          Map.of(NOISE, jitter * Math.sqrt(scales.period()) / (time * time), NOISE_SD, jitter);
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
      case LEVEL, STEPS, HUM -> Map.of(NOISE, step / Math.sqrt(time), NOISE_SD, jitter);
    };
  }

  private Map<String, Double> additions() {
    SignalScales scales = signal.scales();
    Map<String, Double> guess = new HashMap<>();
    MainsHum hum = structure.hum();
    if (hum != null) {
      guess.put(FREQUENCY, hum.frequency());
      hum.harmonics()
          .forEach(
              harmonic -> guess.put(hum(harmonic), 0.1 * harmonic.order() * harmonic.amplitude()));
    }
    if (structure.smoothed()) {
      guess.put(SMOOTHING, 4 * scales.period());
      guess.put(WHITE_SHARE, 0.1);
      guess.put(NOISE_SD, 2 * scales.quietJitter());
    }
    if (structure.bursts()) {
      guess.putAll(regimes());
    }
    return guess;
  }

  /** A sudden change that the next undoes is a spike, and any other is part of a burst. */
  private Map<String, Double> regimes() {
    SignalScales scales = signal.scales();
    double[] changes = SignalScales.differences(signal.unwrapped());
    double sudden = SUDDEN * Math.max(SignalScales.robustSize(changes), scales.quietJitter());
    double[] moves = new double[changes.length];
    double[] spikes = new double[changes.length];
    int moved = 0;
    int spiked = 0;
    int bursts = 0;
    for (int k = 0, last = -2; k < changes.length; k++) {
      if (Math.abs(changes[k]) > sudden) {
        if (k + 1 < changes.length
            && Math.abs(changes[k] + changes[k + 1]) < Math.abs(changes[k]) / 2) {
          spikes[spiked++] = changes[k++];
        } else {
          moves[moved++] = changes[k];
          bursts += k > last + 1 ? 1 : 0;
          last = k;
        }
      }
    }
    double spike = Math.max(sudden, SignalScales.robustSize(Arrays.copyOf(spikes, spiked)));
    double move = moved == 0 ? spike : SignalScales.size(Arrays.copyOf(moves, moved));
    return Map.of(
        BURST_NOISE, move / Math.sqrt(scales.period()),
        BURST_INTERVAL, scales.period() * changes.length / (bursts + 0.5),
        BURST_LASTS, scales.period() * (moved + 2) / (bursts + 1),
        GLITCH_SHARE, (spiked + 1.0) / changes.length,
        GLITCH_SIZE, spike / (scales.quietJitter() * (structure.smoothed() ? 0.2 : 1)));
  }
}
