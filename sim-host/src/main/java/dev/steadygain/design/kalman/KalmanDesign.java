package dev.steadygain.design.kalman;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockPartition;
import dev.steadygain.design.analysis.Jacobian;
import dev.steadygain.error.InputException;
import dev.steadygain.expression.Expression;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockAlgorithm.Kalman.Method;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.Discretisation;
import dev.steadygain.gains.ErrorModel;
import dev.steadygain.gains.GainRow;
import dev.steadygain.gains.Gains;
import dev.steadygain.kalman.KalmanSensor;
import dev.steadygain.kalman.Regimes;
import dev.steadygain.kalman.Transition;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** Works out all that the board needs to run the Kalman filter of a block. It proves no bound. */
public final class KalmanDesign {
  private final Block block;
  private final FilterKind kind;
  private final Linearisation linear;
  private final KalmanStart start;

  private KalmanDesign(Block block, FilterKind kind) {
    this.block = block;
    this.kind = kind;
    linear = Linearisation.of(block);
    start = KalmanStart.of(block);
  }

  /**
   * Returns a block's filter for the board, by the cheapest method that will do. Its one row and
   * its error model are those of its tangent at the start. A block with bursts or glitches is
   * always an {@code imm}, and any other an {@code ekf}, whichever of the two names it bears.
   */
  public static BlockGains gains(Block block, FilterKind kind) {
    KalmanDesign design = new KalmanDesign(block, kind);
    BlockGains gains =
        design.hasClosedForm()
            ? design.closedForm()
            : design.stepped(KalmanMethod.cheapest(block, design.linear, design::stepped));
    FrozenRiccati tangent =
        new FrozenRiccati(block, gains, KalmanMethod.likelyPoints(block).get(0));
    return new BlockGains(
        kind,
        gains.states(),
        gains.sensors(),
        gains.discretisation(),
        gains.reads(),
        gains.algorithm(),
        List.of(tangent.row()),
        false,
        tangent.errors(),
        gains.bounds());
  }

  /** Returns the board's filter for a whole model, with no plant. */
  public static Gains gains(Model model) {
    return whole(model, block -> gains(block, kindOf(block)));
  }

  /**
   * Returns a model's filter at once, with so many Runge-Kutta steps a tick wherever no exact step
   * exists. Its results are smooth in the model's numbers, and its code does not depend on them.
   *
   * @param atStamps whether it must take steps of any length
   */
  public static Gains quick(Model model, int substeps, boolean atStamps) {
    if (atStamps && model.discrete()) {
      throw new InputException(
          "A model given by next moves in whole ticks, so it cannot step from one time stamp to"
              + " another. Give its states a drift, or use --timing grid.");
    }
    return whole(model, block -> new KalmanDesign(block, kindOf(block)).quick(substeps, atStamps));
  }

  private BlockGains quick(int substeps, boolean atStamps) {
    if (atStamps && hasLinearDrift(block)) {
      return stepped(new KalmanMethod(Method.LINEAR, 1, 0));
    }
    return hasClosedForm() ? closedForm() : stepped(KalmanMethod.safe(block, linear, substeps));
  }

  /** Returns the Runge-Kutta steps a tick that the model's hardest block needs. */
  public static int substeps(Model model) {
    return gains(model).blocks().stream()
        .mapToInt(block -> block.discretisation().substeps())
        .max()
        .orElse(1);
  }

  private static Gains whole(Model model, Function<Block, BlockGains> designer) {
    return new Gains(model, BlockPartition.of(model).stream().map(designer).toList(), List.of());
  }

  /** Returns {@code imm} for a block with bursts or glitches, and otherwise {@code ekf}. */
  public static FilterKind kindOf(Block block) {
    boolean mixes =
        block.states().stream().anyMatch(state -> state.bursts() != null)
            || block.sensors().stream().anyMatch(sensor -> sensor.noise().glitches() != null);
    return mixes ? FilterKind.IMM : FilterKind.EKF;
  }

