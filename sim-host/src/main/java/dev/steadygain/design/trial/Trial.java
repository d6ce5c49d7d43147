package dev.steadygain.design.trial;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockPartition;
import dev.steadygain.design.analysis.Timeline;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.gains.Gains;
import dev.steadygain.gains.PlantBlock;
import dev.steadygain.model.Input;
import dev.steadygain.model.Model;
import dev.steadygain.model.State;
import dev.steadygain.montecarlo.Estimator;
import dev.steadygain.montecarlo.Horizon;
import dev.steadygain.montecarlo.PlantCost;
import dev.steadygain.simulation.InputSpans;
import dev.steadygain.simulation.Plant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A short seeded simulation that does not spare a filter: the inputs move over their ranges and are
 * held near each end, and states with no initial value start anywhere.
 */
public final class Trial {
  private static final long SEED = 1;

  /** The operations for one filter. */
  private static final double WORK = 1.2e8;

  private static final int MIN_PATHS = 4;
  private static final int MAX_PATHS = 192;
  private static final int SCOUTS = 8;
  private static final int MIN_LIFE = 20;
  private static final double LATEST_ONSET = 1e5;

  /** A model that changes with time is scored in so many stretches, from soon after its start. */
  private static final int STRETCHES = 4;

  /** Where inputs with no signal are kept, as shares of their spans. */
  private static final Interval[] DRIVES = {
    new Interval(0, 1), new Interval(0.8, 1), new Interval(0, 0.2)
  };

  private final Model model;
  private final Plant plant;
  private final Interval[] spans;
  private final Interval[] walls;
  private final boolean[] bounces;
  private final Set<String> scattered = new HashSet<>();
  private final int drives;
  private final int stretches;
  private final int ticks;
  private final int paths;
  private final boolean waitsForSignal;
  private double squeeze = 1;

  /**
   * Prepares for filters of up to some cost a step.
   *
   * @param unconfined the states whose ranges the model itself does not keep to
   */
  public Trial(Model model, List<PlantBlock> blocks, int stepCost, Set<String> unconfined) {
    this.model = model;
    plant = new Plant(model, blocks);
    spans = InputSpans.of(model);
    walls =
        model.states().stream()
            .map(state -> unconfined.contains(state.name()) ? Interval.WHOLE : state.limits())
            .toArray(Interval[]::new);
    bounces = new boolean[walls.length];
    blocks.forEach(block -> bounces[block.states()[0]] = block.states().length == 1);
    boolean driven = model.inputs().stream().anyMatch(input -> input.signal() == null);
    drives = driven ? DRIVES.length : 1;
    List<Block> parts = BlockPartition.of(model);
    // No sample could correct the start of a state that no sensor sees.
    parts.stream()
        .flatMap(part -> part.seenPart().stream())
        .flatMap(seen -> seen.states().stream())
        .filter(state -> state.initial() == null)
        .forEach(state -> scattered.add(state.name()));
    stretches = parts.stream().anyMatch(Timeline::varies) ? STRETCHES : 1;
    double usual = (double) Horizon.usualTicks(model);
    double wanted = usual;
    for (Block part : parts) {
      wanted = Math.max(wanted, 4 * onset(part) * model.rate());
    }
    waitsForSignal = wanted > usual;
    double steps = WORK / drives / (stepCost + PlantCost.of(model, blocks) + 40);
    ticks = keepWithinRanges((int) Math.min(wanted, Math.max(1000, steps / MIN_PATHS)));
    paths = (int) Math.max(MIN_PATHS, Math.min(MAX_PATHS, steps / ticks));
  }

  /**
   * Returns the ticks in a path. A lone state can bounce off the end of its range. Among several
   * that would break the model, so a path ends there, and the inputs and the starts are narrowed
   * until enough paths last. Failing that, the states that no other drives may bounce, and the
   * paths are made no longer than most of them last.
   */
  private int keepWithinRanges(int wanted) {
    if (IntStream.range(0, walls.length)
        .allMatch(i -> bounces[i] || walls[i].equals(Interval.WHOLE))) {
      return wanted;
    }
    int enough = wanted * 3 / 4;
    for (squeeze = 1; squeeze > 0.01; squeeze /= 4) {
      if (usualLife(enough) == enough) {
        return wanted;
      }
    }
    squeeze = 1.0 / 16;
    for (int i = 0; i < bounces.length; i++) {
      State state = model.states().get(i);
      bounces[i] |=
          model.stateNames().stream()
              .noneMatch(other -> !other.equals(state.name()) && state.dynamics().uses(other));
    }
    int life = usualLife(wanted);
    if (life < MIN_LIFE) {
      Arrays.fill(bounces, true);
      return wanted;
    }
    return life;
  }

  /**
   * Returns the seconds until each signal and forcing has shown half of all its values. They tell
   * nothing of a filter's error where the block is linear with constant slopes and has no range.
   */
  private static double onset(Block block) {
    boolean indifferent =
        block.isLinear()
            && block.states().stream().allMatch(state -> state.limits().equals(Interval.WHOLE));
    double seconds = 0;
    List<Expression> movers = new ArrayList<>();
    block.model().inputs().stream()
        .map(Input::signal)
        .filter(Objects::nonNull)
        .forEach(movers::add);
    block.dynamics().functions().forEach(drift -> movers.add(block.split(drift).offset()));
    for (Expression mover : indifferent ? List.<Expression>of() : movers) {
      if (mover.variables().equals(Set.of(Model.TIME))) {
        double all = block.periods().between(0, LATEST_ONSET).of(mover).width();
        double ever = block.periods().between(0, 100 * LATEST_ONSET).of(mover).width();
        while (ever <= 2 * all
            && seconds < LATEST_ONSET
            && block.periods().between(0, seconds).of(mover).width() < all / 2) {
          seconds = 1.3 * seconds + block.model().period();
        }
      }
    }
    return seconds;
  }

