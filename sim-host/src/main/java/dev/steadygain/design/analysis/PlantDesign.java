package dev.steadygain.design.analysis;

import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.expression.Expression;
import dev.steadygain.gains.Discretisation;
import dev.steadygain.gains.PlantBlock;
import dev.steadygain.linalg.LinearStep;
import dev.steadygain.linalg.Matrices;
import dev.steadygain.model.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.ejml.simple.SimpleMatrix;

/**
 * Works out how to simulate a block. A slice is the drift's flow and then a Gaussian kick with the
 * covariance of the average slope, which is exact for a linear block. Otherwise ticks are cut until
 * the noise that builds up over one is right, wherever the state is likely to be.
 */
public final class PlantDesign {
  /** The root mean square of the relative error in a tick's noise variance. */
  private static final double TOLERANCE = 0.003;

  private static final int MANY_SLICES = 16;
  private static final int JACOBIANS = 24;

  private final Block block;
  private final int n;
  private final double period;
  private final List<SimpleMatrix> jacobians;
  private final SimpleMatrix average;

  private PlantDesign(Block block, List<SimpleMatrix> jacobians) {
    this.block = block;
    this.jacobians = jacobians;
    n = block.size();
    period = block.model().period();
    average = jacobians.stream().reduce((a, b) -> a.plus(b)).orElseThrow().divide(jacobians.size());
  }

  /** Returns the plant of a whole model. */
  public static List<PlantBlock> of(Model model) {
    return BlockPartition.of(model).stream()
        .map(block -> of(block, new Integrators(block)))
        .toList();
  }

  public static PlantBlock of(Block block, Integrators integrators) {
    List<Expression> drifts = block.dynamics().functions();
    if (block.model().discrete()) {
      return plant(block, 1, integrators.forPlant(drifts, 1), block.noise().sources());
    }
    PlantDesign truth = new PlantDesign(block, jacobians(block, integrators));
    int slices = block.noise().varies() ? 4 : 1;
    while (slices < Discretisation.MAX_SUBSTEPS && !truth.isFineEnough(slices)) {
      slices *= 2;
    }
    // Tried on the drift as extended past the ranges, where it is always defined; run on the true
    // one.
    Discretisation tried = integrators.forPlant(block.dynamics().extended(block), slices);
    Discretisation motion =
        tried.scheme() == Discretisation.Scheme.MAP
            ? tried
            : new Discretisation(tried.scheme(), tried.substeps(), tried.step(), drifts);
    return plant(block, slices, motion, truth.kicks(slices));
  }

  /** Returns the drift's Jacobian at some likely points. */
  public static List<SimpleMatrix> jacobians(Block block, Integrators integrators) {
    if (block.dynamics().isLinear()) {
      return List.of(block.dynamics().centre(block));
    }
    VectorFunction jacobian =
        new VectorFunction(block.dynamics().entries(), block.model().variables());
    List<SimpleMatrix> jacobians = new ArrayList<>();
    List<double[]> probes = integrators.probes();
    double[] values = new double[block.size() * block.size()];
    for (int i = 0; i < JACOBIANS; i++) {
      jacobian.evaluate(probes.get(i * probes.size() / JACOBIANS), values);
      jacobians.add(Matrices.of(block.size(), block.size(), values));
    }
    jacobians.removeIf(SimpleMatrix::hasUncountable);
    return jacobians.isEmpty() ? List.of(block.dynamics().centre(block)) : jacobians;
  }

  /**
   * A state that only sums others' noise has a relative error that falls slowly with the slices. It
   * is then a few percent of the small part of its variance that arises within one tick.
   */
  private boolean isFineEnough(int slices) {
    double turn = jacobians.stream().mapToDouble(Matrices::spectralRadius).max().orElse(0) * period;
    return !(noiseError(slices) > TOLERANCE)
        || (slices >= MANY_SLICES && turn < TOLERANCE * slices);
  }

  private double noiseError(int slices) {
    SimpleMatrix intensity = block.noise().intensity(0).plus(block.noise().intensity(1));
    double time = period / slices;
    SimpleMatrix kick =
        block.noise().varies()
            ? Matrices.sandwich(halfway(time), intensity).scale(time)
            : LinearStep.of(average, intensity, time).noise();
    double sum = 0;
    for (SimpleMatrix jacobian : jacobians) {
      LinearStep slice = LinearStep.of(jacobian, intensity, time);
      SimpleMatrix transition = slice.transition();
      SimpleMatrix wanted = slice.noise();
      SimpleMatrix made = kick;
      for (int done = 1; done < slices; done *= 2) {
        wanted = wanted.plus(Matrices.sandwich(transition, wanted));
        made = made.plus(Matrices.sandwich(transition, made));
        transition = transition.mult(transition);
      }
      double error = Matrices.distance(made, wanted);
      sum += error * error;
    }
    return Math.sqrt(sum / jacobians.size());
  }

  private SimpleMatrix halfway(double time) {
    return LinearStep.of(average, new SimpleMatrix(n, n), time / 2).transition();
  }

  /** Returns, for each draw, its weight on each state. */
  private List<List<Expression>> kicks(int slices) {
    double time = period / slices;
    List<List<Expression>> draws = new ArrayList<>();
    if (!block.noise().varies()) {
      SimpleMatrix root =
          Matrices.squareRoot(LinearStep.of(average, block.noise().intensity(0), time).noise());
      for (int j = 0; j < n; j++) {
        if (root.get(j, j) > 0) {
          draws.add(
              Arrays.stream(Matrices.flat(root.getColumn(j))).mapToObj(Expression::of).toList());
        }
      }
      return draws;
    }
    // Noise that varies goes in at the middle of the slice.
    SimpleMatrix carried = halfway(time).scale(Math.sqrt(time));
    Map<String, Expression> middle =
        Map.of(Model.TIME, Expression.named(Model.TIME).plus(Expression.of(time / 2)));
    for (List<Expression> source : block.noise().sources()) {
      List<Expression> weights = new ArrayList<>();
      for (int i = 0; i < n; i++) {
        Expression weight = Expression.of(0);
        for (int j = 0; j < n; j++) {
          weight = weight.plusScaled(carried.get(i, j), source.get(j).substitute(middle));
        }
        weights.add(weight);
      }
      draws.add(weights);
    }
    return draws;
  }

  private static PlantBlock plant(
      Block block, int slices, Discretisation motion, List<List<Expression>> draws) {
    List<String> names = PlantBlock.drawNames(draws.size());
    List<Expression> kicks = new ArrayList<>();
    for (int i = 0; i < block.size(); i++) {
      Expression kick = Expression.of(0);
      for (int j = 0; j < draws.size(); j++) {
        kick = kick.plus(draws.get(j).get(i).times(Expression.named(names.get(j))));
      }
      kicks.add(kick);
    }
    return new PlantBlock(block.statePlaces(), slices, motion, draws.size(), kicks);
  }
}
