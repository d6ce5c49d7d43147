package dev.steadygain.design;

import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.filter.Filter;
import dev.steadygain.gains.Gains;
import dev.steadygain.model.Input;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import dev.steadygain.model.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * A model's true paths, made without the product's integrators or its plant. A tick is cut until
 * the drift's slopes are small over each slice; a slice is half a step of Ralston's third-order
 * rule, the noise, and the other half.
 */
final class TrueProcess {
  private static final int MIN_SLICES = 6;
  private static final double SLOPE_PER_SLICE = 0.1;

  /** One filter's mean square error in each state, its standard error, and the mean of sd². */
  record Measured(double[] mse, double[] standardError, double[] reported) {
    double rms(int state) {
      return Math.sqrt(mse[state]);
    }

    /** Returns by how many standard errors the error is above a figure; NaN if there is none. */
    double above(int state, double figure) {
      return (mse[state] - figure) / standardError[state];
    }
  }

  private final Model model;
  private final int n;
  private final int time;
  private final VectorFunction drifts;
  private final VectorFunction slopes;
  private final VectorFunction noises;
  private final VectorFunction readings;
  private final double[] point;
  private final double[] probe;
  private final double[][] stages;
  private final double[] jacobian;
  private double[] farthest;
  private double swing = 1;
  private boolean reflects;

  TrueProcess(Model model) {
    this.model = model;
    n = model.states().size();
    List<String> variables = model.variables();
    time = variables.indexOf(Model.TIME);
    List<Expression> dynamics = model.states().stream().map(State::dynamics).toList();
    drifts = new VectorFunction(dynamics, variables);
    slopes =
        new VectorFunction(
            dynamics.stream()
                .flatMap(drift -> model.stateNames().stream().map(drift::derivative))
                .map(Expression::withoutImpulses)
                .toList(),
            variables);
    noises =
        new VectorFunction(
            model.states().stream()
                .map(state -> state.noise().getOrDefault(State.OWN_NOISE, Expression.of(0)))
                .toList(),
            variables);
    readings =
        new VectorFunction(
            model.sensors().stream()
                .flatMap(sensor -> Stream.of(sensor.reads(), sensor.analogSd()))
                .toList(),
            variables);
    point = new double[variables.size()];
    probe = new double[variables.size()];
    stages = new double[3][n];
    jacobian = new double[n * n];
    farthest = new double[n];
  }

  /** States with no initial value start between half this far from zero and this far. */
  TrueProcess startingOutTo(double... distances) {
    farthest = distances;
    return this;
  }

  /** Inputs with no range swing this far from zero. */
  TrueProcess drivenOutTo(double size) {
    swing = size;
    return this;
  }

  /** The ends of the ranges are walls. Otherwise the truth knows nothing of them. */
  TrueProcess reflecting() {
    reflects = true;
    return this;
  }

  Measured measure(Gains gains, int paths, int ticks, long seed) {
    return measure(List.of(gains), paths, ticks, seed).get(0);
  }

  /** Runs all filters on the same paths, and scores the later half of each. */
  List<Measured> measure(List<Gains> designs, int paths, int ticks, long seed) {
    return measure(designs, paths, ticks / 2, ticks, seed);
  }

  List<Measured> measure(List<Gains> designs, int paths, int from, int to, long seed) {
    List<Filter> filters = designs.stream().map(Filter::of).toList();
    double[][][] squares = new double[filters.size()][n][paths];
    double[][] reported = new double[filters.size()][n];
    double[][] truth = new double[to][n];
    double[][] samples = new double[to][model.channels().size()];
    SplittableRandom random = new SplittableRandom(seed);
    for (int path = 0; path < paths; path++) {
      draw(random.split(), truth, samples);
      for (int f = 0; f < filters.size(); f++) {
        Filter filter = filters.get(f);
        filter.reset();
        for (int tick = 0; tick < to; tick++) {
          filter.step(samples[tick]);
          for (int i = 0; tick >= from && i < n; i++) {
            double period = model.states().get(i).period();
            double error = filter.estimate(i) - truth[tick][i];
            error -= period > 0 ? period * Math.rint(error / period) : 0;
            squares[f][i][path] += error * error / (to - from);
            reported[f][i] += filter.sd(i) * filter.sd(i) / (to - from) / paths;
          }
        }
      }
    }
    List<Measured> measured = new ArrayList<>();
    for (int f = 0; f < filters.size(); f++) {
      measured.add(
          new Measured(
              Arrays.stream(squares[f]).mapToDouble(TrueProcess::mean).toArray(),
              Arrays.stream(squares[f]).mapToDouble(TrueProcess::standardError).toArray(),
              reported[f]));
    }
    return measured;
  }

