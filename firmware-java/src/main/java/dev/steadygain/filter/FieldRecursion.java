package dev.steadygain.filter;

import dev.steadygain.expression.Expression;
import dev.steadygain.field.FieldFlow;
import dev.steadygain.field.FieldReadings;
import dev.steadygain.field.FieldValues;
import dev.steadygain.field.NodeFunction;
import dev.steadygain.field.RowMatrices;
import dev.steadygain.gains.FieldGains;
import dev.steadygain.model.Field;
import dev.steadygain.model.FieldTaps;
import dev.steadygain.model.Kappa;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The filter for a model's fields, with a constant gain. A lost sample's innovation counts as 0.
 *
 * <pre>
 *   predict:  T ← the flow of T over the last period        correct:  T ← T + K (z − C·T)
 * </pre>
 */
final class FieldRecursion implements Recursion {
  final FieldGains gains;
  final FieldValues values;
  final FieldErrors errors;
  private final Model model;
  private final FilterMemory space;
  private final FieldFlow flow;
  private final FieldReadings readings;
  private final FieldOutputs outputs;
  private final NodeFunction initialValues;
  private final SampleScreen screen;
  private final @Nullable FieldKappa kappa;

  /** For each field and probe, the gain as cells. */
  private final double[][][] gain;

  /** The inputs and the time. */
  private final double[] point;

  private final double[] innovations;
  private final double[] variances;
  private final double[] shares;
  private final double[] weighed;

  /** Whether there is an estimate to predict from. */
  private boolean started;

  /** Whether the initial values no longer count, so that the probes must start every field. */
  private boolean restarting;

  /** The ticks for which the gates stay open, as the estimate may be far out. */
  private long openFor;

  FieldRecursion(FieldGains gains, FilterMemory space) {
    this.gains = gains;
    this.space = space;
    model = space.model;
    values = new FieldValues(model);
    FieldGains.Stepping stepping = gains.stepping();
    flow =
        stepping.exact()
            ? FieldFlow.ofModes(model, values, stepping.slopes(), model.period(), 1)
            : FieldFlow.ofStencil(
                model, values, stepping.slopes(), model.period(), stepping.substeps());
    FieldTaps taps = FieldTaps.of(model);
    readings = new FieldReadings(model, taps, values);
    outputs = new FieldOutputs(model, taps);
    errors = new FieldErrors(gains);
    initialValues =
        new NodeFunction(model, model.fields().stream().map(Field::start).toList(), values);
    int probes = model.sensors().size();
    gain = new double[model.fields().size()][probes][];
    int[] places = new int[probes];
    List<Expression> sites = new ArrayList<>();
    for (int j = 0; j < probes; j++) {
      places[j] = j;
      Sensor probe = model.sensors().get(j);
      // Only a probe of the same fields at the same point can overrule another.
      sites.add(probe.reads().plus(Expression.named(probe.at().toString())));
      for (int f = 0; f < gain.length; f++) {
        gain[f][j] = values.asCells(gains.gain()[j], f);
      }
    }
    long size = gains.errors().transition().length;
    screen =
        new SampleScreen(space, places, sites, new int[0], flow.cost() + 4 * size * size * size);
    kappa =
        model.filter().kappa() instanceof Kappa.Adaptive limits
            ? new FieldKappa(limits, gains.errors().echo(), gains.errors().innovations())
            : null;
    point = new double[space.inputs + 1];
    innovations = new double[probes];
    variances = new double[probes];
    shares = new double[probes];
    weighed = new double[probes];
  }

  @Override
  public void reset() {
    started = false;
    restarting = false;
    openFor = 0;
    screen.reset();
    errors.reset();
    if (kappa != null) {
      kappa.reset();
    }
    Arrays.fill(innovations, Double.NaN);
    takePoint();
    setInitialValues();
    publish();
  }

  @Override
  public void step(long tick) {
    if (!screen.begin()) {
      return;
    }
    if (started) {
      System.arraycopy(space.during, 0, point, 0, space.inputs);
      point[space.inputs] = space.memory[space.earlierTimeSlot];
      flow.advance(point);
      errors.predict();
    }
    takePoint();
    if (started) {
      values.holdEdges(point);
    } else {
      start();
    }
    correct();
    if (!publish()) {
      screen.flagAll(Fault.RESTARTED);
      giveUp();
      setInitialValues();
      publish();
    } else if (screen.isLost()) {
      giveUp();
    }
    if (!started) {
      screen.flagAll(Fault.WAITING);
    }
  }

