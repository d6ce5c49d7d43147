package dev.steadygain.field;

import dev.steadygain.codegen.Kernel;
import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.expression.LinearSplit;
import dev.steadygain.model.FieldGrid;
import dev.steadygain.model.FieldTaps;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What probes and outputs take from the fields' values. It allocates nothing. */
public final class FieldReadings {
  private final FieldValues values;
  private final Site[] probes;
  private final double[][] slopes;
  private final VectorFunction offsets;
  private final Site[] points;
  private final int[] tapFields;
  private final Interval[] ranges;

  /** The cells round a point, with their weights. */
  private record Site(int[] cells, double[] weights) {
    double of(double[] field) {
      double sum = 0;
      for (int k = 0; k < cells.length; k++) {
        sum += weights[k] * field[cells[k]];
      }
      return sum;
    }
  }

  public FieldReadings(Model model, FieldTaps taps, FieldValues values) {
    this.values = values;
    probes = new Site[model.sensors().size()];
    slopes = new double[probes.length][];
    List<Expression> known = new ArrayList<>();
    for (int j = 0; j < probes.length; j++) {
      Sensor probe = model.sensors().get(j);
      LinearSplit split = LinearSplit.of(probe.reads(), model.fieldNames());
      probes[j] = site(probe.at());
      slopes[j] = split.slopes();
      known.add(split.offset());
    }
    offsets = new VectorFunction(known, model.variables());
    List<Site> sites = new ArrayList<>();
    tapFields = new int[taps.taps().size()];
    ranges = new Interval[tapFields.length];
    for (int k = 0; k < tapFields.length; k++) {
      FieldTaps.Tap tap = taps.taps().get(k);
      tapFields[k] = tap.field();
      ranges[k] = model.fields().get(tap.field()).range();
      if (tap.reduction() == FieldTaps.Reduction.POINT) {
        sites.add(site(tap.at()));
      }
    }
    points = sites.toArray(new Site[0]);
  }

  private Site site(List<Double> at) {
    FieldGrid.Interpolation round = values.grid.interpolation(at);
    int[] cells = new int[round.nodes().length];
    Arrays.setAll(cells, k -> values.cell(round.nodes()[k]));
    return new Site(cells, round.weights());
  }

  /** Returns how much a probe reads of a field. */
  public double slope(int probe, int field) {
    return slopes[probe][field];
  }

  /** Sets what each probe would read with no noise, at a point of inputs and time. */
  public void probes(double[] point, double[] readings) {
    offsets.evaluate(point, readings);
    for (int j = 0; j < probes.length; j++) {
      for (int f = 0; f < slopes[j].length; f++) {
        readings[j] += slopes[j][f] * probes[j].of(values.cells[f]);
      }
    }
  }

  /** Sets the taps, from a place in an array. Returns whether every node is a sound number. */
  public boolean taps(double[] into, int start) {
    boolean sound = true;
    int next = start;
    for (double[] field : values.cells) {
      sound &= summarise(field, into, next);
      next += 3;
    }
    for (Site point : points) {
      into[next] = point.of(values.cells[tapFields[next - start]]);
      next++;
    }
    return sound;
  }

  /** Holds the taps within their fields' ranges, which never adds error. */
  public void clamp(double[] taps, int start) {
    for (int k = 0; k < ranges.length; k++) {
      taps[start + k] = ranges[k].clamp(taps[start + k]);
    }
  }

  private boolean summarise(double[] field, double[] into, int place) {
    double sum = 0;
    double least = field[values.first];
    double greatest = least;
    int columns = values.grid.columns();
    for (int row = 0; row < values.grid.rows(); row++) {
      // A sum for each row lets the processor overlap the rows.
      double rowSum = 0;
      for (int cell = values.first + row * values.stride, end = cell + columns;
          cell < end;
          cell++) {
        double value = field[cell];
        rowSum += value;
        least = value < least ? value : least;
        greatest = value > greatest ? value : greatest;
      }
      sum += rowSum;
    }
    into[place] = sum / values.grid.nodes();
    into[place + 1] = least;
    into[place + 2] = greatest;
    if (least > -Kernel.TINY && greatest < Kernel.TINY && !Double.isNaN(sum)) {
      Arrays.fill(field, 0);
    }
    return least >= -Kernel.HUGE && greatest <= Kernel.HUGE && !Double.isNaN(sum);
  }
}