  private static double mean(double[] values) {
    return Arrays.stream(values).sum() / values.length;
  }

  private static double standardError(double[] values) {
    double mean = mean(values);
    double sum = Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum();
    return Math.sqrt(sum / (values.length - 1) / values.length);
  }

  private void draw(SplittableRandom random, double[][] truth, double[][] samples) {
    for (int i = 0; i < n; i++) {
      State state = model.states().get(i);
      double far = farthest[i] * random.nextDouble(0.5, 1) * (random.nextBoolean() ? 1 : -1);
      point[i] =
          state
              .limits()
              .clamp(
                  state.initial() == null
                      ? far
                      : state.start() + state.startSd() * random.nextGaussian());
    }
    int inputs = model.inputs().size();
    double[] phases = random.doubles(inputs, 0, 2 * Math.PI).toArray();
    double[] speeds = random.doubles(inputs, 0.01, 0.2).toArray();
    double[] read = new double[2 * model.sensors().size()];
    for (int tick = 0; tick < truth.length; tick++) {
      point[time] = tick / model.rate();
      for (int k = 0; k < inputs; k++) {
        point[n + k] = input(model.inputs().get(k), phases[k] + speeds[k] * tick);
        samples[tick][k] = point[n + k];
      }
      System.arraycopy(point, 0, truth[tick], 0, n);
      readings.evaluate(point, read);
      for (int j = 0; j < model.sensors().size(); j++) {
        Sensor sensor = model.sensors().get(j);
        double value = read[2 * j] + read[2 * j + 1] * random.nextGaussian();
        double step = sensor.noise().resolution();
        value = step > 0 ? step * Math.rint(value / step) : value;
        value -= sensor.period() > 0 ? sensor.period() * Math.floor(value / sensor.period()) : 0;
        samples[tick][inputs + j] = tick % sensor.sampling().every() == 0 ? value : Double.NaN;
      }
      advance(random);
    }
  }

  /** An input with no signal swings over its whole range. */
  private double input(Input input, double phase) {
    if (input.signal() != null) {
      return input.signal().evaluate(name -> point[time]);
    }
    Interval range = input.range().isFinite() ? input.range() : new Interval(-swing, swing);
    return range.middle() + range.width() / 2 * Math.sin(phase);
  }

  private void advance(SplittableRandom random) {
    double[] strengths = new double[n];
    for (double left = model.period(); left > 0; ) {
      slopes.evaluate(point, jacobian);
      double longest = Math.min(model.period() / MIN_SLICES, SLOPE_PER_SLICE / fastest());
      double slice = left / Math.ceil(left / longest - 1e-9);
      flow(slice / 2);
      noises.evaluate(point, strengths);
      for (int i = 0; i < n; i++) {
        point[i] += strengths[i] == 0 ? 0 : strengths[i] * Math.sqrt(slice) * random.nextGaussian();
      }
      flow(slice / 2);
      for (int i = 0; reflects && i < n; i++) {
        Interval range = model.states().get(i).limits();
        point[i] = range.clamp(2 * range.clamp(point[i]) - point[i]);
      }
      left -= slice;
    }
  }

  /** Returns about the largest eigenvalue's size, in a way that does not depend on the units. */
  private double fastest() {
    double sum = 0;
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        sum += Math.abs(jacobian[i * n + j] * jacobian[j * n + i]);
      }
    }
    return Math.sqrt(sum);
  }

  private void flow(double step) {
    drifts.evaluate(point, stages[0]);
    for (int stage = 1; stage < 3; stage++) {
      double part = stage == 1 ? step / 2 : 3 * step / 4;
      System.arraycopy(point, 0, probe, 0, point.length);
      for (int i = 0; i < n; i++) {
        probe[i] += part * stages[stage - 1][i];
      }
      probe[time] += part;
      drifts.evaluate(probe, stages[stage]);
    }
    for (int i = 0; i < n; i++) {
      point[i] += step * (2 * stages[0][i] + 3 * stages[1][i] + 4 * stages[2][i]) / 9;
    }
    point[time] += step;
  }
}
