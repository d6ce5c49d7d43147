package dev.steadygain.design;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.LinearPart;
import dev.steadygain.design.analysis.SteadyKalman;
import dev.steadygain.design.analysis.TimeInterval;
import dev.steadygain.design.bounds.Cone;
import dev.steadygain.design.bounds.ConeBound;
import dev.steadygain.design.bounds.GainOptimalBound;
import dev.steadygain.design.bounds.MatrixBound;
import dev.steadygain.design.bounds.ResidualBound;
import dev.steadygain.design.bounds.WeightSearch;
import dev.steadygain.design.kalman.KalmanDesign;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.expression.NumberText;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.Discretisation;
import dev.steadygain.gains.ErrorModel;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Kappa;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** What each kind of filter is made of. */
final class KindDesigners {
  private static final Set<FilterKind> FOR_ANY_SIZE =
      EnumSet.of(
          FilterKind.SSKF, FilterKind.KF, FilterKind.KRENER, FilterKind.BOF, FilterKind.SMMSF);

  private final BlockAnalysis bench;
  private final Block block;
  private final FilterKind kind;

  private KindDesigners(BlockAnalysis bench, FilterKind kind) {
    this.bench = bench;
    this.kind = kind;
    block = bench.block();
  }

  static CandidateFilter draft(BlockAnalysis bench, FilterKind kind) {
    KindDesigners recipes = new KindDesigners(bench, kind);
    if (kind == FilterKind.EKF || kind == FilterKind.IMM) {
      BlockGains gains = KalmanDesign.gains(bench.block(), kind);
      return new CandidateFilter(
          kind,
          KalmanDesign.cost(bench.model(), gains),
          new Proof.None("its gain follows the state."),
          () -> new CandidateFilter.Finished(gains, List.of()));
    }
    recipes.check();
    return switch (kind) {
      case SSKF, KF -> recipes.kalman().draft();
      case KRENER -> recipes.krener().draft();
      case BOF -> recipes.boundOptimal().draft();
      case CGBOF, LINEAR -> recipes.lowNoise().draft();
      case FEEDBACK -> FeedbackDesigner.of(bench).draft();
      case SECOND_ORDER -> SecondOrderDesigner.draft(bench);
      case BENES, BENES_STATIONARY -> BenesDesigner.draft(bench, kind);
      case SMMSF -> SmmsfDesigner.draft(bench);
      case AUTO, EKF, OPTIMAL, IMM, REDUCED ->
          throw bench.refuse(
              kind,
              "is a yardstick with no gains to run on a board. Use it with steadygain simulate, or"
                  + " choose --filter auto.");
    };
  }

  private void check() {
    if (kind.isReference()) {
      return;
    }
    if (block.size() > 1 && !FOR_ANY_SIZE.contains(kind)) {
      throw bench.refuse(
          kind,
          "is for one state at a time, but "
              + block.label()
              + " depend on each other. Use auto, sskf, kf, krener, bof or smmsf.");
    }
    Kappa kappa = bench.model().filter().kappa();
    boolean kalman = kind == FilterKind.SSKF || kind == FilterKind.KF || kind == FilterKind.KRENER;
    if (kappa instanceof Kappa.Decay && !kalman) {
      throw bench.refuse(kind, "has no Kalman gain for decay to scale. Use kf, or remove decay.");
    }
    boolean scalable =
        kalman
            || kind == FilterKind.BOF
            || kind == FilterKind.CGBOF
            || kind == FilterKind.LINEAR
            || (kind == FilterKind.FEEDBACK && kappa instanceof Kappa.Fixed);
    if (!kappa.isNeutral() && !scalable) {
      throw bench.refuse(kind, "cannot take this kappa. Remove it, or use --filter auto.");
    }
    if (kind != FilterKind.SMMSF && kind != FilterKind.FEEDBACK) {
      requireOneWaySensors(block);
    }
  }

  /**
   * A lone state cannot be read from a sensor that gives the same value on both sides of a peak.
   */
  static void requireOneWaySensors(Block block) {
    for (int j = 0; block.size() == 1 && j < block.sensors().size(); j++) {
      Interval slopes = block.limit().of(block.reads().entry(j, 0));
      if (slopes.low() < 0 && slopes.high() > 0 && block.sensors().size() == 1) {
        throw block
            .model()
            .error(
                block.sensors().get(j),
                "reads",
                "has a slope that changes sign (from "
                    + NumberText.brief(slopes.low())
                    + " to "
                    + NumberText.brief(slopes.high())
                    + "), so one reading can stand for two values of "
                    + block.label()
                    + ". Give state."
                    + block.label()
                    + " a range = [low, high] over which the reading only rises or only falls.");
      }
    }
  }