  private void takePoint() {
    System.arraycopy(space.memory, 0, point, 0, point.length);
  }

  private void setInitialValues() {
    initialValues.evaluate(point);
    for (int f = 0; f < gain.length; f++) {
      initialValues.copyInto(f);
    }
    values.holdEdges(point);
  }

  /** A field with no initial value starts at the level that fits its probes best. */
  private void start() {
    setInitialValues();
    boolean known = true;
    boolean vague = false;
    for (int f = 0; f < gain.length; f++) {
      Field field = model.fields().get(f);
      if (restarting || field.initial() == null) {
        known = false;
        fitLevel(f);
      }
      vague |= field.initialSd() > 0 && !errors.isFollowed();
    }
    started = known;
    for (int j = 0; j < innovations.length; j++) {
      started |= screen.isUsable(j);
    }
    if (!known || vague) {
      distrust();
    }
  }

  private void fitLevel(int field) {
    readings.probes(point, weighed);
    double sum = 0;
    double squares = 0;
    for (int j = 0; j < weighed.length; j++) {
      if (screen.isUsable(j)) {
        double slope = readings.slope(j, field);
        sum += slope * (space.samples[screen.channel(j)] - weighed[j]);
        squares += slope * slope;
      }
    }
    if (squares > 0) {
      values.raise(field, sum / squares);
    }
  }

  private void distrust() {
    errors.forget();
    openFor = gains.settling();
  }

  private void giveUp() {
    started = false;
    restarting = true;
    errors.reset();
    distrust();
  }

  private void correct() {
    readings.probes(point, innovations);
    for (int j = 0; j < innovations.length; j++) {
      innovations[j] = space.samples[screen.channel(j)] - innovations[j];
      variances[j] = errors.innovationVariance(j);
      if (screen.hasGate(j) && screen.isUsable(j)) {
        screen.noteGate(
            j, openFor > 0 || Math.abs(innovations[j]) <= screen.limit(j, variances[j]));
      }
    }
    for (int j = 0; j < innovations.length; j++) {
      if (screen.believe(j)) {
        distrust();
      }
      innovations[j] = screen.isUsable(j) ? innovations[j] : Double.NaN;
    }
    openFor = Math.max(0, openFor - 1);
    double share = kappa == null ? 1 : kappa.adapt(innovations);
    for (int j = 0; j < innovations.length; j++) {
      shares[j] = screen.isUsable(j) ? share : 0;
      weighed[j] = screen.isUsable(j) ? share * innovations[j] : 0;
    }
    for (int f = 0; f < gain.length; f++) {
      double[] cells = values.cells(f);
      RowMatrices.addRows(weighed, weighed.length, gain[f], 0, cells, cells.length);
    }
    errors.correct(shares);
  }

  /** Works out the outputs. Returns whether the fields are sound. */
  private boolean publish() {
    System.arraycopy(point, 0, outputs.point, 0, point.length);
    boolean sound = readings.taps(outputs.point, outputs.firstTap);
    readings.clamp(outputs.point, outputs.firstTap);
    outputs.evaluate();
    return sound;
  }

  double outputValue(int output) {
    return outputs.value(output);
  }

  double outputSd(int output) {
    return started ? outputs.sd(output, errors) : Double.NaN;
  }

  boolean isDetermined(int output) {
    return started && !Double.isNaN(outputs.value(output));
  }

  /** Returns a probe's last sample less its prediction, or NaN if that was not used. */
  double innovation(int probe) {
    return innovations[probe];
  }

  /** Returns the variance of that innovation, or NaN while the estimate may be far out. */
  double innovationVariance(int probe) {
    return openFor > 0 ? Double.NaN : variances[probe];
  }

  double kappa() {
    return kappa == null ? Double.NaN : kappa.value();
  }

  long cost() {
    return flow.cost() + (2L * innovations.length + 1) * gains.sd().length;
  }

  @Override
  public boolean isLost() {
    return screen.isLost();
  }

  @Override
  public void snapshot(Snapshot snapshot) {
    for (int f = 0; f < gain.length; f++) {
      snapshot.of(values.cells(f));
    }
    snapshot.of(outputs.point);
    outputs.evaluate();
    started = snapshot.of(started);
    restarting = snapshot.of(restarting);
    openFor = snapshot.of(openFor);
    screen.snapshot(snapshot);
    errors.snapshot(snapshot);
    if (kappa != null) {
      kappa.snapshot(snapshot);
    }
  }

  @Override
  public void widen(long tick, long ticksAway) {
    if (ticksAway > 0) {
      distrust();
    }
  }
}
