package dev.steadygain.replay;

import dev.steadygain.design.kalman.KalmanDesign;
import dev.steadygain.filter.Filter;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.Gains;
import dev.steadygain.log.LogReader;
import dev.steadygain.model.Model;
import dev.steadygain.reference.ColouredNoise;
import dev.steadygain.reference.KalmanPass;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Follows a replay's samples with the model's Kalman filter, to check the model. */
final class ReplayMonitor {
  private final boolean stamped;
  private final int inputs;

  /** Null where there is no sensor to check, or the replayed filter's own innovations do. */
  private final @Nullable KalmanPass reference;

  private final FieldPredictions field = new FieldPredictions();
  private final Clipping clipping;
  private final ModelCheck check;
  private final @Nullable LogCharts charts;
  private final double[] admitted;

  /** The samples of a feedback circuit are not what the model's sensors read, and go unjudged. */
  private final boolean[] judged;

  ReplayMonitor(Gains gains, LogReader log, List<String> scored, boolean drawing) {
    Model model = gains.model();
    stamped = log.isStamped();
    inputs = model.inputs().size();
    clipping = new Clipping(log, model);
    reference =
        model.hasFields() || model.sensors().isEmpty()
            ? null
            : reference(ColouredNoise.asStates(model), stamped);
    check =
        new ModelCheck(
            model, reference == null ? field : new KalmanPredictions(model, reference), clipping);
    judged = new boolean[model.channels().size()];
    Arrays.fill(judged, true);
    for (BlockGains block : gains.blocks()) {
      if (block.algorithm() instanceof BlockAlgorithm.Feedback) {
        for (int sensor : block.sensors()) {
          judged[inputs + sensor] = false;
          check.excuse(sensor, "its samples depend on what the feedback circuit subtracted");
        }
      }
    }
    charts = drawing ? new LogCharts(model, check, scored) : null;
    admitted = new double[judged.length];
  }

  private static KalmanPass reference(Model white, boolean stamped) {
    return stamped
        ? KalmanPass.atStamps(white, KalmanDesign.substeps(white))
        : new KalmanPass(white);
  }

  /**
   * Takes in the samples that the filter has just been given, less those that its gate kept out.
   */
  void add(double seconds, double[] samples, Filter filter) {
    boolean stepped = false;
    for (int i = 0; i < admitted.length; i++) {
      int faults = filter.faults(i);
      boolean keptOut = false;
      if (i >= inputs) {
        ReadingFaults readings = check.faultsOf(i - inputs);
        stepped |= readings.noteGate(seconds, faults);
        keptOut = readings.isRejecting();
      }
      admitted[i] = judged[i] && !keptOut ? samples[i] : Double.NaN;
    }
    if (reference != null) {
      if (stepped) {
        reference.forget(0);
      }
      if (stamped) {
        reference.stepAt(seconds, admitted);
      } else {
        reference.step(admitted);
      }
    } else {
      field.follow(filter);
    }
    check.note(seconds, samples);
    if (charts != null) {
      charts.addInnovations(seconds);
    }
  }

  void skip(long ticks) {
    if (reference != null) {
      reference.skip(ticks);
    }
  }

  void restart() {
    if (reference != null) {
      reference.reset();
    }
  }

  Clipping clipping() {
    return clipping;
  }

  ModelCheck check() {
    return check;
  }

  @Nullable LogCharts charts() {
    return charts;
  }
}
