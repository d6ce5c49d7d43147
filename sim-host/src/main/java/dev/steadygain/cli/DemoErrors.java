package dev.steadygain.cli;

import dev.steadygain.design.field.FieldCertificate;
import dev.steadygain.expression.NumberText;
import dev.steadygain.gains.FieldGains;
import dev.steadygain.gains.Gains;
import dev.steadygain.model.Model;
import dev.steadygain.model.Quantity;
import dev.steadygain.montecarlo.BinnedMean;
import dev.steadygain.montecarlo.Estimator;
import dev.steadygain.montecarlo.Horizon;
import dev.steadygain.montecarlo.LowerCurves;
import dev.steadygain.montecarlo.MonteCarlo;
import dev.steadygain.montecarlo.PlantCost;
import dev.steadygain.montecarlo.Score;
import dev.steadygain.output.Row;
import dev.steadygain.output.RowSink;
import dev.steadygain.progress.Progress;
import dev.steadygain.report.Numerals;
import dev.steadygain.report.text.TextTable;
import dev.steadygain.simulation.RandomPath;
import dev.steadygain.simulation.SimulatedSensors;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/** The demo's errors against the simulated truth, over the second half of its run. */
final class DemoErrors implements RowSink {
  private static final int MAX_RUNS = 1000;
  private static final int MIN_RUNS = 20;

  /** The operations that take about a second. */
  private static final double WORK = 2e9;

  private final Gains gains;
  private final RandomPath truth;
  private final Horizon horizon;
  private final long seed;
  private final List<Quantity> quantities;

  /** For each quantity, the channel that reads it as it is, or −1. */
  private final int[] direct;

  private final double[] lastSamples;
  private final double[] lastEstimates;
  private final DoubleSummaryStatistics[] raw;
  private final DoubleSummaryStatistics[] filtered;

  DemoErrors(Gains gains, RandomPath truth, Horizon horizon, long seed) {
    this.gains = gains;
    this.truth = truth;
    this.horizon = horizon;
    this.seed = seed;
    quantities = gains.model().quantities();
    direct =
        quantities.stream()
            .mapToInt(each -> SimulatedSensors.channelOf(gains.model(), each))
            .toArray();
    lastSamples = new double[direct.length];
    lastEstimates = new double[direct.length];
    raw = new DoubleSummaryStatistics[direct.length];
    filtered = new DoubleSummaryStatistics[direct.length];
    Arrays.setAll(raw, unused -> new DoubleSummaryStatistics());
    Arrays.setAll(filtered, unused -> new DoubleSummaryStatistics());
  }

  @Override
  public void accept(Row row) {
    for (int i = 0; i < direct.length; i++) {
      // With no filter, one would go by the last sample until the next came.
      if (direct[i] >= 0 && !Double.isNaN(row.sample(direct[i]))) {
        lastSamples[i] = row.sample(direct[i]);
      }
      lastEstimates[i] = row.estimate(i);
      if (row.tick() >= horizon.ticks() / 2) {
        addSquare(filtered[i], truth.error(i, lastEstimates[i]));
        addSquare(raw[i], truth.error(i, lastSamples[i]));
      }
    }
  }

  private static void addSquare(DoubleSummaryStatistics squares, double error) {
    if (!Double.isNaN(error)) {
      squares.accept(error * error);
    }
  }

  /** Returns this run's errors beside those of many, and beside the bounds where there are any. */
  String table(int stepCost, Progress progress) {
    Model model = gains.model();
    Map<String, IntFunction<String>> columns = new LinkedHashMap<>();
    columns.put(" of", this::label);
    if (Arrays.stream(direct).anyMatch(channel -> channel >= 0)) {
      columns.put("raw samples", i -> direct[i] < 0 ? "not measured" : rms(raw[i]));
    }
    columns.put("filtered, this run", i -> rms(filtered[i]));
    String note = "";
    FieldGains field = gains.field();
    if (field != null) {
      double[] settled = FieldCertificate.outputErrors(model, field);
      columns.put(
          Double.isNaN(field.upper()[0]) ? "estimated" : "proven at worst",
          i -> rms(settled[i] * settled[i], RoundingMode.CEILING));
    }
    if (field != null || MonteCarlo.isNoiseless(model, gains.plant())) {
      columns.put("last estimate", i -> brief(lastEstimates[i]));
      columns.put("its true value", i -> brief(truth.truth(i)));
    } else {
      note = addAverages(columns, stepCost, progress);
    }
    TextTable table = new TextTable(columns.keySet().toArray(String[]::new));
    for (int i = 0; i < direct.length; i++) {
      int quantity = i;
      table.row(
          columns.values().stream().map(column -> column.apply(quantity)).toArray(String[]::new));
    }
    return table.text() + note;
  }

  private String addAverages(
      Map<String, IntFunction<String>> columns, int stepCost, Progress progress) {
    Model model = gains.model();
    double cost =
        (stepCost + PlantCost.of(model, gains.plant()) + PlantCost.ofExtras(model))
            * (double) horizon.ticks();
    int runs = (int) Math.max(MIN_RUNS, Math.min(MAX_RUNS, 10 * Math.floor(WORK / cost / 10)));
    progress.stage("Simulating " + runs + " more runs");
    Score average =
        new MonteCarlo(model, gains.plant(), horizon, runs, seed)
            .run(List.of(() -> Estimator.of(gains)), progress::share)
            .get(0);
    columns.put(runs + " runs", i -> rms(average.mse()[i], RoundingMode.HALF_EVEN));
    double[] upper = gains.upper();
    if (Arrays.stream(upper).noneMatch(Double::isFinite)) {
      columns.put("within 2 sd", i -> Numerals.percent(average.covered()[i]));
      return "\n\n"
          + "   These figures are simulated, not proven. An honest sd has about 95% within 2"
          + " sd.";
    }
    List<BinnedMean> lower = LowerCurves.of(model, gains.plant(), horizon, seed);
    columns.put(
        "proven at worst",
        i -> rms(i < upper.length ? upper[i] : Double.NaN, RoundingMode.CEILING));
    columns.put("least possible", i -> rms(lower.get(i).secondHalf(), RoundingMode.FLOOR));
    return "\n\n   The bounds are on the average over runs; a single short run scatters about it.";
  }

  private String label(int quantity) {
    Quantity named = quantities.get(quantity);
    return " " + named.name() + (named.unit().isEmpty() ? "" : " (" + named.unit() + ")");
  }

  private static String rms(DoubleSummaryStatistics squares) {
    return rms(squares.getSum() / (double) squares.getCount(), RoundingMode.HALF_EVEN);
  }

  private static String rms(double meanSquare, RoundingMode mode) {
    return Double.isFinite(meanSquare)
        ? NumberText.rounded(Math.sqrt(meanSquare), 3, mode)
        : "none";
  }

  private static String brief(double value) {
    return Double.isFinite(value) ? NumberText.brief(value) : "none";
  }
}
