package dev.steadygain.watch;

import dev.steadygain.error.InputException;
import dev.steadygain.filter.FieldEstimate;
import dev.steadygain.filter.Filter;
import dev.steadygain.gains.Gains;
import dev.steadygain.model.Field;
import dev.steadygain.model.FieldGrid;
import dev.steadygain.model.Model;
import dev.steadygain.report.ColourRamp;
import dev.steadygain.report.FieldFigures;
import dev.steadygain.report.HeatMap;
import java.util.Arrays;
import java.util.List;

/**
 * Rebuilds the fields behind a stream, whose rows hold no nodes, by giving its samples to a filter
 * of its own. With the same gains and every row, that has the very bits of the board's.
 */
final class FieldFollower {
  /** A longer wait is a jump of the clock, over which there is nothing to predict. */
  private static final long MAX_GAP = 1_000_000_000_000L;

  /**
   * A field as the page draws it.
   *
   * @param offset how far the mean is from the stream's own, or 0 where that is of no account
   */
  record FieldFrame(
      String name,
      String unit,
      FieldGrid grid,
      double aspect,
      float[] values,
      float[] sd,
      List<HeatMap.Marker> probes,
      List<String> valueColours,
      List<String> errorColours,
      double offset) {}

  private final Model model;
  private final Filter filter;
  private final int timeColumn;
  private final int[] sampleColumns;
  private final int[] meanColumns;
  private final int[] meanOutputs;
  private final double[] samples;
  private final double[] offsets;
  private double lastTime = Double.NaN;

  FieldFollower(Gains gains, Columns columns) {
    model = gains.model();
    filter = Filter.of(gains);
    timeColumn = columns.time;
    sampleColumns =
        model.channels().stream()
            .mapToInt(channel -> column(columns, model.columnOf(channel)))
            .toArray();
    List<String> means = model.fields().stream().map(field -> field.summaries().get(0)).toList();
    meanColumns = means.stream().mapToInt(name -> column(columns, name)).toArray();
    meanOutputs = means.stream().mapToInt(filter.outputs()::indexOf).toArray();
    samples = new double[sampleColumns.length];
    offsets = new double[meanColumns.length];
  }

  private static int column(Columns columns, String name) {
    if (!columns.names.contains(name)) {
      throw new InputException(
          "the stream has no column "
              + name
              + ", so it is not of this model: give watch the file that made it");
    }
    return columns.names.indexOf(name);
  }

  synchronized void add(StreamRow row) {
    double time = row.values()[timeColumn];
    Arrays.setAll(samples, i -> row.values()[sampleColumns[i]]);
    if (time > lastTime) {
      step(row, Math.round((time - lastTime) * model.rate()) - 1);
    } else {
      // A log's clock may start anywhere. If the first row does not fit that, the run was under
      // way.
      filter.reset();
      step(row, 0);
      if (offsets[0] != 0) {
        filter.reset();
        step(row, Math.round(time * model.rate()));
      }
    }
    lastTime = time;
  }

  private void step(StreamRow row, long unseen) {
    filter.skip(Math.min(unseen, MAX_GAP));
    filter.step(samples);
    for (int f = 0; f < offsets.length; f++) {
      double offset = Math.abs(filter.outputValue(meanOutputs[f]) - row.values()[meanColumns[f]]);
      offsets[f] = offset <= filter.outputSd(meanOutputs[f]) / 10 || !(offset > 0) ? 0 : offset;
    }
  }

  synchronized List<FieldFrame> frames() {
    return model.fields().stream().map(this::frame).toList();
  }

  private FieldFrame frame(Field field) {
    FieldGrid grid = field.grid();
    FieldEstimate view = filter.field(field.name());
    float[] values = new float[grid.nodes()];
    float[] sd = new float[grid.nodes()];
    for (int node = 0; node < values.length; node++) {
      values[node] = (float) view.value(grid.place(node, 0), grid.place(node, 1));
      sd[node] = (float) view.settledSd(grid.place(node, 0), grid.place(node, 1));
    }
    return new FieldFrame(
        field.name(),
        field.unit(),
        grid,
        HeatMap.aspect(grid),
        values,
        sd,
        FieldFigures.probes(model, field),
        ColourRamp.VALUE.colours(),
        ColourRamp.ERROR.colours(),
        offsets[model.fields().indexOf(field)]);
  }
}
