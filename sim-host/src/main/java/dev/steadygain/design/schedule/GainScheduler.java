package dev.steadygain.design.schedule;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockAnalysis;
import dev.steadygain.design.analysis.TimeInterval;
import dev.steadygain.design.analysis.Timeline;
import dev.steadygain.design.bounds.ErrorBound;
import dev.steadygain.error.InputException;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.NumberText;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.ErrorModel;
import dev.steadygain.gains.GainRow;
import dev.steadygain.linalg.LinearSystem;
import dev.steadygain.linalg.Matrices;
import dev.steadygain.model.FilterKind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Turns planned gains into a table that fits its share of a gains file. Gains are kept exact where
 * they fit, and otherwise held over spans; the bound is always that of the gains as held.
 */
public final class GainScheduler {
  /** How far gains, and then variances, may move within one row: from exact to coarse. */
  private static final double[][] COARSENESS = {
    {0, 0.02}, {1e-4, 0.02}, {1e-3, 0.02}, {1e-2, 0.05}, {0.1, 0.5}
  };

  private static final int USUAL_NUMBERS = 100_000;

  private enum Tabulation {
    SETTLED,
    TOO_LONG,
    UNSETTLED
  }

  private final BlockAnalysis analysis;
  private final FilterKind kind;
  private final ErrorModel errors;
  private final Block block;
  private final GainPlan plan;
  private final LinearSystem linear;
  private final boolean proven;
  private final ErrorBound bound;
  private final long mostTicks;
  private final Timeline timeline;
  private final boolean varies;
  private final boolean seeded;

  /** With no bound, the rows hold the linear model's covariance, which only the gate uses. */
  public GainScheduler(
      BlockAnalysis analysis,
      FilterKind kind,
      GainPlan plan,
      ErrorModel errors,
      @Nullable ErrorBound proof) {
    this.analysis = analysis;
    this.kind = kind;
    this.plan = plan;
    this.errors = errors;
    block = analysis.block();
    linear = ErrorModels.system(errors);
    proven = proof != null;
    bound = proof != null ? proof : new SampledKalman(linear);
    int n = block.size();
    mostTicks = mostTicks(n);
    timeline = timeline(block, bound.watched(), mostTicks);
    varies = Timeline.varies(block) || timeline.settledAt() > 0;
    seeded = !block.hasInitialValues() && n == 1 && block.sensors().size() == 1;
  }

  private static long mostTicks(int n) {
    return n == 1 ? 20_000_000 : 3_000_000_000L / (8L * n * n * n + 6000);
  }

  /** Tells whether a block's slopes and noises come to rest soon enough for a table to follow. */
  public static boolean canFollow(Block block) {
    return Timeline.hasLimit(block)
        && timeline(block, List.of(), mostTicks(block.size())).settles();
  }

  /** Follows a model for longer only where there is hope that it will settle. */
  private static Timeline timeline(Block block, List<Expression> watched, long mostTicks) {
    if (!Timeline.hasLimit(block)
        || !watched.stream().allMatch(each -> Timeline.hasLimit(block, each))) {
      return new Timeline(block, watched, mostTicks / 2000);
    }
    Timeline quick = new Timeline(block, watched, mostTicks / 40);
    return quick.settles() ? quick : new Timeline(block, watched, mostTicks / 2);
  }

  public Schedule tabulate() {
    if (plan.isTabulated() && !(Timeline.hasLimit(block) && timeline.settles())) {
      throw neverSettles("the model's slopes or noises go on changing with t");
    }
    Optional<double[]> tail = bound.steady(plan.steady(), timeline.tail());
    boolean knowsStart = block.hasInitialValues() || seeded;
    if (tail.isPresent() && (knowsStart || varies)) {
      for (double[] coarseness : COARSENESS) {
        RowTable table =
            new RowTable(row(0, plan.steady(), tail.get(), timeline.tail()), coarseness[1]);
        GainSequence sequence =
            plan.guide() == null
                ? null
                : new GainSequence(plan.guide(), plan.kappa(), errors.prior());
        Tabulation outcome = fill(table, sequence, coarseness[0]);
        if (outcome == Tabulation.SETTLED) {
          List<String> caveats = caveats(sequence, coarseness[0]);
          if (proven && !knowsStart) {
            // The device would work out such a start from the model's limit, not from its present.
            caveats.add(
                holdsOnlyInTheLimit()
                    + " For a bound from the start, give each state an initial value.");
          }
          return new Schedule(table.rows(), knowsStart, proven && knowsStart, caveats);
        } else if (outcome == Tabulation.UNSETTLED) {
          break;
        }
      }
    }
    return steadyOnly(knowsStart);
  }

