package dev.steadygain.montecarlo;

import dev.steadygain.codegen.StatePropagator;
import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.expression.Expression;
import dev.steadygain.gains.Discretisation;
import dev.steadygain.gains.PlantBlock;
import dev.steadygain.linalg.Matrices;
import dev.steadygain.model.Model;
import dev.steadygain.simulation.Plant;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/** Some of the paths on which a filter is trained, each with its own estimate, kept in step. */
final class TrainingGroup {
  private final Model model;
  private final StatePropagator flow;
  private final VectorFunction reads;
  private final int n;
  private final int m;
  private final int width;
  private final Plant[] plants;
  private final double[][] points;

  /** For each path: ξ, as the device lays it out, and then the prediction's error. */
  private final double[][] terms;

  private final double[] samples;
  private final double[] expected;
  private final double[] truth;
  private double @Nullable [] gain;

  TrainingGroup(
      Model model,
      List<PlantBlock> plant,
      Discretisation motion,
      List<Expression> reads,
      int width,
      long seed,
      int paths) {
    this.model = model;
    this.width = width;
    this.reads = new VectorFunction(reads, model.variables());
    n = model.states().size();
    m = reads.size();
    flow = new StatePropagator(motion, IntStream.range(0, n).toArray(), model.variables());
    plants = new Plant[paths];
    points = new double[paths][model.variables().size()];
    terms = new double[paths][width + n];
    samples = new double[model.channels().size()];
    expected = new double[m];
    truth = new double[points[0].length];
    for (int p = 0; p < paths; p++) {
      plants[p] = p == 0 ? new Plant(model, plant) : plants[0].sibling();
      plants[p].start(seed, p);
      for (int i = 0; i < n; i++) {
        points[p][i] = model.states().get(i).start();
      }
    }
  }

  /** Gives the gain for the tick just observed. */
  void use(double[] latest) {
    gain = latest;
  }

  /** Moves on to the next tick, and returns the sums of the products of its terms. */
  SimpleMatrix observe() {
    int size = width + n;
    double[] sums = new double[size * size];
    for (int p = 0; p < plants.length; p++) {
      if (gain != null) {
        correctAndPredict(p, gain);
      }
      double[] own = measure(p);
      for (int a = 0; a < size; a++) {
        for (int b = a; b < size; b++) {
          sums[a * size + b] += own[a] * own[b];
        }
      }
    }
    for (int k = 0; k < sums.length; k++) {
      sums[k] = k / size > k % size ? sums[k % size * size + k / size] : sums[k];
    }
    return Matrices.of(size, size, sums);
  }

  private void correctAndPredict(int path, double[] weights) {
    double[] point = points[path];
    for (int i = 0; i < n; i++) {
      for (int k = 0; k < width; k++) {
        point[i] += weights[i * width + k] * terms[path][k];
      }
    }
    flow.advance(point);
    plants[path].advance();
  }

  private double[] measure(int path) {
    double[] point = points[path];
    double[] own = terms[path];
    plants[path].sample(samples);
    plants[path].copyPoint(truth);
    System.arraycopy(truth, n, point, n, point.length - n);
    reads.evaluate(point, expected);
    int residuals = width - n - 1;
    System.arraycopy(own, 0, own, m, residuals - m);
    for (int j = 0; j < m; j++) {
      double period = model.sensors().get(j).period();
      double innovation = samples[samples.length - m + j] - expected[j];
      own[j] = period > 0 ? Math.IEEEremainder(innovation, period) : innovation;
    }
    for (int i = 0; i < n; i++) {
      own[residuals + i] = point[i];
      own[width + i] = -plants[path].error(i, point[i]);
    }
    own[width - 1] = 1;
    return own;
  }
}
