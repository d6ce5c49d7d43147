package dev.steadygain.replay;

import dev.steadygain.filter.Filter;
import dev.steadygain.filter.FilterAccess;
import dev.steadygain.model.Model;
import dev.steadygain.output.ClampedEstimates;
import dev.steadygain.output.FaultTally;
import dev.steadygain.output.Row;
import dev.steadygain.output.RowFormat;
import dev.steadygain.output.RowWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Writes a replay's rows, and counts, scores and draws them on their way. */
final class ReplayOutput implements AutoCloseable {
  private final Row row;
  private final RowPrinter printer;
  private final FaultTally faults;
  private final ClampedEstimates rangeEnds;
  private final @Nullable LogCharts charts;
  private final int states;
  private final int quantities;
  private final int[] scored;
  private final ReferenceScore[] scores;
  private final IntToDoubleFunction estimate;
  private final IntToDoubleFunction sd;

  /** The scored are the quantities that have references, in their order. */
  ReplayOutput(
      Model model,
      OutputStream stream,
      boolean withWallClock,
      int[] scored,
      ClampedEstimates rangeEnds,
      @Nullable LogCharts charts)
      throws IOException {
    this.scored = scored.clone();
    this.rangeEnds = rangeEnds;
    this.charts = charts;
    row = new Row(model);
    estimate = row::estimate;
    sd = row::sd;
    printer = new RowPrinter(model, new RowWriter(RowFormat.csv(model, withWallClock), stream));
    faults = new FaultTally(model);
    states = model.states().size();
    quantities = model.quantities().size();
    scores =
        Arrays.stream(scored)
            .mapToObj(model.quantities()::get)
            .map(quantity -> new ReferenceScore(quantity.name(), quantity.period()))
            .toArray(ReferenceScore[]::new);
  }

  /** The filter may have states of its own after the model's, and so its outputs further on. */
  void write(double seconds, double[] samples, RowNotes notes, Filter filter, int firstOutput)
      throws IOException {
    row.fill(samples, notes.faults, filter);
    row.setTime(seconds);
    row.setWallClock(Double.isNaN(notes.wallClock) ? Row.NO_WALL_CLOCK : (long) notes.wallClock);
    for (int q = states; q < quantities && firstOutput > states; q++) {
      int place = q - states + firstOutput;
      boolean known = FilterAccess.isDetermined(filter, place);
      row.setEstimate(
          q,
          known ? FilterAccess.value(filter, place) : Double.NaN,
          known ? FilterAccess.sd(filter, place) : Double.NaN);
    }
    printer.add(row);
    faults.add(row);
    rangeEnds.add(estimate);
    for (int i = 0; i < scored.length; i++) {
      scores[i].add(row.estimate(scored[i]), row.sd(scored[i]), notes.references[i]);
    }
    if (charts != null) {
      charts.addEstimates(seconds, samples, estimate, sd, notes.references);
    }
  }

  void flush() throws IOException {
    printer.flush();
  }

  @Override
  public void close() throws IOException {
    printer.close();
  }

  FaultTally faults() {
    return faults;
  }

  List<String> scores() {
    return Arrays.stream(scores).map(ReferenceScore::line).toList();
  }
}