  /** Returns the ticks that half the paths last, up to a limit. */
  private int usualLife(int limit) {
    int[] lives = new int[SCOUTS];
    for (int path = 0; path < SCOUTS; path++) {
      start(0, path);
      while (lives[path] < limit && advance()) {
        lives[path]++;
      }
    }
    Arrays.sort(lives);
    return lives[SCOUTS / 2];
  }

  private void start(int drive, int path) {
    for (int i = 0; i < spans.length; i++) {
      double width = squeeze * spans[i].width();
      double low = spans[i].middle() - width / 2;
      plant.confine(
          i, new Interval(low + DRIVES[drive].low() * width, low + DRIVES[drive].high() * width));
    }
    plant.start(SEED, path);
    SplittableRandom random = new SplittableRandom(path);
    for (int i = 0; i < walls.length; i++) {
      State state = model.states().get(i);
      if (scattered.contains(state.name())) {
        plant.place(i, anywhere(state, random, path % 2 == 0 ? 1 : 3));
      }
    }
  }

  private double anywhere(State state, SplittableRandom random, double scale) {
    Interval range = state.limits();
    if (state.period() > 0) {
      return state.wrapsAt() + state.period() * random.nextDouble();
    }
    if (range.isFinite()) {
      return range.middle()
          + Math.max(squeeze, 0.5) * range.width() * random.nextDouble(-0.45, 0.45);
    }
    double offset = scale * random.nextGaussian();
    return state.start() + (range.contains(state.start() + offset) ? offset : -offset);
  }

  /** Moves to the next tick, and returns whether the path goes on. */
  private boolean advance() {
    plant.advance();
    for (int i = 0; i < walls.length; i++) {
      double value = plant.truth(i);
      if (!walls[i].contains(value)) {
        if (!bounces[i] || Double.isNaN(value)) {
          return false;
        }
        plant.place(i, walls[i].clamp(2 * walls[i].clamp(value) - value));
      }
    }
    return !plant.hasDiverged();
  }

  /** Tells whether the paths are long for the sake of what a signal does late. */
  public boolean waitsForSignal() {
    return waitsForSignal;
  }

  /** Runs a filter of the model. Every filter gets the same paths. */
  public TrialErrors run(Gains gains) {
    Estimator filter = Estimator.of(gains);
    int quantities = model.quantities().size();
    Sums overall = new Sums(quantities);
    List<double[]> cases = new ArrayList<>();
    for (int drive = 0; drive < drives; drive++) {
      Sums[] sums = new Sums[stretches];
      Arrays.setAll(sums, unused -> new Sums(quantities));
      for (int path = 0; path < paths; path++) {
        start(drive, path);
        filter.reset();
        follow(filter, sums);
      }
      for (int k = 0; k < stretches; k++) {
        cases.add(sums[k].errors());
        if (drive == 0 && 2 * k + 1 >= stretches) {
          overall.add(sums[k]);
        }
      }
    }
    return new TrialErrors(
        overall.errors(),
        overall.reported(),
        cases.toArray(double[][]::new),
        overall.undetermined());
  }

  private void follow(Estimator filter, Sums[] sums) {
    int settled = stretches == 1 ? ticks / 2 : ticks / 20;
    for (int tick = 0; tick < ticks; tick++) {
      filter.step(plant, plant.samples());
      if (tick >= settled) {
        sums[(int) ((long) (tick - settled) * stretches / (ticks - settled))].add(plant, filter);
      }
      if (!advance()) {
        return;
      }
    }
  }

  /** Squared errors and reported variances, over the ticks at which each quantity had a value. */
  private static final class Sums {
    private final double[] squares;
    private final double[] variances;
    private final double[] counts;
    private double ticks;

    Sums(int quantities) {
      squares = new double[quantities];
      variances = new double[quantities];
      counts = new double[quantities];
    }

    void add(Plant plant, Estimator filter) {
      ticks++;
      for (int q = 0; q < squares.length; q++) {
        double error = plant.error(q, filter.estimate(q));
        if (!Double.isNaN(error)) {
          double sd = filter.sd(q);
          squares[q] += error * error;
          variances[q] += sd * sd;
          counts[q]++;
        }
      }
    }

    void add(Sums other) {
      ticks += other.ticks;
      for (int q = 0; q < squares.length; q++) {
        squares[q] += other.squares[q];
        variances[q] += other.variances[q];
        counts[q] += other.counts[q];
      }
    }

    double[] errors() {
      return means(squares);
    }

    double[] reported() {
      return means(variances);
    }

    private double[] means(double[] sums) {
      return IntStream.range(0, sums.length).mapToDouble(q -> sums[q] / counts[q]).toArray();
    }

    int undetermined() {
      return IntStream.range(0, counts.length)
          .filter(q -> ticks > 0 && counts[q] == 0)
          .findFirst()
          .orElse(-1);
    }
  }
}