  /**
   * Tells whether the drift and the sensors are linear, with slopes that may follow inputs and
   * time.
   */
  static boolean isLinearInStates(Block block) {
    return isLinear(block.dynamics()) && isLinear(block.reads());
  }

  /** Tells whether the drift is Jx + b, with J and b fixed while the inputs are. */
  static boolean hasLinearDrift(Block block) {
    return isLinear(block.dynamics()) && !block.driftUsesTime();
  }

  private static boolean isLinear(Jacobian jacobian) {
    List<String> states = jacobian.states();
    for (int i = 0; i < jacobian.entries().size(); i++) {
      Expression slope = jacobian.entries().get(i);
      // A step in a state has no slope, and yet is not linear.
      boolean jumps =
          slope.is(0)
              && jacobian.functions().get(i / states.size()).uses(states.get(i % states.size()));
      if (jumps || slope.usesAny(states)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Tells whether this is the exact Kalman filter, whose P is the true mean square error for the
   * inputs that came. Gates, ranges, turns and the noise's colour are the caller's to weigh.
   */
  public static boolean isExact(Block block) {
    return kindOf(block) == FilterKind.EKF
        && isLinearInStates(block)
        && block.noise().strengths().stream().noneMatch(strength -> strength.usesAny(block.names()))
        && block.sensors().stream()
            .noneMatch(
                sensor -> sensor.constant() != null || sensor.noiseSd().usesAny(block.names()));
  }

  /** Tells whether a block's filter follows its drift through all that t does to it. */
  public static boolean keepsUpWithTime(Block block, BlockGains gains) {
    return KalmanMethod.keepsUpWithTime(block, gains.discretisation().substeps());
  }

  /** Returns the work of one tick of a Kalman block, counted in additions and multiplications. */
  public static int cost(Model model, BlockGains gains) {
    int cost = new Transition(gains, model.variables()).cost();
    for (int j = 0; j < gains.sensors().length; j++) {
      cost += new KalmanSensor(model, gains, j, new double[0]).cost();
    }
    return cost * new Regimes(model, gains.states()).count();
  }

  private boolean hasClosedForm() {
    return block.model().discrete() || (block.dynamics().isLinear() && hasLinearDrift(block));
  }

  private BlockGains closedForm() {
    ClosedForm form =
        block.model().discrete()
            ? new ClosedForm(linear.drifts(), linear.slopes(), linear.noise())
            : ClosedForm.of(block, linear);
    return assemble(
        Discretisation.map(block.model().period(), form.next()),
        new KalmanMethod(Method.CLOSED_FORM, 1, 0),
        form.transition(),
        form.noise());
  }

  private BlockGains stepped(KalmanMethod method) {
    return assemble(
        KalmanMethod.rungeKutta(block, linear, method.substeps()),
        method,
        linear.slopes(),
        linear.noise());
  }

  private BlockGains assemble(
      Discretisation motion, KalmanMethod method, List<Expression> slopes, List<Expression> noise) {
    int n = block.size();
    int m = block.sensors().size();
    BlockAlgorithm.Kalman kalman =
        new BlockAlgorithm.Kalman(
            method.method(),
            slopes,
            noise,
            linear.sensorSlopes(),
            method.maxTurn(),
            n == 1 || !isLinearInStates(block),
            start.prior(),
            start.restartPrior(),
            start.fade());
    double[] variances =
        block.sensors().stream()
            .mapToDouble(sensor -> block.atRest(sensor.noiseSd().squared()))
            .toArray();
    double[] square = new double[n * n];
    double[] none = new double[n];
    Arrays.fill(none, Double.NaN);
    return new BlockGains(
        kind,
        block.statePlaces(),
        block.sensorPlaces(),
        motion,
        linear.reads(),
        kalman,
        List.of(new GainRow(0, new double[n * m], variances, square)),
        false,
        new ErrorModel(
            square, square, new double[m * n], variances, new double[m], square, none, none, none),
        new BlockGains.Bounds(none, none.clone(), true));
  }
}