  private Tabulation fill(RowTable table, @Nullable GainSequence sequence, double slack) {
    int budget = Math.min(USUAL_NUMBERS + 100 * table.rowSize(), analysis.tableShare());
    GainDistance distance = new GainDistance(plan.steady(), block.sensorVariances(block.limit()));
    double[] predicted = bound.start(errors.prior());
    double[] gain = plan.steady();
    GainSequence leading = sequence;
    for (long tick = 0; tick < mostTicks; tick++) {
      TimeInterval sample = timeline.atSample(tick);
      TimeInterval after = timeline.afterSample(tick);
      boolean inTail = tick >= timeline.settledAt();
      boolean seeding = seeded && tick == 0;
      // Rounding builds up over a long memory, so what counts as settled widens with time.
      double settled = 1e-12 * (double) (100 + Math.min(tick, 1_000_000));
      if (leading != null) {
        double[] wanted =
            leading.next(inTail ? block.limit() : sample, inTail ? block.limit() : after, seeding);
        if (inTail && tick > 0 && distance.of(wanted, plan.steady()) <= Math.max(slack, settled)) {
          gain = plan.steady();
          leading = null;
        } else if (tick == 0 || distance.of(wanted, gain) > slack) {
          gain = wanted;
        }
      }
      double[] corrected = seeding ? bound.seeded(sample) : bound.correct(predicted, gain, sample);
      double[] innovation = innovationVariance(predicted, sample);
      if (!Double.isFinite(corrected[0] + corrected[block.size() * block.size() - 1])) {
        return Tabulation.UNSETTLED;
      }
      double excess = table.excess(corrected);
      if (leading == null && inTail && !seeding && excess <= settled) {
        table.finish(tick);
        return Tabulation.SETTLED;
      }
      table.add(tick, gain, innovation, corrected, excess);
      if (table.numbers() > budget) {
        return Tabulation.TOO_LONG;
      }
      predicted = bound.predict(corrected, after);
    }
    return Tabulation.UNSETTLED;
  }

  /**
   * The device can work out the start for itself, as it does after a gap, but it knows nothing of
   * how a model varies in time.
   */
  private Schedule steadyOnly(boolean knowsStart) {
    if (varies && plan.isTabulated()) {
      throw neverSettles(
          "it does not come to rest within a table's limit of "
              + BlockGains.MAX_TABLE_NUMBERS
              + " numbers");
    }
    TimeInterval limit = block.limit();
    double[] predicted =
        bound
            .steady(plan.steady(), limit)
            .orElse(Matrices.flat(linear.predict(ErrorModels.steady(errors))));
    List<String> caveats = proven && varies ? List.of(holdsOnlyInTheLimit()) : List.of();
    boolean fromStart = knowsStart && !plan.isTabulated() && (varies || !proven);
    return new Schedule(
        List.of(row(0, plan.steady(), predicted, limit)), fromStart, proven && !varies, caveats);
  }

  private String holdsOnlyInTheLimit() {
    return "The bound for "
        + block.label()
        + " holds only once the model has stopped changing with t, so _sd is left empty.";
  }

  private GainRow row(long from, double[] gain, double[] predicted, TimeInterval period) {
    return new GainRow(
        from,
        gain,
        innovationVariance(predicted, period),
        Arrays.copyOf(bound.correct(predicted, gain, period), block.size() * block.size()));
  }

  /** S = cMcᵀ + R for each sensor, with the steepest slope that a lone state's sensor can have. */
  private double[] innovationVariance(double[] predicted, TimeInterval period) {
    int n = block.size();
    double[] slopes = errors.slopes();
    double[] variance = varies ? block.sensorVariances(period) : errors.sensorVariance().clone();
    for (int j = 0; j < variance.length; j++) {
      // The share is 2β₋/(β₋ + β₊), and the slope β₋.
      double steepness = 2 / errors.largestShare()[j] - 1;
      for (int i = 0; i < n * n; i++) {
        variance[j] +=
            steepness * steepness * slopes[j * n + i / n] * predicted[i] * slopes[j * n + i % n];
      }
    }
    return variance;
  }

  private List<String> caveats(@Nullable GainSequence sequence, double slack) {
    List<String> caveats = new ArrayList<>();
    if (sequence != null && sequence.firstHeld() >= 0) {
      caveats.add(
          "decay cannot be met for "
              + block.label()
              + " at sample "
              + sequence.firstHeld()
              + ", nor for ever by any gain. Wherever it fails, α is held at "
              + GainPlan.HELD_ALPHA
              + " (kappa = "
              + NumberText.brief(GainPlan.kappaFor(GainPlan.HELD_ALPHA))
              + ").");
    }
    if (sequence != null && slack >= 0.01) {
      caveats.add(
          "To fit the table, the start-up gains for "
              + block.label()
              + " move in steps of "
              + NumberText.brief(100 * slack)
              + "%. The bounds allow for that.");
    }
    return caveats;
  }

  private InputException neverSettles(String reason) {
    return analysis.refuse(
        kind,
        "needs a table of gains that ends in a constant, but the gain for "
            + block.label()
            + " never settles: "
            + reason
            + ". Use --filter auto, which follows it on the board.");
  }
}
