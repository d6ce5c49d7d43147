package dev.steadygain.fit;

import dev.steadygain.fit.CostSurface.Point;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.linear.SingularValueDecomposition;
import org.hipparchus.random.SobolSequenceGenerator;

/**
 * A quadratic through many points of a rough cost, by least squares. A likelihood jumps wherever a
 * slope that the filter linearises with does, as at the corners of a table. A descent then stops in
 * the nearest dip, whose curvature says nothing of the errors. The quadratic gives those, and shows
 * where to look for the lowest dip.
 */
final class ResponseSurface {
  /** Bumps below this move no value by more than a quarter of its standard error. */
  private static final double NOTABLE_BUMP = 0.03;

  /** The rise in cost over which bumps are sought: ten standard errors. */
  private static final double SURVEYED_RISE = 50;

  /** Sixth differences leave nothing of a smooth cost, and multiply its bumps by √924. */
  private static final int ORDER = 6;

  private static final double BUMP_GAIN = Math.sqrt(924);
  private static final double RISE_A_BUMP = 15;
  private static final double MAX_TURN = 0.3;
  private static final int POINTS_A_TERM = 12;
  private static final int ROUNDS = 2;
  private static final int DESCENTS = 3;

  private ResponseSurface() {}

  static int passes(int dials) {
    return (ROUNDS + 2) * points(dials) + DESCENTS * SearchProgress.toRefine(dials);
  }

  private static int points(int dials) {
    return POINTS_A_TERM * terms(new double[dials]).length;
  }

  /** Returns the usual size of the bumps near a minimum, or 0 if they do not matter. */
  static double bumps(CostSurface surface, Point minimum) {
    double bumps =
        IntStream.range(0, surface.size())
            .parallel()
            .mapToDouble(dial -> bumps(surface, minimum, dial))
            .max()
            .orElse(0);
    return bumps > NOTABLE_BUMP ? bumps : 0;
  }

  private static double bumps(CostSurface surface, Point minimum, int dial) {
    double[] probes = Hessian.firstProbes(surface.size());
    Hessian.probe(withGrain(surface, SURVEYED_RISE), minimum, dial, probes);
    double[] costs = new double[2 * ORDER + 1];
    for (int k = 0; k < costs.length; k++) {
      double position = minimum.positions()[dial] + (k - ORDER) * probes[dial] / ORDER;
      Point point = surface.turned(minimum, dial, position);
      costs[k] = point.positions()[dial] == position ? point.cost() : Double.NaN;
    }
    for (int order = 0; order < ORDER; order++) {
      costs = SignalScales.differences(costs);
    }
    return SignalScales.robustSize(Arrays.stream(costs).filter(Double::isFinite).toArray())
        / BUMP_GAIN;
  }

  private static CostSurface withGrain(CostSurface surface, double grain) {
    return new CostSurface(surface.cost(), surface.dials(), grain);
  }

  /** Returns the values of least cost, with the errors that the quadratic gives. */
  static List<ParameterEstimate> estimates(CostSurface rough, Point minimum, double bumps) {
    double rise = Math.max(2, RISE_A_BUMP * bumps);
    CostSurface smooth = withGrain(rough, rise);
    Point centre = minimum;
    for (int round = 0; round < ROUNDS; round++) {
      smooth = quadratic(rough, centre.positions(), axes(smooth, centre, rise));
      double[] step = shortened(curvature(smooth, smooth.at(centre.positions())).newtonStep());
      centre = smooth.at(vector(centre.positions()).add(vector(step)).toArray());
    }
    Point best =
        cloud(rough, centre.positions(), axes(smooth, centre, 2 * bumps), 2 * points(rough.size()))
            .stream()
            .sorted(Comparator.comparingDouble(Point::cost))
            .limit(DESCENTS)
            .map(start -> new Minimiser(rough, start.positions()).descend().best())
            .reduce(minimum, Point::orBetter);
    return Uncertainty.byCurvature(smooth, smooth.at(best.positions()), minimum.positions());
  }

  /** Returns, as columns, the steps along the principal axes over which the cost rises so much. */
  private static RealMatrix axes(CostSurface surface, Point centre, double rise) {
    Hessian curvature = curvature(surface, centre);
    double[][] axes = new double[surface.size()][];
    Arrays.setAll(axes, axis -> shortened(curvature.stride(axis, rise)));
    return MatrixUtils.createRealMatrix(axes).transpose();
  }

  private static Hessian curvature(CostSurface surface, Point centre) {
    return new Hessian(
        surface, centre, Hessian.firstProbes(surface.size()), new boolean[surface.size()]);
  }

  private static double[] shortened(double[] step) {
    return vector(step).mapDivide(Math.max(1, vector(step).getLInfNorm() / MAX_TURN)).toArray();
  }

  /** Returns points that are spread evenly over a step each way along the axes. */
  private static List<Point> cloud(
      CostSurface rough, double[] centre, RealMatrix axes, int points) {
    return Stream.generate(new SobolSequenceGenerator(centre.length)::nextVector)
        .limit(points)
        .map(unit -> axes.operate(vector(unit).mapMultiply(2).mapSubtract(1)).add(vector(centre)))
        .toList()
        .parallelStream()
        .map(positions -> rough.at(positions.toArray()))
        .filter(point -> Double.isFinite(point.cost()))
        .toList();
  }

  private static CostSurface quadratic(CostSurface rough, double[] centre, RealMatrix axes) {
    List<Point> points = cloud(rough, centre, axes, points(centre.length));
    if (points.size() < 3 * terms(centre).length) {
      return rough;
    }
    RealMatrix toAxes = new SingularValueDecomposition(axes).getSolver().getInverse();
    Function<double[], double[]> basis =
        positions -> terms(toAxes.operate(vector(positions).subtract(vector(centre))).toArray());
    RealVector weights =
        new SingularValueDecomposition(
                MatrixUtils.createRealMatrix(
                    points.stream().map(Point::positions).map(basis).toArray(double[][]::new)))
            .getSolver()
            .solve(vector(points.stream().mapToDouble(Point::cost).toArray()));
    return new CostSurface(
        values -> weights.dotProduct(vector(basis.apply(rough.positions(values)))),
        rough.dials(),
        CostSurface.SMOOTH);
  }

  /** Returns 1, each coordinate, and each product of two. */
  private static double[] terms(double[] point) {
    DoubleStream.Builder terms = DoubleStream.builder().add(1);
    for (int i = 0; i < point.length; i++) {
      terms.add(point[i]);
      for (int j = 0; j <= i; j++) {
        terms.add(point[i] * point[j]);
      }
    }
    return terms.build().toArray();
  }

  private static RealVector vector(double[] values) {
    return MatrixUtils.createRealVector(values);
  }
}
