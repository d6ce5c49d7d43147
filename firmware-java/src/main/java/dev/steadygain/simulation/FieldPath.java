package dev.steadygain.simulation;

import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.expression.Expression;
import dev.steadygain.field.FieldFlow;
import dev.steadygain.field.FieldReadings;
import dev.steadygain.field.FieldValues;
import dev.steadygain.field.NodeFunction;
import dev.steadygain.gains.FieldGains;
import dev.steadygain.model.Field;
import dev.steadygain.model.FieldGrid;
import dev.steadygain.model.FieldTaps;
import dev.steadygain.model.Model;
import java.util.Arrays;
import java.util.Objects;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * One random path of a model's fields. They move in their modes and not by the filter's stencil, so
 * that a simulation shows the error of the filter's own steps too.
 */
public final class FieldPath implements RandomPath {
  private final Model model;
  private final FieldValues values;
  private final FieldFlow flow;
  private final FieldNoise[] noises;
  private final int slices;
  private final NodeFunction initialValues;
  private final FieldReadings readings;
  private final VectorFunction signals;
  private final @Nullable InputMotion inputs;
  private final SimulatedSensors sensors;
  private final VectorFunction outputFunction;
  private final double[] analogSds;
  private final double[] draws;
  private final double[] exactReadings;
  private final double[] samples;
  private final double[] outputs;

  /** The inputs and the time. */
  private final double[] point;

  /** The same, and then the taps. */
  private final double[] tapped;

  private SplittableRandom random = new SplittableRandom(0);
  private SplittableRandom events = random;
  private long tick;
  private boolean diverged;

  public FieldPath(Model model, FieldGains.Stepping stepping) {
    this.model = model;
    values = new FieldValues(model);
    slices = stepping.slices();
    double seconds = model.period() / slices;
    flow = FieldFlow.ofModes(model, values, stepping.slopes(), seconds, stepping.moves());
    noises = new FieldNoise[model.fields().size()];
    Arrays.setAll(
        noises, f -> new FieldNoise(model.fields().get(f), stepping.slopes()[f], seconds));
    initialValues =
        new NodeFunction(model, model.fields().stream().map(Field::start).toList(), values);
    FieldTaps taps = FieldTaps.of(model);
    readings = new FieldReadings(model, taps, values);
    outputFunction = new VectorFunction(taps.outputs(), taps.variables());
    signals =
        new VectorFunction(
            model.inputs().stream()
                .map(input -> Objects.requireNonNullElse(input.signal(), Expression.of(0)))
                .toList(),
            model.variables());
    inputs = InputMotion.of(model);
    sensors = new SimulatedSensors(model);
    analogSds =
        model.sensors().stream()
            .mapToDouble(probe -> probe.analogSd().evaluate(unused -> 0))
            .toArray();
    draws = new double[analogSds.length];
    exactReadings = new double[analogSds.length];
    samples = new double[model.channels().size()];
    outputs = new double[model.outputs().size()];
    point = new double[model.variables().size()];
    tapped = new double[taps.variables().size()];
  }

  @Override
  public void start(long seed, long path) {
    SplittableRandom seeds = new SplittableRandom(new SplittableRandom(seed).nextLong() + path);
    random = new SplittableRandom(seeds.nextLong());
    events = new SplittableRandom(seeds.nextLong());
    tick = 0;
    diverged = false;
    Arrays.fill(point, 0);
    if (inputs == null) {
      signals.evaluate(point, point);
    } else {
      inputs.start(events, point);
    }
    initialValues.evaluate(point);
    for (int f = 0; f < noises.length; f++) {
      initialValues.copyInto(f);
      values.raise(f, model.fields().get(f).initialSd() * Normal.draw(random));
    }
    observe();
  }

  @Override
  public void advance() {
    int time = point.length - 1;
    tick++;
    if (inputs != null) {
      inputs.beforeMotion(tick, events, point);
    }
    for (int slice = 0; slice < slices && !diverged; slice++) {
      point[time] = (tick - 1 + (double) slice / slices) / model.rate();
      flow.advance(point);
      for (int f = 0; f < noises.length; f++) {
        noises[f].add(random, values, f);
      }
    }
    point[time] = tick / model.rate();
    if (inputs == null) {
      signals.evaluate(point, point);
    } else {
      inputs.afterMotion(tick, events, point);
    }
    observe();
  }

  private void observe() {
    int first = point.length - 1;
    values.holdEdges(point);
    System.arraycopy(point, 0, tapped, 0, point.length);
    diverged |= !readings.taps(tapped, point.length);
    if (!diverged) {
      outputFunction.evaluate(tapped, outputs);
      readings.probes(point, exactReadings);
    }
    sensors.draw(tick, random, draws, 0);
    System.arraycopy(point, 0, samples, 0, first);
    for (int j = 0; j < draws.length; j++) {
      samples[first + j] = exactReadings[j] + analogSds[j] * draws[j];
    }
    sensors.deliver(tick, samples);
    if (inputs != null) {
      inputs.deliver(tick, samples);
    }
  }

  /** Copies the true values into an array over nodes. */
  public void copyNodes(double[] into) {
    FieldGrid grid = model.grid();
    for (int start = 0; start < into.length; start += grid.columns()) {
      System.arraycopy(
          values.cells(start / grid.nodes()),
          values.cell(start % grid.nodes()),
          into,
          start,
          grid.columns());
    }
  }

  /** Returns the additions and multiplications in a tick. */
  public long cost() {
    return slices * (flow.cost() + Arrays.stream(noises).mapToLong(FieldNoise::cost).sum());
  }

  @Override
  public double[] samples() {
    return samples;
  }

  @Override
  public double noise(int sensor) {
    return analogSds[sensor] * draws[sensor] + sensors.rounding(sensor);
  }

  @Override
  public double noiseSd(int sensor) {
    return sensors.withRounding(sensor, analogSds[sensor]);
  }

  @Override
  public double truth(int quantity) {
    return outputs[quantity];
  }

  @Override
  public double error(int quantity, double estimate) {
    double period = model.outputs().get(quantity).period();
    double error = estimate - outputs[quantity];
    return period > 0 ? error - period * Math.rint(error / period) : error;
  }

  @Override
  public boolean hasDiverged() {
    return diverged;
  }
}
