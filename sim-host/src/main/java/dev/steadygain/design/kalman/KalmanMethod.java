package dev.steadygain.design.kalman;

import dev.steadygain.codegen.StatePropagator;
import dev.steadygain.design.analysis.Block;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.gains.BlockAlgorithm.Kalman.Method;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.Discretisation;
import dev.steadygain.model.Input;
import dev.steadygain.model.Model;
import dev.steadygain.model.State;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * How a Kalman block that has no closed form is stepped. Design picks what will do at a few likely
 * points; wherever the block turns out to be faster, the board halves the sub-step by itself.
 */
record KalmanMethod(Method method, int substeps, double maxTurn) {
  /**
   * The share by which a cheaper F and Q may change a standard deviation that is only an estimate.
   */
  private static final double NEGLIGIBLE = 0.05;

  /** The same where it is the true error. */
  private static final double NEGLIGIBLE_IF_EXACT = 1e-3;

  /** The error allowed in the mean over a tick, as a share of the tick's noise, and of its move. */
  private static final double SHARE_OF_NOISE = 0.02;

  private static final double SHARE_OF_MOVE = 1e-5;

  /** More than this are left to the board, which takes them only where they are needed. */
  private static final int MAX_SUBSTEPS = 64;

  /** A drift that uses t is tried at so many moments, up to so many seconds. */
  private static final int MOMENTS = 128;

  private static final double LATEST = 1e5;

  private static final int CORNERS = 24;

  /** The state is seldom at the ends of its ranges, so there half a tick's noise is allowed. */
  private static final double LENIENCE_AT_CORNERS = 25;

  /** The second order is written out only while its products take no more work than this. */
  private static final int MAX_STRAIGHT_WORK = 4000;

  /** Returns a method that suits any block, and does not depend on the block's numbers. */
  static KalmanMethod safe(Block block, Linearisation linear, int substeps) {
    long work = block.size() * linear.slopes().stream().filter(slope -> !slope.is(0)).count();
    return of(block, work > MAX_STRAIGHT_WORK ? Method.EXPONENTIAL : Method.SECOND_ORDER, substeps);
  }

  private static KalmanMethod of(Block block, Method method, int substeps) {
    double turn = KalmanDesign.isExact(block) ? 0.1 : method == Method.FIRST_ORDER ? 0.25 : 0.5;
    return new KalmanMethod(method, substeps, turn);
  }

  /** Returns the cheapest method whose covariance is that of the exact exponential. */
  static KalmanMethod cheapest(
      Block block, Linearisation linear, Function<KalmanMethod, BlockGains> gains) {
    List<double[]> points = likelyPoints(block);
    List<double[]> moments = atAllTimes(block, points);
    int substeps = 1;
    List<double[]> corners = corners(block, points);
    while (substeps < MAX_SUBSTEPS
        && !(movesRightly(block, linear, substeps, moments, 1)
            && movesRightly(block, linear, substeps, corners, LENIENCE_AT_CORNERS))) {
      substeps *= 2;
    }
    boolean linearDrift = KalmanDesign.hasLinearDrift(block);
    KalmanMethod best =
        of(block, linearDrift ? Method.LINEAR : Method.EXPONENTIAL, linearDrift ? 1 : substeps);
    if (linearDrift && substeps > 1) {
      return best;
    }
    List<FrozenRiccati> wanted =
        points.stream().map(point -> new FrozenRiccati(block, gains.apply(best), point)).toList();
    boolean exact = KalmanDesign.isExact(block);
    KalmanMethod second = safe(block, linear, substeps);
    for (KalmanMethod tried :
        exact ? List.of(second) : List.of(of(block, Method.FIRST_ORDER, substeps), second)) {
      BlockGains filter = gains.apply(tried);
      if (IntStream.range(0, points.size())
          .allMatch(
              k ->
                  new FrozenRiccati(block, filter, points.get(k))
                      .agreesWith(wanted.get(k), exact ? NEGLIGIBLE_IF_EXACT : NEGLIGIBLE))) {
        return tried;
      }
    }
    return best;
  }

