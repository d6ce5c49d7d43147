package dev.steadygain.simulation;

import dev.steadygain.expression.Expression;
import dev.steadygain.model.Model;
import dev.steadygain.model.Output;
import dev.steadygain.model.Quantity;
import dev.steadygain.model.Sensor;
import dev.steadygain.model.State;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** What sensors do to a true value: they add noise, round, wrap, and are silent between samples. */
public final class SimulatedSensors {
  private final NoiseSource[] sources;
  private final int inputs;
  private final int[] every;
  private final double[] steps;
  private final double[] roundings;
  private final double[] periods;
  private final double[] wrapsAt;
  private final boolean whiteGaussian;
  private final boolean plain;

  public SimulatedSensors(Model model) {
    List<Sensor> sensors = model.sensors();
    inputs = model.inputs().size();
    sources =
        sensors.stream().map(each -> new NoiseSource(each.noise())).toArray(NoiseSource[]::new);
    every = sensors.stream().mapToInt(each -> each.sampling().every()).toArray();
    steps = sensors.stream().mapToDouble(each -> each.noise().resolution()).toArray();
    roundings = new double[steps.length];
    periods = sensors.stream().mapToDouble(Sensor::period).toArray();
    wrapsAt = sensors.stream().mapToDouble(each -> lowestReading(model, each)).toArray();
    whiteGaussian =
        sensors.stream()
            .map(Sensor::noise)
            .allMatch(noise -> noise.isWhite() && noise.isGaussian() && noise.glitches() == null);
    plain =
        IntStream.range(0, every.length)
            .allMatch(j -> every[j] == 1 && steps[j] == 0 && periods[j] == 0);
  }

  /** Returns the channel of the first sensor that reads a quantity as it is, or −1. */
  public static int channelOf(Model model, Quantity quantity) {
    Expression value =
        quantity instanceof Output output ? output.value() : Expression.named(quantity.name());
    return model.sensors().stream()
        .filter(sensor -> sensor.at().isEmpty() && sensor.reads().equals(value))
        .mapToInt(model.channels()::indexOf)
        .findFirst()
        .orElse(-1);
  }

  /** A sensor that reads a periodic state as it is wraps where that state does; any other at 0. */
  private static double lowestReading(Model model, Sensor sensor) {
    for (State state : model.states()) {
      if (state.period() > 0 && sensor.reads().equals(Expression.named(state.name()))) {
        return state.wrapsAt();
      }
    }
    return 0;
  }

  /** Tells whether independent standard normal draws can stand for {@link #draw}. */
  boolean isWhiteGaussian() {
    return whiteGaussian;
  }

  boolean deliversAsRead() {
    return plain;
  }

  /** Puts each sensor's noise for a tick, in units of its analog sd, from a place in an array. */
  public void draw(long tick, RandomGenerator random, double[] draws, int from) {
    for (int j = 0; j < sources.length; j++) {
      if (tick == 0) {
        draws[from + j] = sources[j].first(random);
      } else if (every[j] == 1 || tick % every[j] == 0) {
        draws[from + j] = sources[j].next(random);
      }
    }
  }

  /** Turns the noisy analog readings, which follow the inputs, into what the sensors deliver. */
  public void deliver(long tick, double[] samples) {
    for (int j = 0; !plain && j < sources.length; j++) {
      double sample = samples[inputs + j];
      if (steps[j] > 0) {
        double rounded = steps[j] * Math.rint(sample / steps[j]);
        roundings[j] = rounded - sample;
        sample = rounded;
      }
      if (periods[j] > 0) {
        sample -= periods[j] * Math.floor((sample - wrapsAt[j]) / periods[j]);
      }
      samples[inputs + j] = every[j] == 1 || tick % every[j] == 0 ? sample : Double.NaN;
    }
  }

  /** Returns what rounding added to a sensor's last sample. */
  public double rounding(int sensor) {
    return roundings[sensor];
  }

  /** Returns the standard deviation of a sample, given that before rounding. */
  public double withRounding(int sensor, double analogSd) {
    double step = steps[sensor];
    return step == 0 ? analogSd : Math.sqrt(analogSd * analogSd + step * step / 12);
  }
}
