package dev.steadygain.replay;

import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.Gains;
import dev.steadygain.log.LogReader;
import dev.steadygain.model.Model;
import dev.steadygain.output.Row;
import dev.steadygain.output.Status;
import dev.steadygain.reference.ColouredNoise;
import dev.steadygain.reference.KalmanPass;
import dev.steadygain.report.Page;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Follows a replay's rows, to check the model and to draw them. */
final class ReplayMonitor {
  private final KalmanPass reference;
  private final Clipping clipping;
  private final ModelCheck check;
  private final @Nullable LogCharts charts;
  private final double[] samples;
  private final double[] admitted;

  /** The samples of a feedback circuit are not what the model's sensors read, and go unjudged. */
  private final boolean[] judged;

  ReplayMonitor(Gains gains, LogReader log, boolean drawing) {
    Model model = gains.model();
    reference = new KalmanPass(ColouredNoise.asStates(model));
    clipping = new Clipping(log, model);
    check = new ModelCheck(model, reference, clipping);
    judged = new boolean[model.channels().size()];
    Arrays.fill(judged, true);
    for (BlockGains block : gains.blocks()) {
      if (block.algorithm() instanceof BlockAlgorithm.Feedback) {
        for (int sensor : block.sensors()) {
          judged[model.inputs().size() + sensor] = false;
          check.excuse(sensor, "its samples depend on what the feedback circuit subtracted");
        }
      }
    }
    charts = drawing ? new LogCharts(model, check) : null;
    samples = new double[judged.length];
    admitted = new double[judged.length];
  }

  void add(Row row) {
    for (int i = 0; i < samples.length; i++) {
      samples[i] = row.sample(i);
      admitted[i] = judged[i] && !Status.REJECTED.isIn(row.status(i)) ? samples[i] : Double.NaN;
    }
    reference.step(admitted);
    check.note();
    check.rangeEnds().add(row::estimate);
    if (charts != null) {
      charts.add(row.time(), samples, row::estimate, row::sd);
    }
  }

  /** Takes in the row that the log is at; ticks in a gap have none. */
  void noteLogRow() {
    clipping.note();
  }

  void skip(long ticks) {
    reference.skip(ticks);
  }

  ModelCheck check() {
    return check;
  }

  void addCharts(Page page) {
    if (charts != null) {
      charts.addTo(page);
    }
  }
}
