package dev.steadygain.fit;

import dev.steadygain.log.LogReader;
import dev.steadygain.model.Model;
import dev.steadygain.reference.KalmanPass;
import dev.steadygain.replay.Clipping;
import dev.steadygain.replay.LogCharts;
import dev.steadygain.replay.ModelCheck;
import dev.steadygain.report.Page;
import org.jspecify.annotations.Nullable;

/** One pass of the fitted model over a log, to check it and to draw it. */
final class FitCheck {
  private final double rate;
  private final KalmanPass filter;
  private final ModelCheck check;
  private final @Nullable LogCharts charts;

  FitCheck(Fit fit, Clipping clipping, boolean drawing) {
    Model model = fit.likelihood().model(fit.values());
    rate = model.rate();
    filter = fit.likelihood().filter(fit.values());
    check = new ModelCheck(model, filter, clipping);
    charts = drawing ? new LogCharts(model, check) : null;
  }

  void read(Samples samples) {
    double[] row = new double[samples.width()];
    for (int k = 0; k < samples.rows(); k++) {
      samples.copyRow(k, row);
      add(samples.ticks()[k], row);
    }
  }

  void read(LogReader log) {
    long first = log.firstTick();
    while (log.next()) {
      add(first + log.tick(), log.values());
    }
  }

  private void add(long tick, double[] row) {
    Likelihood.moveTo(tick, filter);
    filter.step(row);
    check.note();
    check.rangeEnds().add(filter::estimate);
    if (charts != null) {
      charts.add((double) tick / rate, row, filter::estimate, filter::sd);
    }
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
