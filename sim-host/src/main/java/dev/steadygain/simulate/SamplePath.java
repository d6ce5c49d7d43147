package dev.steadygain.simulate;

import dev.steadygain.model.Channel;
import dev.steadygain.model.Model;
import dev.steadygain.model.Quantity;
import dev.steadygain.montecarlo.DeviceEstimator;
import dev.steadygain.montecarlo.Estimator;
import dev.steadygain.output.DoubleText;
import dev.steadygain.simulation.FieldPath;
import dev.steadygain.simulation.Plant;
import dev.steadygain.simulation.RandomPath;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** The first of a comparison's paths, with its featured filter, a tick at a time. */
final class SamplePath {
  private final Comparison comparison;
  private final RandomPath plant;
  private final Estimator estimator;
  private final double[] ordinary;
  private double[] samples;
  private long tick = -1;

  SamplePath(Comparison comparison) {
    this.comparison = comparison;
    Model truth = comparison.scenario().truth();
    FieldComparison fields = comparison.fields();
    plant =
        fields == null
            ? new Plant(truth, comparison.plant())
            : new FieldPath(truth, fields.stepping());
    plant.start(comparison.scenario().seed(), 0);
    estimator = comparison.featured().entrant().estimators().get();
    estimator.reset();
    ordinary = new double[comparison.model().channels().size()];
    samples = ordinary;
  }

  /** Moves to the next tick, if there is one. */
  boolean next() {
    if (tick >= 0) {
      plant.advance();
    }
    System.arraycopy(plant.samples(), 0, ordinary, 0, ordinary.length);
    samples = estimator instanceof DeviceEstimator device ? device.seen(plant, ordinary) : ordinary;
    estimator.step(plant, ordinary);
    return ++tick < comparison.horizon().ticks();
  }

  double time() {
    return (double) tick / comparison.model().rate();
  }

  double sample(int channel) {
    return samples[channel];
  }

  double estimate(int quantity) {
    return estimator.estimate(quantity);
  }

  double truth(int quantity) {
    return plant.truth(quantity);
  }

  double error(int quantity) {
    return plant.error(quantity, estimate(quantity));
  }

  double sd(int quantity) {
    return estimator.sd(quantity);
  }

  /** Writes the rest of the path as a log that replays, with the truth beside it. */
  void writeLog(OutputStream stream) throws IOException {
    Model model = comparison.model();
    Writer out = new BufferedWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8));
    out.write("time");
    for (Channel channel : model.channels()) {
      out.write("," + model.columnOf(channel));
    }
    List<Quantity> quantities = model.quantities();
    for (Quantity quantity : quantities) {
      out.write("," + quantity.name() + "_true");
    }
    while (next()) {
      out.write("\n" + DoubleText.of(time()));
      for (double sample : samples) {
        out.write(cell(sample));
      }
      for (int i = 0; i < quantities.size(); i++) {
        out.write(cell(plant.truth(i)));
      }
    }
    out.write("\n");
    out.flush();
  }

  private static String cell(double value) {
    return Double.isNaN(value) ? "," : "," + DoubleText.of(value);
  }
}
