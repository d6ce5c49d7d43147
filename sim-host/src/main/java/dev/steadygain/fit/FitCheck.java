package dev.steadygain.fit;

import dev.steadygain.log.LogReader;
import dev.steadygain.model.Model;
import dev.steadygain.reference.KalmanPass;
import dev.steadygain.replay.Clipping;
import dev.steadygain.replay.LogCharts;
import dev.steadygain.replay.ModelCheck;
import dev.steadygain.report.Page;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** One pass of the fitted model over a log, to check it and to draw it. */
final class FitCheck {
  private final double rate;
  private final boolean stamped;
  private final KalmanPass filter;
  private final ModelCheck check;
  private final @Nullable LogCharts charts;
  private long due;

  FitCheck(FitResult fitted, boolean stamped, Clipping clipping, boolean drawing) {
    this.stamped = stamped;
    Model model = fitted.model();
    rate = model.rate();
    filter = Likelihood.filter(model, fitted.substeps(), stamped);
    check = new ModelCheck(model, filter, clipping);
    charts = drawing ? new LogCharts(model, check) : null;
  }

  void read(Samples samples) {
    double[] row = new double[samples.channels()];
    for (int k = 0; k < samples.rows(); k++) {
      samples.copyRow(k, row);
      add(samples.ticks()[k], samples.seconds(k, rate), row);
    }
  }

  /** Reads a whole log, and now and then tells how many rows are done. */
  void read(LogReader log, LongConsumer done) {
    long first = log.firstTick();
    while (log.next()) {
      long tick = first + log.tick();
      add(tick, stamped ? log.time() : (double) tick / rate, log.values());
      if (log.rowsUsed() % FitCommand.ROWS_A_REPORT == 0) {
        done.accept(log.rowsUsed());
      }
    }
  }

  private void add(long tick, double seconds, double[] row) {
    Likelihood.step(filter, tick - due, stamped ? seconds : Double.NaN, row);
    due = tick + 1;
    check.note(seconds, row);
    check.rangeEnds().add(filter::estimate);
    if (charts != null) {
      charts.add(seconds, row, filter::estimate, filter::sd);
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
