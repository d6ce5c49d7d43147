package dev.steadygain.acquisition;

import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.expression.Expression;
import dev.steadygain.filter.Fault;
import dev.steadygain.filter.Filter;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.Gains;
import dev.steadygain.hal.Dac;
import dev.steadygain.hal.DacSettings;
import dev.steadygain.model.Model;
import dev.steadygain.output.Status;
import java.util.Arrays;
import java.util.List;

/** Puts the [dac] table's {@code writes} out, which also closes the {@code feedback} loop. */
final class DacWriter {
  private final Dac dac;
  private final DacSettings settings;
  private final VectorFunction writes;
  private final double[] outputs;
  private final double[] volts;
  private final Backoff backoff;
  private final int firstSensor;

  /** For each DAC channel, whether a feedback circuit depends on it. */
  private final boolean[] closesLoop;

  /** For each DAC channel, the sensors whose estimates it shows. */
  private final int[][] sensorsBehind;

  private final int[] feedbackSensors;
  private boolean failed;

  DacWriter(Gains gains, List<Expression> expressions, DacSettings settings, Dac dac) {
    Model model = gains.model();
    this.dac = dac;
    this.settings = settings;
    writes = new VectorFunction(expressions, model.stateNames());
    outputs = new double[model.states().size()];
    volts = new double[expressions.size()];
    backoff = new Backoff(model.rate());
    firstSensor = model.inputs().size();
    closesLoop = new boolean[volts.length];
    sensorsBehind = new int[volts.length][];
    for (int channel = 0; channel < volts.length; channel++) {
      Expression write = expressions.get(channel);
      List<BlockGains> shown =
          gains.blocks().stream().filter(block -> shows(write, block, model)).toList();
      closesLoop[channel] = shown.stream().anyMatch(DacWriter::isFeedback);
      sensorsBehind[channel] = sensorsOf(shown);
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
    for (int state = 0; state < outputs.length; state++) {
      outputs[state] = filter.output(state);
    }
    writes.evaluate(outputs, volts);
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
    for (int sensor : sensorsBehind[channel]) {
      if ((filter.faults(firstSensor + sensor) & Fault.WAITING.bit()) != 0) {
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
