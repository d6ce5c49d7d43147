package dev.steadygain.montecarlo;

import dev.steadygain.expression.Interval;
import dev.steadygain.filter.FieldEstimate;
import dev.steadygain.filter.Filter;
import dev.steadygain.gains.FieldGains;
import dev.steadygain.gains.Gains;
import dev.steadygain.model.Field;
import dev.steadygain.model.FieldGrid;
import dev.steadygain.model.Model;
import dev.steadygain.simulation.FieldPath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/**
 * Tries filters for fields on the same random paths. Scores have an entry for each field, over its
 * free nodes, and then for each output. They do not depend on the number of cores.
 */
public record FieldMonteCarlo(
    Model truth, FieldGains.Stepping stepping, Horizon horizon, int paths, long seed) {
  /** Paths are run so many at a time, and then summed in their order. */
  private static final int BATCH = 10;

  /** A filter's score, and its mean square error over nodes. */
  public record FieldScore(Score score, double[] meanSquares) {}

  /** Sums over paths, for one filter. */
  private record FieldSums(PathSums quantities, double[] nodes) {
    void add(FieldSums other) {
      quantities.add(other.quantities);
      Arrays.setAll(nodes, node -> nodes[node] + other.nodes[node]);
    }
  }

  private int entries() {
    return truth.fields().size() + truth.outputs().size();
  }

  private List<FieldSums> newSums(int filters) {
    int values = truth.fields().size() * truth.grid().nodes();
    return IntStream.range(0, filters)
        .mapToObj(
            unused -> new FieldSums(new PathSums(entries(), horizon.bins()), new double[values]))
        .toList();
  }

  public List<FieldScore> run(List<Gains> filters, DoubleConsumer progress) {
    List<FieldSums> totals = newSums(filters.size());
    Queue<Runner> idle = new ConcurrentLinkedQueue<>();
    for (int first = 0; first < paths; first += BATCH) {
      List<List<FieldSums>> batch =
          IntStream.range(first, Math.min(paths, first + BATCH))
              .parallel()
              .mapToObj(
                  path -> {
                    Runner runner = idle.poll();
                    runner = runner == null ? new Runner(filters) : runner;
                    List<FieldSums> sums = runner.run(path);
                    idle.add(runner);
                    return sums;
                  })
              .toList();
      for (List<FieldSums> sums : batch) {
        if (sums.isEmpty()) {
          throw PathRunner.ranAway((double) horizon.ticks() / truth.rate());
        }
        IntStream.range(0, sums.size()).forEach(k -> totals.get(k).add(sums.get(k)));
      }
      progress.accept((double) (first + batch.size()) / paths);
    }
    return totals.stream()
        .map(
            sums ->
                new FieldScore(
                    sums.quantities.score(horizon, paths, entries(), 0, false),
                    Arrays.stream(sums.nodes).map(sum -> sum / paths).toArray()))
        .toList();
  }

  /** Serves one thread at a time. */
  private final class Runner {
    private final FieldPath path = new FieldPath(truth, stepping);
    private final FieldGrid grid = truth.grid();
    private final List<Filter> filters;
    private final List<FieldEstimate[]> views = new ArrayList<>();
    private final double[] trueValues = new double[truth.fields().size() * grid.nodes()];
    private final boolean[] free = new boolean[trueValues.length];
    private final double weight = 1 / (double) (horizon.ticks() - horizon.ticks() / 2);

    Runner(List<Gains> gains) {
      filters = gains.stream().map(Filter::of).toList();
      filters.forEach(
          filter ->
              views.add(filter.fields().stream().map(filter::field).toArray(FieldEstimate[]::new)));
      for (int value = 0; value < free.length; value++) {
        free[value] = truth.fields().get(value / grid.nodes()).isFree(value % grid.nodes());
      }
    }

    /** Returns no sums if the path ran away. */
    List<FieldSums> run(int number) {
      List<FieldSums> sums = newSums(filters.size());
      path.start(seed, number);
      filters.forEach(Filter::reset);
      boolean strayed = false;
      for (int bin = 0; bin < horizon.bins(); bin++) {
        for (long left = horizon.length(bin); left > 0; left--, path.advance()) {
          strayed |= !takeTruth();
          for (int k = 0; k < filters.size(); k++) {
            filters.get(k).step(path.samples());
            addFields(views.get(k), sums.get(k), bin, left == 1);
            addOutputs(filters.get(k), sums.get(k).quantities, bin, left == 1);
          }
        }
        if (path.hasDiverged()) {
          return List.of();
        }
      }
      for (FieldSums each : sums) {
        PathSums own = each.quantities;
        own.strayed = strayed ? 1 : 0;
        own.pathsCovered = 1;
        Arrays.setAll(
            own.means,
            k -> weight * Arrays.stream(own.byBin[k], horizon.bins() / 2, horizon.bins()).sum());
        Arrays.setAll(own.squaredMeans, k -> own.means[k] * own.means[k]);
      }
      return sums;
    }

    /** Returns whether the truth is within its ranges. */
    private boolean takeTruth() {
      path.copyNodes(trueValues);
      boolean within = true;
      for (int f = 0; f < truth.fields().size(); f++) {
        Interval range = truth.fields().get(f).range();
        for (int value = f * grid.nodes(), end = value + grid.nodes(); value < end; value++) {
          within &= range.contains(trueValues[value]);
        }
      }
      return within;
    }

    private void addFields(FieldEstimate[] estimates, FieldSums sums, int bin, boolean endsBin) {
      double share = 2 * bin >= horizon.bins() ? weight : 0;
      for (int f = 0, value = 0; f < estimates.length; f++) {
        Field field = truth.fields().get(f);
        double squares = 0;
        int covered = 0;
        for (int j = 0; j < grid.rows(); j++) {
          for (int i = 0; i < grid.columns(); i++, value++) {
            if (free[value]) {
              double error = estimates[f].value(i, j) - trueValues[value];
              squares += error * error;
              sums.nodes[value] += share * error * error;
              covered += endsBin && Math.abs(error) <= 2 * estimates[f].settledSd(i, j) ? 1 : 0;
            }
          }
        }
        sums.quantities.byBin[f][bin] += squares / field.freeNodes();
        sums.quantities.covered[f] +=
            share > 0 && endsBin ? (double) covered / field.freeNodes() : 0;
      }
    }

    private void addOutputs(Filter filter, PathSums sums, int bin, boolean endsBin) {
      for (int output = 0; output < truth.outputs().size(); output++) {
        int entry = truth.fields().size() + output;
        double error = path.error(output, filter.outputValue(output));
        sums.byBin[entry][bin] += error * error;
        if (endsBin && 2 * bin >= horizon.bins()) {
          double sd = filter.outputSd(output);
          sums.covered[entry] += !(sd > 0) ? Double.NaN : Math.abs(error) <= 2 * sd ? 1 : 0;
        }
      }
    }
  }
}
