package dev.steadygain.montecarlo;

import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.design.analysis.Block;
import dev.steadygain.gains.PlantBlock;
import dev.steadygain.linalg.LinearStep;
import dev.steadygain.linalg.Matrices;
import dev.steadygain.model.Model;
import dev.steadygain.simulation.Plant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/**
 * The lower bound for several states, with its expectations taken over simulated paths.
 *
 * <pre>
 *   L′ = ΣΣᵀ + ĀL + LĀᵀ − L·E[(J − Ā)ᵀ(ΣΣᵀ)⁺(J − Ā)]·L        at a sample:  L⁻¹ += E[HᵀR⁻¹H]
 * </pre>
 */
final class EnsembleBound {
  private static final int MAX_PATHS = 512;
  private static final double WORK = 3e7;

  private final Block block;
  private final Model model;
  private final Horizon horizon;
  private final int n;
  private final boolean everyTick;
  private final Plant[] plants;
  private final VectorFunction driftSlopes;
  private final VectorFunction sensorSlopes;

  EnsembleBound(Block block, List<PlantBlock> plant, Horizon horizon, long seed) {
    this.block = block;
    this.horizon = horizon;
    model = block.model();
    n = block.size();
    everyTick = block.sensors().stream().allMatch(sensor -> sensor.sampling().every() == 1);
    driftSlopes = new VectorFunction(block.dynamics().entries(), model.variables());
    sensorSlopes = new VectorFunction(block.reads().entries(), model.variables());
    // A steered input ties the blocks together.
    List<PlantBlock> own =
        plant.stream()
            .filter(each -> !model.inputs().isEmpty() || each.states()[0] == block.statePlaces()[0])
            .toList();
    double affordable = WORK / n / Math.max((double) horizon.ticks(), n * n * 10.0);
    plants = new Plant[block.isLinear() ? 1 : (int) Math.max(32, Math.min(MAX_PATHS, affordable))];
    for (int path = 0; path < plants.length; path++) {
      plants[path] = path == 0 ? new Plant(model, own) : plants[0].sibling();
      plants[path].start(seed, path);
    }
  }

  /** What holds over one bin, with the information of each sensor's sample. */
  private record Expectations(
      SimpleMatrix transition,
      SimpleMatrix noise,
      SimpleMatrix scatter,
      List<SimpleMatrix> information) {}

  List<BinnedMean> curves() {
    double[][] means = new double[n][horizon.bins()];
    SimpleMatrix lower =
        SimpleMatrix.diag(
            block.states().stream().mapToDouble(s -> s.startSd() * s.startSd()).toArray());
    for (int bin = 0; bin < horizon.bins(); bin++) {
      long length = horizon.length(bin);
      advance(length / 2);
      Expectations now = expectations((double) (horizon.start(bin) + length / 2) / model.rate());
      advance(length - length / 2);
      if (now == null) {
        return Collections.nCopies(n, BinnedMean.unknown(horizon));
      }
      SimpleMatrix corrected = lower;
      for (long tick = 0; tick < length; tick++) {
        SimpleMatrix last = corrected;
        corrected = informed(lower, due(now, horizon.start(bin) + tick));
        boolean settled = tick > 0 && everyTick && Matrices.distance(corrected, last) < 1e-12;
        for (int i = 0; i < n; i++) {
          means[i][bin] +=
              corrected.get(i, i) * (double) (settled ? length - tick : 1) / (double) length;
        }
        lower = predict(corrected, now);
        if (settled) {
          break;
        }
      }
    }
    return Arrays.stream(means).map(each -> new BinnedMean(horizon, each)).toList();
  }

  private SimpleMatrix due(Expectations now, long tick) {
    SimpleMatrix sum = new SimpleMatrix(n, n);
    for (int j = 0; j < block.sensors().size(); j++) {
      if (tick % block.sensors().get(j).sampling().every() == 0) {
        sum = sum.plus(now.information().get(j));
      }
    }
    return sum;
  }

  private void advance(long ticks) {
    Arrays.stream(plants)
        .parallel()
        .forEach(plant -> LongStream.range(0, ticks).forEach(tick -> plant.advance()));
  }

  /** In continuous time, half of the quadratic term comes before the linear step and half after. */
  private SimpleMatrix predict(SimpleMatrix corrected, Expectations now) {
    SimpleMatrix moved =
        Matrices.sandwich(now.transition(), informed(corrected, now.scatter())).plus(now.noise());
    return model.discrete() ? moved : informed(moved, now.scatter());
  }

  /** Returns (L⁻¹ + V)⁻¹, for an L that may be singular. */
  private SimpleMatrix informed(SimpleMatrix lower, SimpleMatrix information) {
    return information.elementMaxAbs() == 0
        ? lower
        : Matrices.symmetric(SimpleMatrix.identity(n).plus(lower.mult(information)).solve(lower));
  }

  /**
   * Returns null where a row's slope varies with no noise to hide it, so that there is no bound.
   */
  private @Nullable Expectations expectations(double time) {
    int m = block.sensors().size();
    double[] point = new double[model.variables().size()];
    double[] values = new double[Math.max(n, m) * n];
    double[] precisions = new double[m];
    Arrays.setAll(precisions, j -> Math.pow(plants[0].noiseSd(block.sensorPlaces()[j]), -2));

    List<SimpleMatrix> jacobians = new ArrayList<>();
    double[][] products = new double[m][n * n];
    for (Plant plant : plants) {
      plant.copyPoint(point);
      driftSlopes.evaluate(point, values);
      jacobians.add(Matrices.of(n, n, values));
      sensorSlopes.evaluate(point, values);
      for (int j = 0; j < m; j++) {
        for (int k = 0; k < n * n; k++) {
          products[j][k] += values[j * n + k / n] * values[j * n + k % n];
        }
      }
    }
    List<SimpleMatrix> information =
        IntStream.range(0, m)
            .mapToObj(j -> Matrices.of(n, n, products[j]).scale(precisions[j] / plants.length))
            .toList();
    SimpleMatrix first = jacobians.get(0);
    // Summed as differences, so that a constant slope's mean is exactly that slope.
    SimpleMatrix mean =
        first.plus(
            1.0 / plants.length,
            jacobians.stream()
                .map(each -> each.minus(first))
                .reduce((a, b) -> a.plus(b))
                .orElseThrow());
    SimpleMatrix intensity = block.noise().intensity(time);
    if (mean.hasUncountable() || information.stream().anyMatch(SimpleMatrix::hasUncountable)) {
      return null;
    }
    SimpleMatrix inverse = Matrices.pseudoInverse(intensity);
    SimpleMatrix unreached = SimpleMatrix.identity(n).minus(intensity.mult(inverse));
    SimpleMatrix scatter = new SimpleMatrix(n, n);
    for (SimpleMatrix jacobian : jacobians) {
      SimpleMatrix deviation = jacobian.minus(mean);
      if (unreached.mult(deviation).elementMaxAbs() > 1e-8 * deviation.elementMaxAbs()) {
        return null;
      }
      scatter =
          scatter.plus(1.0 / plants.length, Matrices.sandwich(deviation.transpose(), inverse));
    }

    if (model.discrete()) {
      return new Expectations(mean, intensity, scatter, information);
    }
    LinearStep step = LinearStep.of(mean, intensity, model.period());
    return new Expectations(
        step.transition(), step.noise(), scatter.scale(model.period() / 2), information);
  }
}
