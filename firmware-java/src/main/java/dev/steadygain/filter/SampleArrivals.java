package dev.steadygain.filter;

import dev.steadygain.codegen.Kernel;
import dev.steadygain.expression.Expression;
import dev.steadygain.model.Channel;
import dev.steadygain.model.Sampling;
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
    /** A sample from just those sensors that are due at every tick, and no fault. */
    BETWEEN,
    IRREGULAR
  }

  final ChannelWatch[] channels;

  private final FilterMemory space;
  private final double rate;

  /** For each channel, the states that its {@code valid} uses. */
  private final int[][] judgedBy;

  private final double[] point;
  private final boolean plain;
  private final boolean hasConditions;

  SampleArrivals(FilterMemory space) {
    this.space = space;
    rate = space.model.rate();
    List<String> variables = new ArrayList<>(space.variables);
    variables.add(Sampling.SAMPLE);
    point = new double[variables.size()];
    List<Channel> listed = space.model.channels();
    channels = new ChannelWatch[listed.size()];
    judgedBy = new int[channels.length][0];
    boolean special = false;
    boolean conditions = false;
    for (int i = 0; i < channels.length; i++) {
      Sampling sampling = listed.get(i).sampling();
      channels[i] = new ChannelWatch(sampling, rate, variables);
      Expression valid = sampling.valid();
      if (valid != null) {
        judgedBy[i] =
            IntStream.range(0, space.sd.length).filter(k -> valid.uses(variables.get(k))).toArray();
        conditions = true;
      }
      special |=
          sampling.every() > 1
              || !sampling.missing().isEmpty()
              || Double.isFinite(sampling.stuck());
    }
    hasConditions = conditions;
    plain = !special && !conditions;
  }

  /** Tells whether every number is a measurement, so that an ordinary tick needs no screening. */
  boolean isPlain() {
    return plain;
  }

  /** Tells whether a place among the samples is that of a sensor with a rate of its own. */
  boolean isSlow(int channel) {
    return channel >= space.inputs && channel < channels.length && channels[channel].every > 1;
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
      boolean used = watch.take(readings[i], ticks, space.onGrid, canJudge(i) ? point : null);
      space.faults[i] = watch.faults;
      faults |= watch.faults;
      if (i < space.inputs) {
        space.samples[i] = used ? readings[i] : space.memory[space.inputSlot(i)];
        point[space.inputSlot(i)] = space.samples[i];
      } else {
        space.samples[i] = used ? readings[i] : Double.NaN;
        complete &= used;
        between &= used == (watch.every == 1);
      }
    }
    for (int i = channels.length; i < space.samples.length; i++) {
      space.faults[i] = 0;
    }
    if (faults != 0) {
      return Pattern.IRREGULAR;
    }
    return complete ? Pattern.COMPLETE : between ? Pattern.BETWEEN : Pattern.IRREGULAR;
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

  void resume() {
    for (ChannelWatch watch : channels) {
      watch.resume();
    }
  }

  void reset() {
    for (ChannelWatch watch : channels) {
      watch.reset();
    }
    for (int i = channels.length; i < space.samples.length; i++) {
      space.samples[i] =
          Objects.requireNonNull(space.observations.get(i - space.inputs).constant());
    }
  }

  void snapshot(Snapshot snapshot) {
    for (ChannelWatch watch : channels) {
      watch.snapshot(snapshot);
    }
  }
}
