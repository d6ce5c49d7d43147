package dev.steadygain.filter;

import dev.steadygain.codegen.Kernel;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.expression.Operator;
import dev.steadygain.expression.Relation;
import dev.steadygain.expression.ValueBounds;
import dev.steadygain.model.Channel;
import dev.steadygain.model.Sampling;
import dev.steadygain.model.Sensor;
import dev.steadygain.model.State;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Starts a tick by turning the readings into the samples that the blocks may use. */
final class SampleArrivals {
  /** What a tick brought. */
  enum Pattern {
    /** A sample from every sensor, and no fault. */
    COMPLETE,
    /** A sample from just those sensors that are not {@link #isIntermittent}, and no fault. */
    BETWEEN,
    IRREGULAR
  }

  /** One for each of the samples, the beliefs included. */
  final ChannelWatch[] channels;

  private final FilterMemory space;
  private final double rate;

  /** For each channel, the states that its {@code valid} uses. */
  private final int[][] judgedBy;

  /** For each sensor, the inputs that must have come before its sample means anything. */
  private final int[][] awaited;

  /** For each sensor, the inputs that move what it reads. It waits for them only until late. */
  private final int[][] drivers;

  private final boolean[] intermittent;
  private final double[] point;
  private final boolean plain;
  private final boolean hasConditions;

  SampleArrivals(FilterMemory space) {
    this.space = space;
    rate = space.model.rate();
    List<String> variables = new ArrayList<>(space.variables);
    variables.add(Sampling.SAMPLE);
    point = new double[variables.size()];
    List<Channel> listed = new ArrayList<>(space.model.inputs());
    listed.addAll(space.observations);
    channels = new ChannelWatch[listed.size()];
    judgedBy = new int[channels.length][0];
    awaited = new int[channels.length][0];
    drivers = new int[channels.length][0];
    intermittent = new boolean[channels.length];
    boolean special = false;
    boolean conditions = false;
    for (int i = 0; i < channels.length; i++) {
      Sampling sampling = samplingOf(listed.get(i));
      channels[i] = new ChannelWatch(sampling, rate, variables);
      Expression valid = sampling.valid();
      if (valid != null) {
        judgedBy[i] =
            IntStream.range(0, space.sd.length).filter(k -> valid.uses(variables.get(k))).toArray();
        conditions = true;
      }
      if (listed.get(i) instanceof Sensor sensor) {
        awaited[i] = awaitedBy(sensor);
        drivers[i] = slowDriversOf(sensor);
        intermittent[i] = sampling.every() > 1 || (sensor.constant() != null && valid != null);
      }
      special |=
          sampling.every() > 1
              || !sampling.missing().isEmpty()
              || Double.isFinite(sampling.stuck());
    }
    hasConditions = conditions;
    plain = !special && !conditions;
  }

  /** No device is exact: one that gives its own accuracy as 0 means that it has no reading. */
  private Sampling samplingOf(Channel channel) {
    Sampling own = channel.sampling();
    if (!(channel instanceof Sensor sensor)
        || sensor.noise().resolution() > 0
        || sensor.analogSd().usesAny(space.model.stateNames())
        || space.inputsOf(List.of(sensor.analogSd())).length == 0
        || new ValueBounds(sensor.analogSd()).over(name -> Interval.WHOLE, false).low() > 0) {
      return own;
    }
    Expression noisy = sensor.analogSd().apply(Relation.UNEQUAL, Expression.of(0));
    Expression valid = own.valid();
    return new Sampling(
        own.every(),
        valid == null ? noisy : valid.apply(Operator.AND, noisy),
        own.missing(),
        own.stuck());
  }

  /** An input with no keys of sampling, in reads alone, has always rested until it comes. */
  private int[] awaitedBy(Sensor sensor) {
    Expression valid = Objects.requireNonNullElse(sensor.sampling().valid(), Expression.of(1));
    IntStream read =
        IntStream.of(space.inputsOf(List.of(sensor.reads())))
            .filter(i -> !space.model.inputs().get(i).sampling().equals(Sampling.EVERY_TICK));
    return IntStream.concat(read, IntStream.of(space.inputsOf(List.of(sensor.analogSd(), valid))))
        .toArray();
  }