  /**
   * Returns the start with the inputs at rest, and then with everything somewhat to either side.
   */
  static List<double[]> likelyPoints(Block block) {
    Model model = block.model();
    List<String> variables = model.variables();
    List<double[]> points = new ArrayList<>();
    for (int side : new int[] {0, 1, -1}) {
      double[] point = new double[variables.size()];
      for (int i = 0; i < model.inputs().size(); i++) {
        Input input = model.inputs().get(i);
        double reach = Math.min(input.range().width() / 4, 1);
        point[model.states().size() + i] =
            input.range().clamp(block.atRest(Expression.named(input.name())) + side * reach);
      }
      point[point.length - 1] = side * side * (side + 2) * 0.37;
      for (int i = 0; i < model.states().size(); i++) {
        State state = model.states().get(i);
        Expression initial = state.initial();
        double start =
            initial == null
                ? state.start()
                : initial.evaluate(name -> point[variables.indexOf(name)]);
        double reach =
            state.startSd() > 0 ? state.startSd() : Math.min(state.limits().width() / 4, 1);
        point[i] =
            state.limits().clamp((Double.isFinite(start) ? start : state.start()) + side * reach);
      }
      points.add(point);
    }
    return points;
  }

  /** The board sees when the slopes grow steep, but not when t makes the drift change fast. */
  private static List<double[]> atAllTimes(Block block, List<double[]> points) {
    List<double[]> moments = new ArrayList<>(points);
    for (int k = 1; k <= MOMENTS && block.driftUsesTime(); k++) {
      double[] later = points.get(k % points.size()).clone();
      later[later.length - 1] = StrictMath.pow(LATEST, k / (double) MOMENTS) - 1;
      moments.add(later);
    }
    return moments;
  }

  /**
   * The board goes by the slopes at the start of a sub-step, and so misses a curved drift that
   * grows steep within it. Returns points at the ends of the ranges, where that is likeliest.
   */
  private static List<double[]> corners(Block block, List<double[]> points) {
    List<String> variables = block.model().variables();
    SplittableRandom random = new SplittableRandom(1);
    List<double[]> corners = new ArrayList<>();
    if (KalmanDesign.hasLinearDrift(block)) {
      return corners;
    }
    List<Interval> ranges = variables.stream().map(name -> values(block, name)).toList();
    for (int k = 0; k < CORNERS; k++) {
      double[] corner = points.get(k % points.size()).clone();
      for (int i = 0; i < corner.length - 1; i++) {
        Interval range = ranges.get(i);
        if (range.isFinite()) {
          // Just inside, since a drift may have no slope at the very end.
          corner[i] = range.middle() + (random.nextBoolean() ? 0.45 : -0.45) * range.width();
        }
      }
      corners.add(corner);
    }
    return corners;
  }

  private static Interval values(Block block, String variable) {
    for (Input input : block.model().inputs()) {
      Expression signal = input.signal();
      if (input.name().equals(variable) && signal != null && !input.range().isFinite()) {
        return block.periods().between(0, LATEST).of(signal);
      }
    }
    return block.model().rangeOf(variable);
  }

  /** Tells whether so many sub-steps follow a drift through all that t does to it. */
  static boolean keepsUpWithTime(Block block, int substeps) {
    return substeps < MAX_SUBSTEPS || !block.driftUsesTime();
  }

  private static boolean movesRightly(
      Block block, Linearisation linear, int substeps, List<double[]> points, double lenience) {
    List<String> variables = block.model().variables();
    StatePropagator tried =
        new StatePropagator(rungeKutta(block, linear, substeps), block.statePlaces(), variables);
    StatePropagator finer =
        new StatePropagator(
            rungeKutta(block, linear, 4 * substeps), block.statePlaces(), variables);
    int n = block.size();
    for (double[] point : points) {
      double[] reached = point.clone();
      double[] wanted = point.clone();
      tried.advance(reached);
      finer.advance(wanted);
      for (int i = 0; i < n; i++) {
        int slot = block.statePlaces()[i];
        double intensity =
            linear
                .noise()
                .get(i * n + i)
                .evaluate(name -> variables.contains(name) ? point[variables.indexOf(name)] : 0);
        double allowed =
            SHARE_OF_NOISE * Math.sqrt(intensity * block.model().period())
                + SHARE_OF_MOVE
                    * (Math.abs(wanted[slot] - point[slot]) + 1e-3 * Math.abs(point[slot]))
                + 1e-12;
        if (!(Math.abs(reached[slot] - wanted[slot]) <= lenience * allowed)) {
          return false;
        }
      }
    }
    return true;
  }

  static Discretisation rungeKutta(Block block, Linearisation linear, int substeps) {
    return new Discretisation(
        Discretisation.Scheme.RK4, substeps, block.model().period() / substeps, linear.drifts());
  }
}
