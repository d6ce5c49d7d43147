package dev.steadygain.simulate;

import dev.steadygain.model.Model;
import dev.steadygain.model.Quantity;
import dev.steadygain.report.Chart;
import dev.steadygain.report.Decimator;
import dev.steadygain.report.Series;
import dev.steadygain.simulation.SimulatedSensors;

/**
 * Draws one state or output along a simulated path: the samples, the truth, the estimate and its
 * band.
 */
final class PathDrawing {
  private final String filter;
  private final String label;
  private final int quantity;
  private final int direct;
  private final Decimator samples = new Decimator();
  private final Decimator truth = new Decimator();
  private final Decimator estimates = new Decimator();
  private final Decimator errors = new Decimator();
  private final Decimator[] band = {new Decimator(), new Decimator()};
  private final Decimator[] errorBand = {new Decimator(), new Decimator()};
  private boolean hasBand;

  PathDrawing(Model model, int quantity, String filter) {
    this.filter = filter;
    this.quantity = quantity;
    Quantity drawn = model.quantities().get(quantity);
    label = drawn.unit().isEmpty() ? drawn.name() : drawn.name() + " (" + drawn.unit() + ")";
    direct = SimulatedSensors.channelOf(model, drawn);
  }

  void add(SamplePath path) {
    double time = path.time();
    double estimate = path.estimate(quantity);
    double error = path.error(quantity);
    double sd = path.sd(quantity);
    if (direct >= 0 && !Double.isNaN(path.sample(direct))) {
      samples.add(time, path.sample(direct));
    }
    // By way of the error, a periodic truth is drawn in the same turn as its estimate.
    truth.add(time, Double.isNaN(error) ? path.truth(quantity) : estimate - error);
    estimates.add(time, estimate);
    errors.add(time, error);
    for (int side = 0; side < 2; side++) {
      band[side].add(time, estimate + (4 * side - 2) * sd);
      errorBand[side].add(time, (4 * side - 2) * sd);
    }
    hasBand |= !Double.isNaN(sd);
  }

  Chart signal(String title) {
    Chart chart = new Chart(title, "time (s)", label).ignoreStart(0.02);
    if (direct >= 0) {
      chart.add(Series.points("samples", samples).muted());
    }
    if (hasBand) {
      chart.add(Series.band("± 2 sd", band[0], band[1]).colouredAs(filter));
    }
    return chart.add(Series.line("truth", truth).inked(), Series.line(filter, estimates));
  }

  Chart errors(String title) {
    Chart chart = new Chart(title, "time (s)", label).ignoreStart(0.1);
    if (hasBand) {
      chart.add(Series.band("± 2 sd", errorBand[0], errorBand[1]).colouredAs(filter));
    }
    return chart.add(Series.line("estimate less truth", errors).colouredAs(filter));
  }
}