  private int[] slowDriversOf(Sensor sensor) {
    List<Expression> behind = new ArrayList<>(List.of(sensor.reads()));
    List<State> others = new ArrayList<>(space.model.states());
    for (int k = 0; k < behind.size(); k++) {
      Expression driven = behind.get(k);
      others.stream().filter(s -> driven.uses(s.name())).forEach(s -> behind.add(s.dynamics()));
      others.removeIf(state -> driven.uses(state.name()));
    }
    return IntStream.of(space.inputsOf(behind)).filter(i -> channels[i].every > 1).toArray();
  }

  /** Tells whether every number is a measurement, so that an ordinary tick needs no screening. */
  boolean isPlain() {
    return plain;
  }

  /** Tells whether a sensor has a rate of its own, or is a belief that holds only at times. */
  boolean isIntermittent(int channel) {
    return intermittent[channel];
  }

  /** Fills in the samples and their faults. An input that brought nothing is held. */
  Pattern note(double[] readings) {
    if (hasConditions) {
      setPoint(readings);
    }
    double ticks = space.onGrid ? 1 : space.elapsed * rate;
    int faults = 0;
    boolean complete = true;
    boolean between = true;
    for (int i = 0; i < channels.length; i++) {
      ChannelWatch watch = channels[i];
      boolean isBelief = i >= readings.length;
      double reading = isBelief ? constantOf(i) : readings[i];
      boolean judged = canJudge(i);
      boolean used = watch.take(reading, ticks, space.onGrid, judged ? point : null);
      space.faults[i] = isBelief ? 0 : watch.faults;
      if (used && (mustWait(i) || (isBelief && !judged))) {
        used = false;
        space.faults[i] = isBelief ? 0 : Fault.WAITING.bit();
      }
      faults |= space.faults[i];
      if (i < space.inputs) {
        space.samples[i] = used ? reading : space.memory[space.inputSlot(i)];
        point[space.inputSlot(i)] = space.samples[i];
      } else {
        space.samples[i] = used ? reading : Double.NaN;
        complete &= used;
        between &= used != intermittent[i];
      }
    }
    if (faults != 0) {
      return Pattern.IRREGULAR;
    }
    return complete ? Pattern.COMPLETE : between ? Pattern.BETWEEN : Pattern.IRREGULAR;
  }

  private double constantOf(int belief) {
    return Objects.requireNonNull(space.observations.get(belief - space.inputs).constant());
  }

  /** A sample explained by an input's stand-in would leave a wrong estimate with a small error. */
  private boolean mustWait(int sensor) {
    for (int input : drivers[sensor]) {
      if (channels[input].expectsFirst()) {
        return true;
      }
    }
    return !haveMeasured(awaited[sensor]);
  }

  /** Tells whether each of these inputs has had a good sample. */
  boolean haveMeasured(int[] inputs) {
    for (int input : inputs) {
      if (!channels[input].hasMeasured) {
        return false;
      }
    }
    return true;
  }

  private void setPoint(double[] readings) {
    space.estimatedPoint(point);
    for (int i = 0; i < space.inputs; i++) {
      if (Math.abs(readings[i]) <= Kernel.HUGE && !channels[i].isCode(readings[i])) {
        point[space.inputSlot(i)] = readings[i];
      }
    }
  }

  /** A condition on a state that is not known yet could keep out the sample that would tell it. */
  private boolean canJudge(int channel) {
    for (int state : judgedBy[channel]) {
      if (space.undetermined[state]) {
        return false;
      }
    }
    return true;
  }

  void reset() {
    for (ChannelWatch watch : channels) {
      watch.reset();
    }
  }

  void snapshot(Snapshot snapshot) {
    for (ChannelWatch watch : channels) {
      watch.snapshot(snapshot);
    }
  }
}
