package dev.steadygain.filter;

import dev.steadygain.codegen.Kernel;
import dev.steadygain.codegen.Program;
import dev.steadygain.codegen.StatePropagator;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.MathFunction;
import dev.steadygain.expression.Operator;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Unrolls an ordinary tick of every block into one program, with the very operations of {@link
 * Recursion#step} in their order. Wherever that would do anything out of the ordinary, the program
 * gives up before it stores, and the tick is taken the long way.
 *
 * <p>Each value here is a handle of the program's, and a point is an array of them.
 */
final class CompiledStep {
  private static final int MAX_UNROLLED_WORK = 20_000;

  /** A prediction that is no more than this times the estimates needs no test of its own size. */
  private static final double MAX_GAIN = 1000;

  /** How the step is compiled. */
  enum Form {
    NONE,
    FASTEST,
    /** So that filters which differ only in their numbers share code that is already warm. */
    SHARED,
    /** For {@link LanesAccess}. */
    ABREAST
  }

  final Program program = new Program();

  private final FilterMemory space;
  private final boolean between;
  private final int[] predicted;
  private final List<Integer> neverHuge = new ArrayList<>();
  private long work;

  private CompiledStep(FilterMemory space, boolean between) {
    this.space = space;
    this.between = between;
    predicted = StatePropagator.loadPoint(program, space.variables.size());
    for (int i = 0; i < space.inputs; i++) {
      predicted[space.inputSlot(i)] = sample(i);
      program.store(space.inputSlot(i), program.input(i));
    }
  }

  /**
   * Returns the step, or null if some block cannot be unrolled.
   *
   * @param between whether it is for the ticks at which no slow sensor has a sample
   */
  static @Nullable Kernel compile(
      FilterMemory space, Recursion[] blocks, Form form, boolean between) {
    boolean anySlow = false;
    for (int i = 0; i < space.samples.length; i++) {
      anySlow |= space.arrivals.isIntermittent(i);
    }
    if (form == Form.NONE || (between && !anySlow)) {
      return null;
    }
    CompiledStep step = new CompiledStep(space, between);
    for (Recursion block : blocks) {
      if (!block.unroll(step)) {
        return null;
      }
    }
    step.requireNoneHuge();
    if (form == Form.ABREAST) {
      return step.program.compileAbreast(space.noSamples.length);
    }
    return form == Form.SHARED
        ? step.program.compileShared()
        : step.program.compile(new Kernel.Results(space.estimateSlot(0), space.sd.length));
  }

  /**
   * Counts work that is about to be unrolled, and tells whether the whole is still small enough.
   */
  boolean afford(long cost) {
    work += cost;
    return work <= MAX_UNROLLED_WORK;
  }

  /** Tells whether a place among the samples is filled at the ticks that this step takes. */
  boolean hasSample(int channel) {
    return !between || !space.arrivals.isIntermittent(channel);
  }

  /** Returns a copy of the point as the tick finds it. */
  int[] predicted() {
    return predicted.clone();
  }

  int sample(int channel) {
    return bounded(program.input(channel));
  }

  /** Makes the program give up if a value is huge or NaN. */
  int bounded(int value) {
    if (!neverHuge.contains(value)) {
      neverHuge.add(value);
    }
    return value;
  }

  /** One test of the sum of all sizes is cheaper than a test of each, and no less strict. */
  private void requireNoneHuge() {
    int total = program.apply(MathFunction.ABS, neverHuge.get(0));
    for (int value : neverHuge.subList(1, neverHuge.size())) {
      total = program.apply(Operator.ADD, total, program.apply(MathFunction.ABS, value));
    }
    program.requireAtMost(total, program.constant(Kernel.HUGE / (2 * MAX_GAIN)));
  }

  int evaluate(Expression expression, int[] point) {
    return program.evaluate(expression, name -> point[space.variables.indexOf(name)]);
  }

  /** Returns z − ĥ(x) for one of a block's sensors. */
  int innovation(DesignedGainBlock block, int sensor, int[] point) {
    int expected = evaluate(block.gains.reads().get(sensor), point);
    int innovation = program.subtract(sample(block.screen.channel(sensor)), expected);
    if (block.sensorPeriods[sensor] > 0) {
      program.requireNoLarger(innovation, program.constant(block.sensorPeriods[sensor] / 2));
    }
    return innovation;
  }

  /** Publishes a block's corrected states, and predicts the next. */
  void finish(DesignedGainBlock block, int[] corrected) {
    for (int i = 0; i < block.states.length; i++) {
      int slot = block.states[i];
      bounded(corrected[slot]);
      block.limits[i].requireUnchanged(program, corrected[slot]);
      program.store(space.estimateSlot(slot), corrected[slot]);
    }
    int[] next = block.flow.emit(program, corrected);
    for (int i = 0; i < block.states.length; i++) {
      int slot = block.states[i];
      if (!(program.gainOver(next[slot], neverHuge) <= MAX_GAIN)) {
        bounded(next[slot]);
      }
      program.requireNotTiny(next[slot]);
      if (block.states.length == 1) {
        block.limits[i].requireInRange(program, next[slot]);
      }
      program.store(slot, next[slot]);
    }
  }
}