  private FilterStructure kalman() {
    LinearPart part = LinearPart.tangent(block);
    FilterStructure recipe =
        withKalmanGain(part, kind == FilterKind.KF, bench.motion(part), part.readsExpressions());
    if (block.size() > 1) {
      return part.isExact()
          ? recipe.boundedBy(trusting(part))
          : recipe.unbounded(
              kind.word()
                  + " leaves out the nonlinear part of the model. krener and bof keep it, and have"
                  + " a bound where its slopes vary little enough.");
    }
    ResidualBound bound = ResidualBound.of(part);
    return bound.limitsDrift() && bound.limitsSensors()
        ? recipe.boundedBy(bound)
        : recipe.unbounded(leftOut(bound.limitsDrift() ? "sensor's curve" : "drift"));
  }

  private String leftOut(String what) {
    return "the part of the "
        + what
        + " that "
        + kind.word()
        + " leaves out has no largest size, and nothing holds the state in. Give the state and any"
        + " input a range.";
  }

  private FilterStructure withKalmanGain(
      LinearPart part, boolean tabulated, Discretisation motion, List<Expression> reads) {
    SteadyKalman steady = part.solve();
    GainPlan plan = GainPlan.kalman(bench, steady, trusting(part), tabulated);
    return new FilterStructure(bench, kind, motion, reads, plan, ErrorModels.of(block, steady));
  }

  private GainOptimalBound trusting(LinearPart part) {
    return block.size() == 1
        ? ConeBound.trusting(part)
        : MatrixBound.trusting(block, part.a(), part.c());
  }

  private FilterStructure krener() {
    FilterStructure recipe =
        withKalmanGain(LinearPart.linearTerms(block), false, bench.discretisation(), bench.reads());
    return block.size() == 1
        ? recipe.boundedByCone()
        : recipe.boundedBy(WeightSearch.tightest(block, recipe.plan().steady()));
  }

  private FilterStructure boundOptimal() {
    boolean alone = block.size() == 1;
    ErrorModel errors =
        alone
            ? ErrorModels.ofCone(block, false)
            : ErrorModels.of(block, LinearPart.linearTerms(block).solve());
    GainOptimalBound bound = alone ? ConeBound.of(block) : WeightSearch.tightest(block, null);
    TimeInterval limit = block.limit();
    double[] gain =
        bound
            .steadyBest(limit)
            .filter(m -> !alone || Cone.of(block, limit).isProper())
            .map(m -> bound.bestGain(m, limit))
            .orElseThrow(
                () ->
                    bench.refuse(
                        kind,
                        "takes the gain with the least error bound, but no gain gives "
                            + block.label()
                            + " a finite one: "
                            + FilterStructure.whyNoCone(block)
                            + " Or use --filter auto."));
    GainPlan plan = GainPlan.guided(bench, gain, bound);
    return new FilterStructure(bench, kind, bench.discretisation(), bench.reads(), plan, errors)
        .boundedBy(bound);
  }

  private FilterStructure lowNoise() {
    Cone cone = Cone.of(block, block.limit());
    double[] slopes = new double[block.sensors().size()];
    Arrays.setAll(
        slopes,
        j ->
            Double.isFinite(cone.steepest(j))
                ? cone.beta()[j].low() * cone.beta()[j].high() < 0 ? 0 : cone.steepest(j)
                : block.atRest(block.reads().entry(j, 0)));
    boolean still = kind == FilterKind.LINEAR;
    FilterStructure recipe =
        new FilterStructure(
            bench,
            kind,
            still ? bench.standstill() : bench.discretisation(),
            bench.reads(),
            GainPlan.lowNoise(bench, kind, slopes),
            ErrorModels.ofCone(block, still));
    if (!still) {
      return recipe.boundedByCone();
    }
    ResidualBound bound = ResidualBound.withoutDrift(block);
    boolean sensorsBounded =
        Arrays.stream(cone.beta()).allMatch(Interval::isFinite)
            && Arrays.stream(cone.beta()).anyMatch(each -> !each.contains(0));
    if (!sensorsBounded) {
      return recipe.unbounded(FilterStructure.whyNoCone(block));
    }
    return bound.limitsDrift() ? recipe.boundedBy(bound) : recipe.unbounded(leftOut("drift"));
  }
}
