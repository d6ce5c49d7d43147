package dev.steadygain.acquisition;

import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.expression.Expression;
import dev.steadygain.filter.Filter;
import dev.steadygain.filter.FilterAccess;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.Gains;
import dev.steadygain.hal.Dac;
import dev.steadygain.hal.DacSettings;
import dev.steadygain.model.Model;
import dev.steadygain.model.Quantity;
import dev.steadygain.output.Status;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Puts the [dac] table's {@code writes} out, which also closes the {@code feedback} loop. */
final class DacWriter {
  private final Dac dac;
  private final DacSettings settings;
  private final VectorFunction writes;
  private final int states;
  private final double[] values;
  private final double[] volts;
  private final Backoff backoff;
  private final int firstSensor;

  /** For each DAC channel, whether a feedback circuit depends on it. */
  private final boolean[] closesLoop;

  /** For each DAC channel, the states and outputs that it shows. */
  private final int[][] shown;

  private final int[] feedbackSensors;
  private boolean failed;

  DacWriter(Gains gains, List<Expression> expressions, DacSettings settings, Dac dac) {
    Model model = gains.model();
    this.dac = dac;
    this.settings = settings;
    List<String> names = model.quantities().stream().map(Quantity::name).toList();
    writes = new VectorFunction(expressions, names);
    states = model.states().size();
    values = new double[names.size()];
    volts = new double[expressions.size()];
    backoff = new Backoff(model.rate());
    firstSensor = model.inputs().size();
    closesLoop = new boolean[volts.length];
    shown = new int[volts.length][];
    for (int channel = 0; channel < volts.length; channel++) {
      Expression write = expressions.get(channel);
      closesLoop[channel] =
          gains.blocks().stream()
              .anyMatch(block -> isFeedback(block) && shows(write, block, model));
      shown[channel] =
          IntStream.range(0, names.size()).filter(i -> write.uses(names.get(i))).toArray();
    }
    feedbackSensors = sensorsOf(gains.blocks().stream().filter(DacWriter::isFeedback).toList());
  }

  static boolean isFeedback(BlockGains block) {
    return block.algorithm() instanceof BlockAlgorithm.Feedback;
  }

  static boolean shows(Expression write, BlockGains block, Model model) {
    return Arrays.stream(block.states()).mapToObj(model.stateNames()::get).anyMatch(write::uses);
  }

  private static int[] sensorsOf(List<BlockGains> blocks) {
    return blocks.stream().flatMapToInt(block -> Arrays.stream(block.sensors())).toArray();
  }

  void write(Filter filter) {
    if (!backoff.isDue(filter.ticks())) {
      return;
    }
    if (backoff.wantsReopening()) {
      dac.reopen();
    }
    for (int[] quantities : shown) {
      for (int i : quantities) {
        values[i] = i < states ? filter.output(i) : filter.outputValue(i - states);
      }
    }
    writes.evaluate(values, volts);
    failed = false;
    for (int channel = 0; channel < volts.length; channel++) {
      // A feedback filter counts on its output being there even before it has an estimate.
      if (!Double.isNaN(volts[channel]) && (closesLoop[channel] || hasEstimate(channel, filter))) {
        failed |= !dac.write(channel, settings.code(volts[channel]));
      }
    }
    backoff.note(filter.ticks(), !failed);
  }

  private boolean hasEstimate(int channel, Filter filter) {
    for (int quantity : shown[channel]) {
      if (!FilterAccess.isDetermined(filter, quantity)) {
        return false;
      }
    }
    return filter.ticks() > 0;
  }

  /**
   * After a failed write nobody knows what a feedback circuit subtracted, so its sample is lost.
   */
  void screen(double[] samples, int[] faults) {
    if (failed) {
      for (int channel = firstSensor; channel < faults.length; channel++) {
        faults[channel] |= Status.DAC_ERROR.bit();
      }
      for (int sensor : feedbackSensors) {
        samples[firstSensor + sensor] = Double.NaN;
      }
    }
  }
}
