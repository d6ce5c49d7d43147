package dev.steadygain.montecarlo;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockPartition;
import dev.steadygain.design.analysis.SteadyKalman;
import dev.steadygain.error.InputException;
import dev.steadygain.expression.Expression;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.Discretisation;
import dev.steadygain.gains.GainRow;
import dev.steadygain.gains.PlantBlock;
import dev.steadygain.linalg.Matrices;
import dev.steadygain.model.Model;
import dev.steadygain.simulation.Plant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/**
 * Learns the gains of x̂ = x⁻ + Gξ from an ensemble: at every tick, G regresses the prediction's
 * error on ξ across the paths. The table holds G's mean over spans that lengthen with time.
 */
public final class Training {
  private static final long SEED = 0x5EED;
  private static final double WORK = 1e9;
  private static final int GROUPS = 8;

  private final Model model;
  private final List<PlantBlock> plant;
  private final Discretisation motion;
  private final List<Expression> reads;
  private final int n;
  private final int m;
  private final int width;

  /** The model must be one block. */
  public Training(
      Model model,
      List<PlantBlock> plant,
      Discretisation motion,
      List<Expression> reads,
      BlockAlgorithm.Regression form) {
    this.model = model;
    this.plant = plant;
    this.motion = motion;
    this.reads = reads;
    n = model.states().size();
    m = reads.size();
    width = form.gainWidth(n, m);
  }

  /** Returns the table, in at most so many numbers. Its last row averages the run's second half. */
  public List<GainRow> run(long wantedTicks, int mostNumbers) {
    long ticks = Math.min(wantedTicks, 30_000);
    // Predicting costs the filter about what moving costs the plant.
    double perPath =
        (double) ticks * ((width + n) * (width + n) / 2.0 + 2 * PlantCost.of(model, plant));
    int paths = (int) Math.max(Math.max(400, 10 * width), Math.min(8000, WORK / perPath));
    boolean usesPrediction = isStationary(ticks);
    List<TrainingGroup> groups =
        IntStream.range(0, GROUPS)
            .mapToObj(
                group ->
                    new TrainingGroup(
                        model, plant, motion, reads, width, SEED + group, paths / GROUPS))
            .toList();
    int rowSize = 1 + n * width + m + n * n;
    // Spans grow by a share that leaves the rows within their budget.
    double growth = Math.max(0.125, 2 * Math.log((double) ticks) * rowSize / mostNumbers);
    List<GainRow> rows = new ArrayList<>();
    for (long start = 0; start < ticks; ) {
      long end =
          start >= ticks / 2
              ? ticks
              : Math.min(ticks / 2, start + Math.max(1, (long) (growth * (double) start)));
      rows.add(span(groups, start, end, usesPrediction));
      start = end;
    }
    return rows;
  }

  private GainRow span(List<TrainingGroup> groups, long start, long end, boolean usesPrediction) {
    SimpleMatrix gains = new SimpleMatrix(n, width);
    SimpleMatrix errors = new SimpleMatrix(n, n);
    double[] innovations = new double[m];
    double share = 1.0 / (double) (end - start);
    for (long tick = start; tick < end; tick++) {
      SimpleMatrix moments =
          groups.parallelStream().map(TrainingGroup::observe).toList().stream()
              .reduce((a, b) -> a.plus(b))
              .orElseThrow();
      moments = moments.divide(moments.get(width - 1, width - 1));
      if (moments.hasUncountable()) {
        throw new InputException(
            "smmsf cannot be trained: the simulated signal or its filter runs away. Give the states"
                + " ranges, or use another filter.");
      }
      SimpleMatrix gain = regress(moments, usesPrediction);
      SimpleMatrix left = gain.negative().concatColumns(SimpleMatrix.identity(n));
      gains = gains.plus(share, gain);
      errors = errors.plus(share, Matrices.sandwich(left, moments));
      for (int j = 0; j < m; j++) {
        innovations[j] += share * moments.get(j, j);
      }
      double[] flat = Matrices.flat(gain);
      groups.forEach(group -> group.use(flat));
    }
    return new GainRow(start, Matrices.flat(gains), innovations, Matrices.flat(errors));
  }

  /**
   * δ = cov(e, ξ) cov(ξ)⁺ and γ = E e − δ E ξ; or, for a signal with no home, δ on residuals alone.
   */
  private SimpleMatrix regress(SimpleMatrix moments, boolean usesPrediction) {
    SimpleMatrix mean = moments.getColumn(width - 1);
    SimpleMatrix centred = usesPrediction ? moments.minus(mean.mult(mean.transpose())) : moments;
    int terms = usesPrediction ? width - 1 : width - 1 - n;
    SimpleMatrix covariance = centred.extractMatrix(0, terms, 0, terms);
    for (int k = 0; k < terms; k++) {
      // A term that is the same on every path has only rounding for a variance.
      if (covariance.get(k, k) <= 1e-11 * moments.get(k, k)) {
        covariance.set(k, k, 0);
      }
    }
    SimpleMatrix delta =
        centred.extractMatrix(width, width + n, 0, terms).mult(Matrices.pseudoInverse(covariance));
    SimpleMatrix gain = new SimpleMatrix(n, width);
    gain.insertIntoThis(0, 0, delta);
    if (usesPrediction) {
      gain.insertIntoThis(
          0, width - 1, mean.rows(width, width + n).minus(delta.mult(mean.rows(0, terms))));
    }
    return gain;
  }

  /**
   * A weight on the prediction pulls it towards where the ensemble lies. That stays right for ever
   * only if the ensemble has stopped moving and spreading.
   */
  private boolean isStationary(long ticks) {
    if (!model.inputs().isEmpty()
        || model.states().stream()
            .anyMatch(state -> state.period() > 0 || state.initial() == null)) {
      return false;
    }
    int paths = 200;
    double[][] sums = new double[2][n];
    double[][] squares = new double[2][n];
    double[] counts = new double[2];
    Plant path = new Plant(model, plant);
    for (int p = 0; p < paths; p++) {
      path.start(SEED, p);
      for (long tick = 0; tick < ticks; tick++) {
        int quarter = (int) (4 * tick / ticks);
        if (quarter % 2 == 1) {
          counts[quarter / 2]++;
          for (int i = 0; i < n; i++) {
            double x = path.truth(i) - model.states().get(i).start();
            sums[quarter / 2][i] += x;
            squares[quarter / 2][i] += x * x;
          }
        }
        path.advance();
      }
    }
    for (int i = 0; i < n; i++) {
      double early = sums[0][i] / counts[0];
      double late = sums[1][i] / counts[1];
      double earlyVariance = squares[0][i] / counts[0] - early * early;
      double ratio = (squares[1][i] / counts[1] - late * late) / earlyVariance;
      if (!(ratio < 1.25 && ratio > 0.8 && (late - early) * (late - early) < 0.1 * earlyVariance)) {
        return false;
      }
    }
    return !growsFreely();
  }

  /** A slow random walk with a wide start can look stationary over a short run. */
  private boolean growsFreely() {
    Block block = BlockPartition.of(model).get(0);
    return block.dynamics().isLinear()
        && !Matrices.isStable(
            SteadyKalman.discretise(
                    block, block.dynamics().centre(block), block.reads().centre(block))
                .f());
  }
}
